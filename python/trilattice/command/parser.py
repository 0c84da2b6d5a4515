"""The argument parser, and the arguments that subcommands share."""

from __future__ import annotations

import argparse
import re
from typing import Any, NoReturn, TypeAlias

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
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")
