"""How many paths have each sum."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, SupportsIndex, TypeAlias, TypeVar

import numpy as np

from .._arguments import integer
from .._lattice import Lattice
from .._memory import require_memory
from .._native import sequences
from .._native import walk as native
from .grid import Grid
from .law import Law
from .per_level import PerLevel, reader
from .summands import Summands

_State = TypeVar("_State")
#: Ascending sums, and the number of paths of each.
_Tally: TypeAlias = tuple[list[Any], list[int]]

# The most sums that are listed in Python, where a tick may be of any size.
_MOST_LONG_SUMS = 2**23
# With fewer sums at a level, Python's own work on a row outweighs the arithmetic.
_LEAST_PACKED = 4
# A key, a count and their slot in a dict.
_ENTRY_BYTES = 150


def path_sums(
    values: PerLevel,
    depth: SupportsIndex,
    end: SupportsIndex | None = None,
    *,
    start: SupportsIndex = 0,
    floor: SupportsIndex | None = None,
    ceiling: SupportsIndex | None = None,
) -> dict[Any, int]:
    """Return `{sum: number of paths}`, by ascending sum. A path's sum includes its start.

    This is `Counter(sum(values[x] for x in path) for path in paths(depth, end, ...))`, in
    polynomial time if the values lie on a grid. The sums of ints are ints, and those of fractions
    or decimals are fractions. Sums of floats that differ by rounding alone are one.

    >>> path_sums(lambda level: 20 + 2 * level, 4, 0)
    {92: 1, 94: 1, 96: 3, 98: 3, 100: 3, 102: 3, 104: 3, 106: 1, 108: 1}
    >>> path_sums({0: 0.1, 1: 0.2}, 2, floor=0, ceiling=1)
    {0.3: 1, 0.4: 2, 0.5: 1}

    Raises ValueError if there are too many different sums to list.
    """
    lattice = Lattice.checked(depth, start, floor, ceiling)
    last = None if end is None else integer("end", end)
    if last is not None and last not in lattice.levels:
        reader("values", values)
        return {}
    # Any law will do in which every step is possible.
    summands = Summands.read(Law.checked(lattice, 1 / 3, 1 / 3), values, last)
    totals, counts = _tally(summands)
    require_memory(len(counts) * _ENTRY_BYTES, f"a dict of {len(counts):,} sums")
    found: dict[Any, int] = {}
    for key, count in zip(_keys(summands, totals), counts, strict=True):
        found[key] = found.get(key, 0) + count
    return found


def _tally(summands: Summands) -> _Tally:
    """Count the paths by their sum of ticks, or of floats if those lie on no small grid."""
    lattice, grid = summands.law.lattice, summands.small_grid
    width = sequences.count_paths(lattice.native, summands.end).bit_length() // 8 + 1
    classes = sequences.count_profiles(lattice.native, summands.end)
    most_sums = min(summands.most_sums(lattice.depth), 2 * classes)
    long_rows = most_sums > _LEAST_PACKED * len(summands.levels)
    # Python's long integers take up to twice the room, as two layers of them coexist.
    if grid and long_rows and summands.dense_ticks(most_sums * width, 2 * width) is not None:
        return _packed(summands, grid, width)
    if grid or summands.kind is float:
        found = native.counted_sums(summands.law.native, summands.table, bool(grid), summands.end)
        if found:
            return found[0].astype(np.int64 if grid else float).tolist(), found[1]
    elif summands.grid and most_sums <= _MOST_LONG_SUMS:
        return _listed(summands, summands.grid)
    raise ValueError(
        f"these values have too many different sums at depth {lattice.depth:,} to count:"
        " round them to a coarser grid, or ask a Walk for sum_of, tail or estimate"
    )


def _keys(summands: Summands, totals: list[Any]) -> Iterable[Any]:
    """Return the sums that the totals of `_tally` stand for."""
    if summands.kind is float or not summands.grid:
        if grid := summands.small_grid:
            totals = grid.sums(np.array(totals), summands.terms, integers=False).tolist()
        return totals
    base = summands.kind(summands.grid.offset * summands.terms)
    step = summands.kind(summands.grid.step)
    return (base + step * total for total in totals)


def _recursion(
    summands: Summands,
    grid: Grid,
    empty_path: _State,
    step: Callable[[list[_State], int], _State],
) -> _State:
    """Return the state of all paths. `step` unites some states and adds a tick to their sums."""
    lattice = summands.law.lattice
    ticks = dict(zip(summands.levels, grid.ticks, strict=True))
    layer = {lattice.start: step([empty_path], ticks[lattice.start])}
    for left in reversed(range(lattice.depth)):
        levels = range(max(min(layer) - 1, min(ticks)), min(max(layer) + 1, max(ticks)) + 1)
        layer = {
            level: step(
                [layer[x] for x in (level - 1, level, level + 1) if x in layer], ticks[level]
            )
            for level in levels
            if summands.end is None or abs(level - lattice.start - summands.end) <= left
        }
    return step(list(layer.values()), 0)


def _packed(summands: Summands, grid: Grid, width: int) -> _Tally:
    """Keep the counts of consecutive sums in one long integer, `width` bytes for each.

    No count exceeds the number of all paths, so none carries into the next.
    """

    def step(rows: list[tuple[int, int]], tick: int) -> tuple[int, int]:
        least = min(first for first, _ in rows)
        return least + tick, sum(row << 8 * width * (first - least) for first, row in rows)

    least, row = _recursion(summands, grid, (0, 1), step)
    cells = row.to_bytes(-(-row.bit_length() // (8 * width)) * width, "little")
    filled = np.flatnonzero(np.frombuffer(cells, np.uint8).reshape(-1, width).any(axis=1)).tolist()
    counts = [int.from_bytes(cells[i * width : (i + 1) * width], "little") for i in filled]
    return [least + index for index in filled], counts


def _listed(summands: Summands, grid: Grid) -> _Tally:
    """Keep a count for each sum that occurs."""

    def step(tallies: list[dict[int, int]], tick: int) -> dict[int, int]:
        united: dict[int, int] = {}
        for tally in tallies:
            for total, count in tally.items():
                united[total + tick] = united.get(total + tick, 0) + count
        return united

    found = _recursion(summands, grid, {0: 1}, step)
    totals = sorted(found)
    return totals, [found[total] for total in totals]
