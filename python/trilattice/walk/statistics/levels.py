"""The distribution of the level at one time, and at each."""

from __future__ import annotations

from typing import SupportsIndex

import numpy as np

from ..._arguments import integer
from ..._arrays import Floats
from ..._memory import require_memory
from ..._native import statistics as native
from ..distribution import Distribution
from ..model import Model


def at(model: Model, time: SupportsIndex, end: SupportsIndex | None) -> Distribution:
    """Return the distribution of the level at `time`, given `end` if there is one."""
    found = native.level_at(
        model.native, integer("time", time, 0, model.depth), model.condition(end)
    )
    return Distribution._of_integers(found, model.origin)


def marginals(model: Model, stride: int = 1) -> Floats:
    """Return the chance of each level at every `stride`-th time."""
    times, width = model.depth // stride + 1, len(model.levels)
    require_memory(8 * times * width, f"an array of {times:,} times and {width:,} levels")
    chances = np.zeros((times, width))
    native.marginals(model.native, stride, chances)
    return chances
