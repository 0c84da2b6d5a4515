"""A walk as the engine runs it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._arguments import integer, shown
from ..._arrays import Floats
from ..._lattice import Lattice
from ..._native import MAX_DEPTH, statistics
from ..._native.walk import Model as NativeModel
from .trinomial import Law

# Under this, the paths that make up a probability have lost digits to underflow.
_LEAST_DIVISOR = 1e-280


@dataclass(frozen=True, eq=False)
class Model:
    """The core's model, whose levels count from `origin`. All other levels here are the user's."""

    native: NativeModel
    origin: int
    floor: int | None
    ceiling: int | None
    #: The bounds at which the chance of a step through them was never given.
    unstated: frozenset[int] = frozenset()

    @property
    def depth(self) -> int:
        """The number of steps."""
        return self.native.depth

    @property
    def start(self) -> dict[int, float]:
        """The chance of each first level, ascending."""
        return {self.origin + level: chance for level, chance in self.native.start}

    @cached_property
    def levels(self) -> range:
        """From the lowest level that the walk can visit to the highest."""
        lowest, after = self.native.levels
        return range(self.origin + lowest, self.origin + after)

    @cached_property
    def ends(self) -> Floats:
        """The probability of ending at each of `levels`."""
        levels, probabilities, _, _ = statistics.level_at(self.native, self.depth, None)
        ends = np.zeros(len(self.levels))
        ends[levels - self.native.levels[0]] = probabilities
        ends.flags.writeable = False
        return ends

    @cached_property
    def trinomial(self) -> Law | None:
        """The law, if the walk has one start and steps of -1, 0 and 1 that ignore the time."""
        model = self.native
        if len(model.start) > 1 or model.depends_on_time or self.depth > MAX_DEPTH:
            return None
        if max(model.longest_steps) > 1:
            return None
        (start,) = self.start
        return Law.of(self, Lattice(self.depth, start, self.floor, self.ceiling))

    def visited(self, end: int | None) -> list[int]:
        """Return the levels that the walk can visit on its way to a possible `end`, or to any."""
        found = self.native.visited(self.relative(end), self.depth)
        return [self.origin + level for level in found]

    def columns(self, end: int) -> range:
        """Return the levels whose visits a function of the profile gets, for the paths to `end`."""
        return self.trinomial.lattice.window(end) if self.trinomial else self.levels

    def mirrored(self) -> Model:
        """Return the model of minus the level."""
        floor, ceiling = (None if bound is None else -bound for bound in (self.ceiling, self.floor))
        unstated = frozenset(-level for level in self.unstated)
        return Model(self.native.mirrored(), -self.origin, floor, ceiling, unstated)

    def with_chances(self, model: NativeModel) -> Model:
        """Return a walk on the same levels, with the chances of `model`."""
        return replace(self, native=model)

    def relative(self, level: int | None) -> int | None:
        """Count a level that is in reach, if there is one, from the origin."""
        return None if level is None else level - self.origin

    def checked_end(self, end: Any) -> int:
        """Return `end` as an int, if the walk can end there."""
        level = integer("end", end)
        if level in self.levels and (
            self.ends[level - self.levels.start] or level - self.origin in self._possible_ends
        ):
            return level
        raise ValueError(f"end is impossible: the walk cannot end at level {shown(level)}")

    def end_probability(self, end: Any) -> float:
        """Return the probability of `end`, if one can condition on it by dividing by that."""
        level = self.checked_end(end)
        probability = float(self.ends[level - self.levels.start])
        if probability < _LEAST_DIVISOR:
            raise ValueError(
                f"end is too unlikely to condition on: level {level} has a probability"
                f" under {_LEAST_DIVISOR}"
            )
        return probability

    def condition(self, end: Any) -> int | None:
        """Return an `end` to condition on, if there is one, as the core takes it."""
        if end is None:
            return None
        self.end_probability(end)
        return self.checked_end(end) - self.origin

    @cached_property
    def _possible_ends(self) -> frozenset[int]:
        return frozenset(self.native.reached(self.depth))
