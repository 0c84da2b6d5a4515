"""`trilattice sums`."""

from __future__ import annotations

import argparse
import sys
from contextlib import nullcontext
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .._arguments import shown
from ..sequences.paths import paths
from .figures import saved_axes
from .level_table import chances_at, read_given_table, values_at
from .parser import Subparsers, add_level_arguments, levels_of, natural_number, whole_number
from .tables import Cell, print_table, record
from .waiting import waiting

if TYPE_CHECKING:
    from ..walk import Distribution

_DESCRIPTION = """\
Add up a value for each level along the path, start included, and print the
exact distribution: each sum, its number of paths and its probability.

VALUES_FILE is text or .xlsx with the columns level and value, and perhaps up
and down: the chances of a step from that level. For the probabilities, a step
through a floor or a ceiling becomes a stay."""

_EXAMPLES = """\
examples:
  trilattice sums values.csv --depth 4 --end 0
  trilattice sums values.csv --depth 4 --up 0.3 --down 0.25 --plot sums.png
  trilattice sums values.csv --depth 50 --floor 0 --ceiling 4 --summary"""


def add_parser(subparsers: Subparsers) -> None:
    """Add the subcommand."""
    parser = subparsers.add_parser(
        "sums",
        help="the distribution of a sum of values along the path",
        description=_DESCRIPTION,
        epilog=_EXAMPLES,
    )
    add = parser.add_argument
    add("file", metavar="VALUES_FILE", help="the table, or - for standard input")
    add("--depth", metavar="D", type=natural_number, required=True, help="the number of steps")
    add("--end", metavar="K", type=whole_number, help="condition on this last level")
    add("--up", metavar="P", type=_chance, help="the chance of a step up, such as 0.3 or 1/3")
    add("--down", metavar="P", type=_chance, help="the chance of a step down (default: both 1/3)")
    add_level_arguments(parser)
    add = parser.add_argument_group("input and output").add_argument
    add("--decimal", metavar="MARK", choices=(".", ","), help="the decimal mark: . or ,")
    add("--sheet", metavar="NAME", help="the sheet to read, if a workbook has several tables")
    add("--summary", action="store_true", help="print the summary alone")
    add("--no-paths", action="store_true", help="do not count paths, which is the slower part")
    add("--plot", metavar="FILE", help="also draw it, to a .png, .svg or .pdf file")
    parser.set_defaults(run=_run)


def _chance(text: str) -> Fraction:
    from ..files.numerals import readings

    # Of two readings the larger is at least 1,000.
    chance = min(readings(text).values(), default=None)
    if chance is None or not 0 <= chance <= 1:
        raise argparse.ArgumentTypeError(f"{shown(text)} is not a chance from 0 to 1")
    return chance


def _run(arguments: argparse.Namespace) -> None:
    from ..walk import Walk

    table = read_given_table(arguments)
    depth, end, bounds = arguments.depth, arguments.end, levels_of(arguments)
    every_path = paths(depth, end, **bounds)
    if not (levels := every_path.levels):
        raise ValueError(f"end is impossible: no path of {depth} steps ends at level {shown(end)}")
    values = values_at(table, levels, arguments)
    walk = Walk(depth, *chances_at(table, levels, arguments), **bounds)

    with waiting("summing"), saved_axes(arguments.plot) if arguments.plot else nullcontext() as ax:
        sums = walk.sum_of(values, end)
        summary = {"paths": every_path.size} | _summary(sums)
        if arguments.summary:
            names, rows = list(summary), [list(summary.values())]
        else:
            counts = None if arguments.no_paths else _counts(values, sums, arguments)
            names, rows = _rows(sums, counts)
        if ax:
            given = "" if end is None else f" that ends at level {end}"
            sums.plot(ax).set_xlabel(f"sum along a path of {depth} steps{given}")
    print_table(names, rows)
    if arguments.summary:
        return
    if sys.stdout.isatty():
        print("\n" + record(summary.items()))
    else:
        # A pipe gets one table and nothing else.
        sys.stdout.flush()
        print(record(summary.items()), file=sys.stderr)


def _counts(
    values: dict[int, float], sums: Distribution, arguments: argparse.Namespace
) -> dict[Any, int]:
    from ..walk import path_sums

    if sums.values.dtype.kind == "f":
        # The counts must tell apart the same sums as the probabilities, and no more.
        values = {level: float(value) for level, value in values.items()}
    try:
        return path_sums(values, arguments.depth, arguments.end, **levels_of(arguments))
    except (ValueError, MemoryError) as error:
        raise ValueError(
            f"cannot count the paths of each sum, so try --no-paths: {error}"
        ) from None


def _summary(sums: Distribution) -> dict[str, Cell]:
    least, most = sums.values[[0, -1]].tolist()
    quantiles = {f"q{percent:02}": sums.quantile(percent / 100) for percent in (5, 50, 95)}
    return {
        "mean": sums.mean(),
        "std": sums.std(),
        "min": least,
        **quantiles,
        "max": most,
        "cvar95": sums.cvar(0.95),
    }


def _rows(sums: Distribution, counts: dict[Any, int] | None) -> tuple[list[str], list[Any]]:
    """Return the names and rows of the table. Paths of probability 0 are counted too."""
    import numpy as np

    if counts is None:
        rows = zip(sums.values.tolist(), sums.probabilities.tolist(), strict=True)
        return ["sum", "probability"], list(rows)
    # The two recursions may round a sum differently, so each goes to the nearest.
    keys = np.array(list(counts))
    above = np.searchsorted(keys, sums.values).clip(max=len(keys) - 1)
    below = (above - 1).clip(min=0)
    nearest = np.where(sums.values - keys[below] < keys[above] - sums.values, below, above)
    probabilities = np.bincount(nearest, sums.probabilities, len(keys)).tolist()
    counted = zip(counts, counts.values(), probabilities, strict=True)
    return ["sum", "paths", "probability"], list(counted)
