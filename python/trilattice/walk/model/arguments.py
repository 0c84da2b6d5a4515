"""Reads the arguments of a walk."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ..._arguments import bound, integer, shown
from ..._lattice import MAX_START
from ..._native import MAX_DEPTH
from ..._native import walk as native
from .chances import Pairs, checked_jumps
from .inputs import Input, level_set
from .model import Model

# No walk gets this far from its origin.
_FAR = 2**30


class Frame(NamedTuple):
    """The depth, the start and the bounds of a walk, checked."""

    depth: int
    #: The levels of positive chance, ascending.
    start: Pairs
    floor: int | None
    ceiling: int | None

    @classmethod
    def checked(cls, depth: Any, start: Any, floor: Any, ceiling: Any, absorbs: bool) -> Frame:
        """Return the frame, or raise TypeError or ValueError with the argument's name."""
        depth = integer("depth", depth, 0, native.MAX_STEPS)
        if hasattr(start, "keys"):
            pairs = sorted(p for p in checked_jumps(start, "start", "level", MAX_START) if p[1])
        else:
            pairs = [(integer("start", start, -MAX_START, MAX_START), 1.0)]
        floor, ceiling = bound("floor", floor, -math.inf), bound("ceiling", ceiling, math.inf)
        lowest, highest = pairs[0][0], pairs[-1][0]
        if floor is not None and floor > lowest:
            raise ValueError(f"start ({lowest}) must not be below floor ({shown(floor)})")
        if ceiling is not None and ceiling < highest:
            raise ValueError(f"start ({highest}) must not be above ceiling ({shown(ceiling)})")
        if highest - lowest >= _FAR:
            raise ValueError(f"start spreads over too many levels: {lowest} to {highest}")
        if depth > MAX_DEPTH and None in (floor, ceiling) and not absorbs:
            raise ValueError(
                f"depth must be at most {MAX_DEPTH:,}, not {depth:,}, unless the walk has both a"
                " floor and a ceiling, or absorbing levels"
            )
        return cls(depth, pairs, floor, ceiling)

    @property
    def origin(self) -> int:
        """The level that the core counts from."""
        return self.start[0][0]

    @property
    def native(self) -> tuple[int, Pairs, int, int]:
        """The frame as the core takes it."""
        origin = self.origin
        floor = -_FAR if self.floor is None else max(self.floor - origin, -_FAR)
        ceiling = _FAR if self.ceiling is None else min(self.ceiling - origin, _FAR)
        return self.depth, [(x - origin, chance) for x, chance in self.start], floor, ceiling


def read_model(frame: Frame, chances: Input, absorbing: Any, unstated: set[int]) -> Model:
    """Read `chances` where the walk can step from, and only there. That fills `unstated`."""
    origin = frame.origin
    if not chances.by_level:
        # Numbers cost nothing to read, so they are checked even if there is no step to take.
        pairs = chances.at(origin, 0)
        chances = chances._replace(at=lambda level, time: pairs)
    if absorbing is None and not chances.by_level:
        model = native.Model(frame.native, [pairs], [(0, [(0, 0)])])
    else:
        stops = level_set("absorbing", () if absorbing is None else absorbing)
        if stops.by_time:
            raise TypeError("absorbing must not depend on the time: give jumps that do instead")
        stops = stops.remembered() if chances.by_time else stops

        def chances_at(level: int, time: int) -> Pairs | None:
            return None if stops.at(origin + level, time) else chances.at(origin + level, time)

        model = native.Model.read(frame.native, chances_at, chances.by_time)
    return Model(model, origin, frame.floor, frame.ceiling, frozenset(unstated))
