"""`trilattice sums`."""

from __future__ import annotations

import argparse
import sys
from contextlib import nullcontext
from typing import TYPE_CHECKING, Any

from .._arguments import shown
from .._jumps import TRINOMIAL
from .._native import MAX_DEPTH
from ..sequences.paths import count_paths, paths
from .figures import saved_axes
from .level_table import chances_at, read_given_table, values_at
from .parser import (
    Subparsers,
    UsageError,
    add_level_arguments,
    levels_of,
    natural_number,
    whole_number,
)
from .tables import Cell, print_table, record
from .waiting import waiting
from .walk_options import add_walk_arguments

if TYPE_CHECKING:
    from ..files import LevelTable
    from ..walk import Distribution, Walk

_DESCRIPTION = """\
Add up a value for each level along the path, start included, and print the
exact distribution: each sum, its number of paths and its probability.

VALUES_FILE is text or .xlsx with the columns level and value, and perhaps up
and down: the chances of a step from that level. For the probabilities, a step
through a floor or a ceiling lands on that bound."""

_EXAMPLES = """\
examples:
  trilattice sums values.csv --depth 4 --end 0
  trilattice sums values.csv --depth 4 --up 0.3 --down 0.25 --plot sums.png
  trilattice sums values.csv --depth 50 --floor 0 --ceiling 4 --summary
  trilattice sums values.csv --depth 2 --jumps=-1:0.7,2:0.3 --floor 0"""

# Two sums this close, for their size, are one that two recursions have rounded differently.
_ROUNDING = 1e-12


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
    add_walk_arguments(parser)
    add_level_arguments(parser)
    add = parser.add_argument_group("input and output").add_argument
    add("--decimal", metavar="MARK", choices=(".", ","), help="the decimal mark: . or ,")
    add("--sheet", metavar="NAME", help="the sheet to read, if a workbook has several tables")
    add("--summary", action="store_true", help="print the summary alone")
    add("--no-paths", action="store_true", help="do not count paths, which is the slower part")
    add("--plot", metavar="FILE", help="also draw it, to a .png, .svg or .pdf file")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> None:
    table = read_given_table(arguments)
    depth, end, jumps = arguments.depth, arguments.end, tuple(arguments.jumps or TRINOMIAL)
    # The tree knows no absorbing levels, so it has no count for such a walk.
    is_counted = arguments.absorbing is None and depth <= MAX_DEPTH
    with waiting("summing"), saved_axes(arguments.plot) if arguments.plot else nullcontext() as ax:
        walk, values = _walk(table, arguments)
        sums = walk.total(values, discount=arguments.discount, end=end).distribution()
        summary = _summary(sums)
        if is_counted:
            summary = {
                "paths": count_paths(depth, end, jumps=jumps, **levels_of(arguments))
            } | summary
        if arguments.summary:
            names, rows = list(summary), [list(summary.values())]
        else:
            wanted = is_counted and not arguments.no_paths
            counts = _counts(values, sums, jumps, arguments) if wanted else None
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


def _walk(table: LevelTable, arguments: argparse.Namespace) -> tuple[Walk, dict[int, float]]:
    """Return the walk, and the value of each level that it or the paths of the tree visit."""
    from ..walk import Walk

    depth, end, place = arguments.depth, arguments.end, levels_of(arguments)
    options = place | {"absorbing": arguments.absorbing}
    if arguments.jumps is not None:
        if not (table.up is table.down is arguments.up is arguments.down is None):
            raise UsageError("--jumps takes the place of up and down, as options or as columns")
        walk = Walk(depth, jumps=arguments.jumps, **options)
    elif arguments.absorbing is not None or depth > MAX_DEPTH:
        walk = Walk(depth, *chances_at(table, None, arguments), **options)
    elif levels := paths(depth, end, **place).levels:
        values = values_at(table, levels, arguments)
        return Walk(depth, *chances_at(table, levels, arguments), **place), values
    else:
        raise ValueError(f"end is impossible: no path of {depth} steps ends at level {shown(end)}")
    # Jumps of chance 0 are counted too, so every jump gets a chance here.
    every = dict.fromkeys(arguments.jumps, 1 / len(arguments.jumps)) if arguments.jumps else None
    model = (Walk(depth, jumps=every, **options) if every else walk)._model
    return walk, values_at(
        table, model.visited(None if end is None else model.checked_end(end)), arguments
    )


def _counts(
    values: dict[int, float],
    sums: Distribution,
    jumps: tuple[int, ...],
    arguments: argparse.Namespace,
) -> dict[Any, int]:
    from ..walk import path_sums

    if sums.values.dtype.kind == "f":
        # The counts must tell apart the same sums as the probabilities, and no more.
        values = {level: float(value) for level, value in values.items()}

    def discounted(level: int, time: int) -> float:
        return float(values[level] * arguments.discount**time)

    terms = values if arguments.discount == 1 else discounted
    try:
        return path_sums(terms, arguments.depth, arguments.end, jumps=jumps, **levels_of(arguments))
    except (ValueError, MemoryError) as error:
        raise ValueError(
            f"cannot count the paths of each sum, so try --no-paths: {error}"
        ) from None


def _summary(sums: Distribution) -> dict[str, Cell]:
    least, most = sums.quantile([0, 1]).tolist()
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
        return ["sum", "probability"], list(sums.to_dict().items())
    # A sum goes to the nearest that was counted. One that only a cut jump gives has no paths.
    keys, rows = (
        np.array(list(counts) or [np.inf]),
        {key: [key, n, 0.0] for key, n in counts.items()},
    )
    above = np.searchsorted(keys, sums.values).clip(max=len(keys) - 1)
    below = (above - 1).clip(min=0)
    nearest = keys[np.where(sums.values - keys[below] < keys[above] - sums.values, below, above)]
    rounding = _ROUNDING * np.abs(sums.values).max() if sums.values.dtype.kind == "f" else 0
    for near, (value, probability) in zip(nearest.tolist(), sums.to_dict().items(), strict=True):
        key = near if abs(near - value) <= rounding else value
        rows.setdefault(key, [key, 0, 0.0])[2] += probability
    return ["sum", "paths", "probability"], sorted(rows.values())
