"""How many paths have each sum."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, SupportsIndex

import numpy as np

from ..._arguments import integer
from ..._jumps import TRINOMIAL, JumpsLike, checked_jumps
from ..._lattice import Bound, Lattice
from ..._memory import require_memory
from ...sequences.paths import count_paths
from ..model import Model
from ..model.arguments import Frame, read_model
from ..model.inputs import Input, Varying, reader
from .sums import Sums
from .terms import Terms

# The most sums that are listed when a tick may be of any size.
_MOST_LONG_SUMS = 2**23
# With fewer sums at a level, a sorted list is quicker than counts packed in a long integer.
_LEAST_PACKED = 4
# A key, a count and their slot in a dict.
_ENTRY_BYTES = 150


def path_sums(
    values: Varying,
    depth: SupportsIndex,
    end: SupportsIndex | None = None,
    *,
    start: SupportsIndex = 0,
    floor: Bound = None,
    ceiling: Bound = None,
    jumps: JumpsLike = TRINOMIAL,
) -> dict[Any, int]:
    """Return `{sum: number of paths}`, by ascending sum. A path's sum includes its start.

    This is `Counter(sum(values[x] for x in path) for path in paths(depth, end, ...))`, in
    polynomial time if the values lie on a grid. The sums of ints are ints, and those of fractions
    or decimals are fractions. Sums of floats that differ by rounding alone are one.

    >>> path_sums(lambda level: 20 + 2 * level, 4, 0)
    {92: 1, 94: 1, 96: 3, 98: 3, 100: 3, 102: 3, 104: 3, 106: 1, 108: 1}
    >>> path_sums({0: 0.1, 1: 0.2}, 2, floor=0, ceiling=1)
    {0.3: 1, 0.4: 2, 0.5: 1}
    >>> path_sums(lambda level: level, 6, 0, floor=0, jumps=(-1, 1))  # Dyck paths by their area
    {3: 1, 5: 2, 7: 1, 9: 1}

    Raises ValueError if there are too many different sums to list.
    """
    lattice, steps = Lattice.checked(depth, start, floor, ceiling), checked_jumps(jumps)
    last = None if end is None else integer("end", end)
    reader("values", values, lattice.floor)
    if not (
        paths := count_paths(
            lattice.depth, last, start=start, floor=floor, ceiling=ceiling, jumps=steps
        )
    ):
        return {}
    model, within = _model(lattice, steps)
    sums = Sums(model, Terms.read(model, values, None, last, within), 1.0, last, within)
    totals, counts = zip(*_tally(sums, paths), strict=True)
    require_memory(len(counts) * _ENTRY_BYTES, f"a dict of {len(counts):,} sums")
    found: dict[Any, int] = {}
    for key, count in zip(_keys(sums, totals), counts, strict=True):
        found[key] = found.get(key, 0) + count
    return found


def _model(lattice: Lattice, jumps: tuple[int, ...]) -> tuple[Model, range]:
    """Return a walk that can take every path, and its levels that are within the bounds.

    A path that passes a bound is held just outside it, where the counts leave it out.
    """
    depth, start, floor, ceiling = lattice
    under, over = (None if x is None else x + step for x, step in ((floor, -1), (ceiling, 1)))
    pairs = [(jump, 1 / len(jumps)) for jump in jumps]
    outside = {under, over} - {None} or None
    chances = Input("jumps", lambda level, time: pairs, by_level=False)
    walk = read_model(Frame(depth, [(start, 1.0)], under, over), chances, outside, set())
    levels = walk.levels
    within = range(levels.start + (levels[0] == under), levels.stop - (levels[-1] == over))
    return Model(walk.native, start, floor, ceiling), within


def _tally(sums: Sums, paths: int) -> list[tuple[Any, int]]:
    """Count the paths by their sum of ticks, or of floats if those lie on no grid."""
    terms, width = sums.terms, paths.bit_length() // 8 + 1
    most_sums = min(sums.most_sums(sums.model.depth), 2 * paths)
    if sums.grid and most_sums > _LEAST_PACKED * len(sums.within):
        # A sum of long integers takes up to twice their room.
        cells = sums.of_ticks.grid_cells(sums.histogram_limit(most_sums * width, 2 * width))
        if cells is not None:
            require_memory(int(cells * 2 * width), "the table of sums")
            return sums.of_ticks.counts(width)
    if sums.grid or terms.kind is float:
        if found := sums.of_ticks.listed_counts(bool(sums.grid)):
            return [(int(total), count) for total, count in found] if sums.grid else found
    elif terms.grid and most_sums <= _MOST_LONG_SUMS:
        least = min(ticks := terms.grid.ticks)
        counted = sums.of(range(len(ticks))).long_counts([tick - least for tick in ticks])
        return [(total + least * sums.count, count) for total, count in counted]
    raise ValueError(
        f"these values have too many different sums at depth {sums.model.depth:,} to count:"
        " round them to a coarser grid, or ask a Walk for sum_of, tail or estimate"
    )


def _keys(sums: Sums, totals: tuple[Any, ...]) -> Iterable[Any]:
    """Return the sums that the totals of `_tally` stand for."""
    kind, grid = sums.terms.kind, sums.terms.grid
    if kind is float or not grid:
        return list(sums.values(np.array(totals)).tolist())
    base, step = kind(grid.offset * sums.count), kind(grid.step)
    return (base + step * total for total in totals)
