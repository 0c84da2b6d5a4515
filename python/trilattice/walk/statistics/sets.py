"""A set of levels as the core takes it."""

from __future__ import annotations

from ..._native.totals import Terms
from ..model import Model
from ..model.inputs import Levels, level_set


def read_set(model: Model, levels: Levels, end: int | None) -> Terms:
    """Return 1 in `levels` and 0 outside, read only where the paths to the core's `end` can be."""
    inside, origin = level_set("levels", levels), model.origin

    def at(level: int, time: int) -> int:
        return int(inside.at(origin + level, time))

    return Terms(model.native, end, (at, inside.by_time), None)
