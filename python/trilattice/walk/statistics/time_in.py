"""The number of visits to a set of levels."""

from __future__ import annotations

from typing import SupportsIndex

from ..._native import statistics as native
from ..distribution import Distribution
from ..model import Model
from ..model.inputs import Levels
from .refusal import unless_refused
from .sets import read_set


def time_in(model: Model, levels: Levels, end: SupportsIndex | None) -> Distribution:
    """Return the distribution of the visits to `levels`, given `end` if there is one."""
    last = model.condition(end)
    found = native.time_in(model.native, read_set(model, levels, last), last)
    return unless_refused(found, model, "time_in", "depth² × levels")
