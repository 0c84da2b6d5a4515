"""A trinomial walk as the weights of classes take it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..._arrays import Floats
from ..._lattice import Lattice

if TYPE_CHECKING:
    from .model import Model


@dataclass(frozen=True, eq=False)
class Law:
    """The chances of each step from each of `lattice.levels`, with bounds folded into stays.

    A level that the walk never steps from has a stay of 1.
    """

    model: Model
    lattice: Lattice
    up: Floats
    stay: Floats
    down: Floats

    @classmethod
    def of(cls, model: Model, lattice: Lattice) -> Law:
        """Lay out the chances of a trinomial `model` by level."""
        rows, ((_, runs),) = model.native.table()
        by_row = np.zeros((3, len(rows)))
        for index, row in enumerate(rows):
            # A longer jump is cut to one level by a bound.
            for jump, chance in row or [(0, 1.0)]:
                by_row[1 - max(-1, min(jump, 1)), index] += chance
        firsts, indices = np.array(runs).T
        left = np.array(model.native.visited(None, max(model.depth - 1, 0)))
        table = np.zeros((3, len(lattice.levels)))
        table[1] = 1.0
        chosen = indices[np.searchsorted(firsts[1:], left, side="right")]
        table[:, left + (model.origin - lattice.levels.start)] = by_row[:, chosen]
        for bound, through, edge in ((lattice.ceiling, 0, -1), (lattice.floor, 2, 0)):
            if bound == lattice.levels[edge]:
                table[1, edge] += table[through, edge]
                table[through, edge] = 0.0
        table.flags.writeable = False
        return cls(model, lattice, *table)

    @property
    def native(self) -> tuple[tuple[int, int, int], Floats, Floats, Floats]:
        """The law as the bindings take it."""
        return self.lattice.native, self.up, self.stay, self.down

    @cached_property
    def ends(self) -> Floats:
        """The probability of ending at each level."""
        own, all_levels = self.model.levels, self.lattice.levels
        return np.pad(self.model.ends, (own.start - all_levels.start, all_levels.stop - own.stop))

    def visited(self, end: int | None) -> range:
        """Return the levels that the walk can visit on its way to a possible `end`, or to any."""
        levels = self.model.levels if end is None else self.model.visited(end) or [end]
        return range(min(levels[0], self.lattice.start), max(levels[-1], self.lattice.start) + 1)

    def mirrored(self) -> Law:
        """Return the law of minus the level."""
        model = self.model.mirrored()
        lattice = Lattice(model.depth, -self.lattice.start, model.floor, model.ceiling)
        return Law(model, lattice, self.down[::-1], self.stay[::-1], self.up[::-1])
