"""The distribution and the tail of a total, and the choice of their method.

Terms on a grid go through histograms of all sums. Others, and grids too fine for that, go through
sorted lists of the sums that occur.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import NDArray

from ..._arguments import rounding_unit
from ..._arrays import Floats
from ..._native import totals as native
from ..distribution import Distribution
from ..model import Model
from .grid import EXACT, Grid
from .terms import Terms, number

# The limits of histograms, in cells of one sum at one level: 2 GB, and about a minute.
_MOST_HELD, _MOST_WORK = 2**28, 1e11
# An entry of a sorted list costs about as much as this many cells.
_ATOM_CELLS = 20


@dataclass(frozen=True, eq=False)
class Sums:
    """The totals of the paths to a possible `end`, or of all, that stay `within` some levels."""

    model: Model
    terms: Terms
    discount: float
    end: int | None
    within: range

    @property
    def count(self) -> int:
        """The number of terms in a total."""
        return self.terms.count(self.model.depth)

    @cached_property
    def grid(self) -> Grid | None:
        """The grid of the terms, if the core can add up its ticks exactly."""
        return self.terms.small_grid(self.model.depth) if self.discount == 1 else None

    @cached_property
    def of_floats(self) -> native.Total:
        """The core's total of the amounts themselves."""
        return self.of(self.terms.floats)

    @cached_property
    def of_ticks(self) -> native.Total:
        """The core's total of the ticks if there is a grid, and else of the amounts."""
        return self.of(self.grid.ticks) if self.grid else self.of_floats

    def of(self, amounts: Sequence[SupportsFloat] | Floats) -> native.Total:
        """Return the core's total with other amounts in the same places."""
        model, origin = self.model, self.model.origin
        within = self.within.start - origin, self.within.stop - origin
        end, floats = model.relative(self.end), np.array(amounts, float)
        return native.Total(model.native, self.terms.native, floats, self.discount, end, within)

    def values(self, ticks: NDArray[Any]) -> NDArray[Any]:
        """Return the totals that these results of `of_ticks` stand for."""
        if not self.grid:
            return ticks
        return self.grid.sums(ticks.astype(np.int64), self.count, self.terms.kind is int)

    def most_sums(self, steps: int) -> int:
        """Return a bound on the pairs of a level and a sum that so many steps can reach."""
        model, others = self.model.native, min(len(self.terms.amounts) - 1, 64)
        by_amounts = len(self.within) * math.comb(self.terms.count(steps) - 1 + others, others)
        if max(model.longest_steps) <= 1 and self.terms.depend_on_level_alone:
            return min(by_amounts, len(model.start) * 8 << min(steps, 64))
        return min(by_amounts, len(model.start) * model.branches ** min(steps, 64))

    def histogram_limit(self, rival_atoms: int, cell_bytes: float = 8) -> tuple[float, float]:
        """Return the most cells, held and in all, for which histograms beat lists of that size."""
        bulk = max(1.0, cell_bytes / 8)
        rival = _ATOM_CELLS * (self.model.depth + 1) * (rival_atoms + 1000)
        return _MOST_HELD / bulk, float(min(_MOST_WORK / bulk, rival))

    def distribution(self) -> Distribution:
        """Return the distribution of the total."""
        depth, sums = self.model.depth, self.of_ticks
        limit = self.histogram_limit(self.most_sums(depth))
        ticks: NDArray[Any]
        if self.grid and (found := sums.grid_distribution(limit)):
            ticks, probabilities, *extremes = found
        elif listed := sums.listed(bool(self.grid)):
            ticks, probabilities = listed
            extremes = [ticks[0], ticks[-1]]
        else:
            raise ValueError(
                f"these values have too many different sums at depth {depth:,} to list (the limit"
                " is about 67 million): round them to a coarser grid, bound their distribution with"
                " total(...).bracket, or use tail or estimate"
            )
        values = self.values(np.append(ticks, extremes))
        return Distribution._with_extremes(values[:-2], probabilities, values[-2:].tolist())

    def tail(self, threshold: SupportsFloat) -> float:
        """Return the probability that the total is above `threshold`, and has the end."""
        limit, depth, found = number("threshold", threshold), self.model.depth, None
        # Clamping the threshold changes no answer: every sum is far inside the clamp.
        if self.grid:
            ticks = self.grid.most_ticks(limit, self.count, rounding_unit(threshold))
            limit = max(-EXACT, min(ticks, EXACT))
            rival = 2 * self.most_sums(depth // 2)
            found = self.of_ticks.grid_tail(limit, self.histogram_limit(rival))
        if found is None:
            found = self.of_ticks.tail(float(max(-1e306, min(limit, 1e306))), bool(self.grid))
        if found is None:
            why = (
                "that may or may not pass the threshold (the limit is 10¹¹ in all)"
                if self.grid
                else "even for half a path (with three steps, any values go to depth 50)"
            )
            raise ValueError(
                f"these values have too many different sums at depth {depth:,} {why}: round them to"
                " a coarser grid, bound their distribution with total(...).bracket, or use estimate"
            )
        return found
