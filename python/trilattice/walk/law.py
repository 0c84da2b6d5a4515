"""The step probabilities of a walk."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsFloat, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._arguments import integer, real, shown
from .._lattice import Lattice
from .per_level import PerLevel, is_per_level, reader

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Chance: TypeAlias = SupportsFloat | PerLevel
_Mass = TypeVar("_Mass", Floats, NDArray[np.bool_])

# A chance this close to 0 is rounding: 1 - 0.7 - 0.3 is 6e-17, yet that walk never stays.
_ROUNDING = 1e-14
# Under this, the paths that make up a probability have lost digits to underflow.
_LEAST_DIVISOR = 1e-280
#: Recursions drop smaller probabilities, before arithmetic on subnormal numbers makes them slow.
NEGLIGIBLE = 1e-300


@dataclass(frozen=True, eq=False)
class Law:
    """The chances of each step from each of `lattice.levels`, with bounds folded into stays.

    A level that the walk never steps from has a stay of 1.
    """

    lattice: Lattice
    up: Floats
    stay: Floats
    down: Floats

    @classmethod
    def checked(cls, lattice: Lattice, up: Chance, down: Chance) -> Law:
        """Read `up` and `down` at the levels that the walk can step from, and only there."""
        up_at, down_at = _chance_reader("up", up), _chance_reader("down", down)
        levels, start = lattice.levels, lattice.start
        table = np.zeros((3, len(levels)))
        table[1] = 1.0

        def read(level: int) -> None:
            rise, fall = up_at(level), down_at(level)
            stay = 1.0 - rise - fall
            if stay < -_ROUNDING:
                raise ValueError(f"up + down at level {level} must be at most 1, not {rise + fall}")
            stay = stay if stay > _ROUNDING else 0.0
            if level == lattice.ceiling:
                rise, stay = 0.0, stay + rise
            if level == lattice.floor:
                fall, stay = 0.0, stay + fall
            table[:, level - levels.start] = rise, stay, fall

        # Numbers cost nothing to read, so they are checked even if there is no step to take.
        if lattice.depth or not (is_per_level(up) or is_per_level(down)):
            read(start)
        for step, onward in ((1, table[0]), (-1, table[2])):
            for level in range(start + step, start + step * lattice.depth, step):
                if not onward[level - step - levels.start]:
                    break
                read(level)
        table.flags.writeable = False
        return cls(lattice, *table)

    @property
    def native(self) -> tuple[tuple[int, int, int], Floats, Floats, Floats]:
        """The law as the bindings take it."""
        return self.lattice.native, self.up, self.stay, self.down

    @property
    def origin(self) -> int:
        """The index of the start among the levels."""
        return self.lattice.start - self.lattice.levels.start

    @cached_property
    def ends(self) -> Floats:
        """The probability of ending at each level."""
        mass = np.zeros(len(self.up))
        mass[self.origin] = 1.0
        low, high = self.origin, self.origin + 1
        for _ in range(self.lattice.depth):
            live = slice(max(low - 1, 0), min(high + 1, len(mass)))
            moved = stepped(mass[live], self.up[live], self.stay[live], self.down[live])
            kept = moved > NEGLIGIBLE
            mass[live] = moved * kept
            low, high = live.start + int(kept.argmax()), live.stop - int(kept[::-1].argmax())
        mass.flags.writeable = False
        return mass

    @cached_property
    def possible_ends(self) -> NDArray[np.bool_]:
        """Whether the walk can end at each level, however unlikely that is."""
        up, stay, down = self.up > 0, self.stay > 0, self.down > 0
        reached: NDArray[np.bool_] = np.arange(len(up)) == self.origin
        for _ in range(self.lattice.depth):
            reached = stepped(reached, up, stay, down)
        return reached

    def visited(self, end: int | None) -> range:
        """Return the levels that the walk can visit on its way to a possible `end`, or to any."""
        lattice, last = self.lattice, self.lattice.start if end is None else end
        detour = lattice.depth if end is None else (lattice.depth - abs(end - lattice.start)) // 2

        def farthest(level: int, step: int, onward: Floats, back: Floats) -> int:
            first = index = level - lattice.levels.start
            while (
                abs(index - first) < detour
                and onward[index]
                and (end is None or back[index + step])
            ):
                index += step
            return level + index - first

        lowest = farthest(min(lattice.start, last), -1, self.down, self.up)
        return range(lowest, farthest(max(lattice.start, last), 1, self.up, self.down) + 1)

    def mirrored(self) -> Law:
        """Return the law of minus the level."""
        depth, start, floor, ceiling = self.lattice
        bounds = (None if bound is None else -bound for bound in (ceiling, floor))
        lattice = Lattice(depth, -start, *bounds)
        return Law(lattice, self.down[::-1], self.stay[::-1], self.up[::-1])

    def checked_end(self, end: Any) -> int:
        """Return `end` as an int, if the walk can end there."""
        level, levels = integer("end", end), self.lattice.levels
        if level not in levels or not self.possible_ends[level - levels.start]:
            raise ValueError(f"end is impossible: the walk cannot end at level {shown(level)}")
        return level

    def end_probability(self, end: Any) -> float:
        """Return the probability of `end`, if one can condition on it by dividing by that."""
        level = self.checked_end(end)
        probability = float(self.ends[level - self.lattice.levels.start])
        if probability < _LEAST_DIVISOR:
            raise ValueError(
                f"end is too unlikely to condition on: level {level} has a probability"
                f" under {_LEAST_DIVISOR}"
            )
        return probability


def stepped(mass: _Mass, up: _Mass, stay: _Mass, down: _Mass) -> _Mass:
    """Return the mass at each level one step later. Of booleans: whether there can be any."""
    moved = mass * stay
    moved[1:] += mass[:-1] * up[:-1]
    moved[:-1] += mass[1:] * down[1:]
    return moved


def _chance_reader(name: str, source: Chance) -> Callable[[int], float]:
    at = reader(name, source) if is_per_level(source) else lambda _: source

    def chance(level: int) -> float:
        value = real(f"{name} at level {level}", at(level))
        if value < -_ROUNDING:
            raise ValueError(f"{name} at level {level} must not be negative, but is {value}")
        return max(0.0, value)

    return chance
