"""The options that put chances on the tree."""

from __future__ import annotations

import argparse
from fractions import Fraction

from .._arguments import shown
from .parser import jump_list, whole_number


def add_walk_arguments(parser: argparse.ArgumentParser) -> None:
    """Add --up, --down, --jumps, --absorbing and --discount."""
    add = parser.add_argument
    add("--up", metavar="P", type=_chance, help="the chance of a step up, such as 0.3 or 1/3")
    add("--down", metavar="P", type=_chance, help="the chance of a step down (default: both 1/3)")
    add(
        "--jumps",
        metavar="J[:P],…",
        type=_jumps,
        help="other steps: equally likely, as in --jumps=-1,0,2, or as in --jumps=-1:0.7,2:0.3",
    )
    add(
        "--absorbing", metavar="K,…", type=jump_list, help="levels at which the walk stays for good"
    )
    add(
        "--discount",
        metavar="F",
        type=_factor,
        default=1.0,
        help="multiply the value at time t by F to the power t",
    )


def _number(text: str) -> Fraction | None:
    from ..files.numerals import readings

    # Of two readings the larger is at least 1,000.
    return min(readings(text).values(), default=None)


def _chance(text: str) -> Fraction:
    if (chance := _number(text)) is None or not 0 <= chance <= 1:
        raise argparse.ArgumentTypeError(f"{shown(text)} is not a chance from 0 to 1")
    return chance


def _factor(text: str) -> float:
    if (factor := _number(text)) is None or not 0 <= factor < 1e300:
        raise argparse.ArgumentTypeError(f"{shown(text)} is not a factor such as 0.95")
    return float(factor)


def _jumps(text: str) -> dict[int, Fraction]:
    parts = [part.partition(":") for part in text.split(",")]
    if len({colon for _, colon, _ in parts}) > 1:
        raise argparse.ArgumentTypeError("give a chance for every jump, or for none")
    even = Fraction(1, len(parts))
    jumps = {
        whole_number(jump): _chance(chance) if colon else even for jump, colon, chance in parts
    }
    if len(jumps) < len(parts):
        raise argparse.ArgumentTypeError(f"{shown(text)} repeats a jump")
    return jumps
