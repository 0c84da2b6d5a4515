"""The distribution and the tail of a sum of per-level values.

Values on a grid go through a table of all sums. Others, and grids too fine for that, go through
sorted lists of the sums that occur.
"""

from __future__ import annotations

import math
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from .._native import walk as native
from .distribution import Distribution
from .grid import EXACT
from .law import NEGLIGIBLE, Floats, Integers, Law
from .per_level import PerLevel
from .summands import Summands, number


def sum_of(law: Law, values: PerLevel, end: SupportsIndex | None) -> Distribution:
    """Return the distribution of the sum, given `end` if there is one."""
    given = 1.0 if end is None else law.end_probability(end)
    summands = Summands.read(law, values, None if end is None else law.checked_end(end))
    summands.require_floats()
    grid, depth = summands.small_grid, law.lattice.depth
    sums: NDArray[Any]
    if (ticks := summands.dense_ticks(summands.most_sums(depth))) is not None:
        sums, probabilities = _dense(summands, ticks)
    elif found := native.weighed_sums(law.native, summands.table, bool(grid), summands.end):
        sums, probabilities = found
    else:
        raise ValueError(
            f"these values have too many different sums at depth {depth:,} to list (the limit is"
            " about 67 million): round them to a coarser grid, or use tail or estimate"
        )
    if grid:
        sums = grid.sums(sums.astype(np.int64), summands.terms, summands.kind is int)
    return Distribution(sums, probabilities / given)


def tail(law: Law, values: PerLevel, threshold: SupportsFloat) -> float:
    """Return the probability that the sum is above `threshold`."""
    limit = number("threshold", threshold)
    summands = Summands.read(law, values, None)
    grid, depth = summands.small_grid, law.lattice.depth
    # No sum is anywhere near the bounds that the threshold is cut to.
    if grid:
        limit = max(-EXACT, min(grid.most_ticks(limit, summands.terms), EXACT))
    cut = float(max(-1e306, min(limit, 1e306)))
    if (ticks := summands.dense_ticks(2 * summands.most_sums(depth // 2))) is not None:
        sums, probabilities = _dense(summands, ticks)
        return min(1.0, math.fsum(probabilities[sums > cut]))
    found = native.tail(law.native, summands.table, bool(grid), cut)
    if found is None:
        raise ValueError(
            f"these values have too many different sums at depth {depth:,}, even for half a path"
            " (any values go to depth 50): round them to a coarser grid, or use estimate"
        )
    return found


def _dense(summands: Summands, ticks: Integers) -> tuple[Integers, Floats]:
    """Return sums of ticks and their probabilities. A sum may come more than once."""
    rows = native.grid_sums(summands.law.native, ticks, summands.end, 1, NEGLIGIBLE)
    least = min(first for _, first, _ in rows)
    after = max(first + len(row) for _, first, row in rows)
    if after - least > sum(len(row) for _, _, row in rows):
        sums = [np.arange(first, first + len(row)) for _, first, row in rows]
        return np.concatenate(sums), np.concatenate([row for _, _, row in rows])
    probabilities = np.zeros(after - least)
    for _, first, row in rows:
        probabilities[first - least :][: len(row)] += row
    return np.arange(least, after), probabilities
