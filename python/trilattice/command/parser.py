"""The argument parser, and the arguments that subcommands share."""

from __future__ import annotations

import argparse
import math
import re
from functools import partial
from typing import Any, NoReturn, TypeAlias

from .._arguments import shown
from .._jumps import TRINOMIAL

Subparsers: TypeAlias = "argparse._SubParsersAction[Any]"


class UsageError(Exception):
    """The command line itself is wrong."""


class Parser(argparse.ArgumentParser):
    """A parser whose errors are one line, and whose description and epilog keep their layout."""

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(
            **{"formatter_class": argparse.RawDescriptionHelpFormatter, **options},
            allow_abbrev=False,
        )
        # Before Python 3.14, -1e-3 would be taken for an option.
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf)")

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def whole_number(text: str) -> int:
    """Read an integer argument. It may be written 1_000_000, 1,000,000 or 1e6."""
    number = re.fullmatch(r"([-+]?\d+(?:[_,]\d{3})*)(?:[eE](\d{1,5}))?", text.replace("−", "-"))
    if not number:
        raise argparse.ArgumentTypeError(f"{shown(text)} is not a whole number")
    return int(int(number[1].replace(",", "")) * 10 ** int(number[2] or 0))


def natural_number(text: str) -> int:
    """Read an integer argument that may not be negative."""
    if (number := whole_number(text)) < 0:
        raise argparse.ArgumentTypeError(f"{shown(text)} must not be negative")
    return number


def bound(text: str) -> float:
    """Read a floor or a ceiling: a whole number, or `-inf` or `inf` for none."""
    if re.fullmatch(r"[-+]?inf(inity)?", text, re.IGNORECASE):
        return -math.inf if text.startswith("-") else math.inf
    return whole_number(text)


def jump_list(text: str) -> tuple[int, ...]:
    """Read integers with commas between them. The library checks them as a set of jumps."""
    return tuple(whole_number(part.strip()) for part in text.split(",")) if text.strip() else ()


def add_jumps_argument(parser: argparse.ArgumentParser) -> None:
    """Add --jumps, which is read as `arguments.jumps`."""
    parser.add_argument(
        "--jumps",
        metavar="J,J,...",
        type=jump_list,
        default=TRINOMIAL,
        help="the jumps that a step may take, as in --jumps=-2,-1,0,1,2 (default: -1,0,1)",
    )


def add_tree_arguments(parser: argparse.ArgumentParser, *, needs_end: bool) -> None:
    """Add DEPTH and END, the jumps, the start and the bounds."""
    parser.add_argument("depth", metavar="DEPTH", type=natural_number, help="the number of steps")
    parser.add_argument(
        "end",
        metavar="END",
        type=whole_number,
        nargs=None if needs_end else "?",
        help="the last level" + ("" if needs_end else " (default: any)"),
    )
    add_jumps_argument(parser)
    add_level_arguments(parser)


def add_level_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options that `levels_of` reads."""
    add = partial(parser.add_argument, metavar="LEVEL")
    add("--start", type=whole_number, default=0, help="the first level (default: 0)")
    add("--floor", type=bound, help="the lowest level that a path may visit")
    add("--ceiling", type=bound, help="the highest level that a path may visit")


def levels_of(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the start and the bounds, as keywords."""
    return {"start": arguments.start, "floor": arguments.floor, "ceiling": arguments.ceiling}


def tree_of(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return what `add_tree_arguments` added, as keywords."""
    tree = {"depth": arguments.depth, "end": arguments.end, "jumps": arguments.jumps}
    return tree | levels_of(arguments)
