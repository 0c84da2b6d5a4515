"""The distributions of the highest and the lowest level."""

from __future__ import annotations

from typing import SupportsIndex

import numpy as np

from ..._native import statistics as native
from ..distribution import Distribution, OfIntegers
from ..model import Model


def maximum(model: Model, end: SupportsIndex | None) -> Distribution:
    """Return the distribution of the highest level, given `end` if there is one."""
    return Distribution._of_integers(_records(model, model.condition(end)), model.origin)


def minimum(model: Model, end: SupportsIndex | None) -> Distribution:
    """Return the distribution of the lowest level, given `end` if there is one."""
    last = model.condition(end)
    records, chances, least, greatest = _records(model.mirrored(), last and -last)
    return Distribution._of_integers(
        (-records[::-1], chances[::-1], -greatest, -least), model.origin
    )


def _records(model: Model, end: int | None) -> OfIntegers:
    found: OfIntegers | None = None
    if end is not None or (law := model.trinomial) is None:
        found = native.maximum(model.native, end)
    elif (chances := native.trinomial_maximum(law.native)) is not None:
        start = law.lattice.start - model.origin
        least = start if chances[0] else native.least_maximum(model.native)
        found = start + np.arange(len(chances)), chances, least, model.native.levels[1] - 1
    if found is None:
        raise ValueError(
            f"depth {model.depth:,} is too deep for the extremes of this walk, whose work is depth"
            " × levels²: bring its floor and ceiling closer, or use estimate"
        )
    return found
