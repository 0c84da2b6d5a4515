"""A tree with its start and bounds."""

from __future__ import annotations

import math
from typing import NamedTuple, SupportsIndex, TypeAlias

from ._arguments import bound, integer, shown
from ._native import MAX_DEPTH

#: A floor or a ceiling. None, and the infinity on its own side, mean that there is none.
Bound: TypeAlias = SupportsIndex | float | None

# Every level of every path then fits in an int64.
MAX_START = 10**18


class Lattice(NamedTuple):
    """Checked arguments. Levels are absolute here, and counted from the start in the core."""

    depth: int
    start: int
    floor: int | None
    ceiling: int | None

    @classmethod
    def checked(
        cls,
        depth: SupportsIndex,
        start: SupportsIndex = 0,
        floor: Bound = None,
        ceiling: Bound = None,
    ) -> Lattice:
        """Return the lattice, or raise TypeError or ValueError with the argument's name."""
        depth = integer("depth", depth, 0, MAX_DEPTH)
        start = integer("start", start, -MAX_START, MAX_START)
        floor, ceiling = bound("floor", floor, -math.inf), bound("ceiling", ceiling, math.inf)
        if floor is not None and floor > start:
            raise ValueError(f"start ({start}) must not be below floor ({shown(floor)})")
        if ceiling is not None and ceiling < start:
            raise ValueError(f"start ({start}) must not be above ceiling ({shown(ceiling)})")
        return cls(depth, start, floor, ceiling)

    @property
    def levels(self) -> range:
        """The levels that some path reaches."""
        lowest, highest = self.start - self.depth, self.start + self.depth
        if self.floor is not None:
            lowest = max(lowest, self.floor)
        if self.ceiling is not None:
            highest = min(highest, self.ceiling)
        return range(lowest, highest + 1)

    @property
    def native(self) -> tuple[int, int, int]:
        """The depth, floor and ceiling as the core takes them."""
        levels = self.levels
        return self.depth, levels[0] - self.start, levels[-1] - self.start

    def window(self, end: int | None) -> range:
        """Return the levels that some path to `end` visits."""
        depth, start, reached = self.depth, self.start, self.levels
        if end is None:
            return reached
        if end not in reached:
            return range(start, start)
        overshoot = (depth - abs(end - start)) // 2
        lowest, highest = min(start, end) - overshoot, max(start, end) + overshoot
        return range(max(lowest, reached.start), min(highest + 1, reached.stop))

    def relative_end(self, end: SupportsIndex | None) -> int | None:
        """Check an `end` that may be free, and count it from the start."""
        return None if end is None else self.relative(integer("end", end))

    def relative(self, level: int) -> int:
        """Count `level` from the start. One that is out of reach stays so, but gets small."""
        return max(-self.depth - 1, min(level - self.start, self.depth + 1))
