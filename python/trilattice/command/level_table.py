"""The table that `sums` reads, matched with its options and with the levels that it needs."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from .._arguments import shown
from .parser import UsageError
from .waiting import waiting

if TYPE_CHECKING:
    from ..files import LevelTable
    from ..walk.model.chances import Chance


def read_given_table(arguments: argparse.Namespace) -> LevelTable:
    """Read the file, or standard input for `-`."""
    from ..files.table import read_stream, read_table

    options = {"decimal": arguments.decimal, "sheet": arguments.sheet}
    if arguments.file == "-":
        if sys.stdin is None:
            raise ValueError("standard input is closed")
        return read_stream(sys.stdin.buffer, _name(arguments), **options)
    with waiting("reading"):
        return read_table(arguments.file, **options)


def values_at(
    table: LevelTable, levels: Sequence[int], arguments: argparse.Namespace
) -> dict[int, float]:
    """Return the value of each of `levels`: ints if all are whole."""
    for level in levels:
        _require_row(table, level, f"the paths visit {levels[0]} to {levels[-1]}", arguments)
    whole = all(table.values[level].denominator == 1 for level in levels)
    return {level: (int if whole else float)(table.values[level]) for level in levels}


def chances_at(
    table: LevelTable, levels: range | None, arguments: argparse.Namespace
) -> list[Chance]:
    """Return `up` and `down`, each from its column or its option, at `levels` or wherever asked."""
    columns = {"up": table.up, "down": table.down}
    given = {role: getattr(arguments, role) for role in columns}
    missing = [role for role in columns if columns[role] is None and given[role] is None]
    if len(missing) == 2:
        return [1 / 3, 1 / 3]
    if missing:
        raise UsageError(f"the chance of a step {missing[0]} is needed too: give --{missing[0]}")

    def source(role: str) -> Chance:
        if (column := columns[role]) is None:
            return float(given[role])
        if given[role] is not None:
            raise UsageError(f"--{role} cannot be used with a table that has a column {role}")

        # A step through a bound becomes a stay, so its chance makes no difference.
        bound = arguments.ceiling if role == "up" else arguments.floor

        def chance(level: int) -> Fraction:
            # No path to the end comes by the other levels, so their chances cancel.
            if (levels and level not in levels) or (level == bound and level not in column):
                return Fraction(0)
            _require_row(table, level, "the paths step from there", arguments)
            if level not in column:
                place = f"{_name(arguments)}: {table.places[level]}"
                option = "--ceiling" if role == "up" else "--floor"
                raise ValueError(
                    f"{place}: the cell for {role} is empty, but the paths step from there:"
                    f" fill it in, or give {option} {level}"
                )
            return column[level]

        return chance

    return [source("up"), source("down")]


def _require_row(table: LevelTable, level: int, need: str, arguments: argparse.Namespace) -> None:
    if level not in table.values:
        near = min(table.values, key=lambda other: abs(other - level))
        raise ValueError(
            f"{_name(arguments)}: level {level} is missing (the nearest is {shown(near)}, on"
            f" {table.places[near]}), and {need}: add the row, or bound them with --floor and"
            " --ceiling"
        )


def _name(arguments: argparse.Namespace) -> str:
    return "standard input" if arguments.file == "-" else str(arguments.file)
