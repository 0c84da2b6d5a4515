"""The values that a path adds up."""

from __future__ import annotations

import math
import numbers
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from .._arguments import real, shown
from .._memory import require_memory
from .._native import walk as native
from .grid import Grid
from .law import Floats, Integers, Law
from .per_level import PerLevel, reader

Number: TypeAlias = int | Fraction | float

# A sum of larger values, or the difference of two such sums, could overflow.
_LARGEST = 1e300
# Exact values are brought to one denominator, which may be this long.
_MOST_BITS = 2**13
# The limits of the recursion on a grid, in cells of one sum at one level: 2 GB, about a minute.
_MOST_HELD, _MOST_WORK = 2**28, 1e11
# An entry of a sorted list costs about as much as this many cells.
_ATOM_CELLS = 20


def number(name: str, value: Any) -> Number:
    """Return `value` as an int or a Fraction if its type is exact, else as a finite float."""
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value)
    if isinstance(value, numbers.Rational):
        return Fraction(value)
    approximate = real(name, value)
    # A decimal such as 1e-999999999 would take for ever to write out.
    if isinstance(value, Decimal) and (approximate or not value):
        return Fraction(value)
    return approximate


@dataclass(frozen=True, eq=False)
class Summands:
    """The values of the levels that the paths of a walk to `end` visit."""

    law: Law
    #: Counted from the start. None is any end.
    end: int | None
    levels: range
    values: list[Number]

    @classmethod
    def read(cls, law: Law, source: PerLevel, end: int | None) -> Summands:
        """Read `source` where it matters, and only there. `end` must be possible."""
        at, levels = reader("values", source), law.visited(end)
        values = [number(f"values at level {level}", at(level)) for level in levels]
        return cls(law, None if end is None else end - law.lattice.start, levels, values)

    @property
    def terms(self) -> int:
        """The number of values in a sum."""
        return self.law.lattice.depth + 1

    @cached_property
    def kind(self) -> type[Number]:
        """The type of their sums."""
        kinds = set(map(type, self.values))
        return float if float in kinds else Fraction if Fraction in kinds else int

    def require_floats(self) -> None:
        """Raise ValueError unless a float can hold any sum."""
        for level, value in zip(self.levels, self.values, strict=True):
            if not -_LARGEST <= value <= _LARGEST:
                raise ValueError(f"values at level {level} is too large to add up: {shown(value)}")

    @cached_property
    def floats(self) -> Floats:
        """The values as floats."""
        self.require_floats()
        return np.array(self.values, float)

    @cached_property
    def grid(self) -> Grid | None:
        """The grid of the values. Exact ones have one, unless its denominator is absurd."""
        if self.kind is float:
            return Grid.near(self.floats)
        ratios, common = [value.as_integer_ratio() for value in self.values], 1
        for _, denominator in ratios:
            common = math.lcm(common, denominator)
            if common.bit_length() > _MOST_BITS:
                return None
        return Grid.exact([top * (common // bottom) for top, bottom in ratios], common)

    @cached_property
    def small_grid(self) -> Grid | None:
        """The grid, if the core can add up its ticks exactly."""
        return self.grid if self.grid and self.grid.is_small(self.terms) else None

    @property
    def table(self) -> Floats:
        """What the core adds up, for every level of the tree: the ticks if they are small."""
        known = self.small_grid.ticks if self.small_grid else self.floats
        levels = self.law.lattice.levels
        margins = self.levels.start - levels.start, levels.stop - self.levels.stop
        return np.pad(np.asarray(known, float), margins, "edge")

    def most_sums(self, steps: int) -> int:
        """Return a bound on the pairs of a level and a sum that so many steps can reach."""
        others = min(len(set(self.values)) - 1, 64)
        by_values = len(self.levels) * math.comb(steps + others, others)
        return min(by_values, 8 << min(steps, 64))

    def dense_ticks(self, rival_atoms: int, cell_bytes: float = 8) -> Integers | None:
        """Return the ticks of all levels, if a table of all sums on the grid is the way to go.

        It must be in its limits, and cost less than the lists that would do instead.
        """
        if not self.small_grid:
            return None
        ticks, bulk = self.table.astype(np.int64), max(1.0, cell_bytes / 8)
        work = min(_MOST_WORK / bulk, _ATOM_CELLS * self.terms * (rival_atoms + 1000))
        cells = native.grid_cells(self.law.native, ticks, self.end, _MOST_HELD / bulk, work)
        if cells is None:
            return None
        require_memory(int(cells * cell_bytes), "the table of sums")
        return ticks
