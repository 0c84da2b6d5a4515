"""The most consecutive visits to a set of levels."""

from __future__ import annotations

from typing import SupportsIndex

from ..._native import statistics as native
from ..distribution import Distribution
from ..model import Model
from ..model.inputs import Levels
from .refusal import unless_refused
from .sets import read_set


def longest_run(model: Model, levels: Levels, end: SupportsIndex | None) -> Distribution:
    """Return the distribution of the longest run in `levels`, given `end` if there is one."""
    last = model.condition(end)
    found = native.longest_run(model.native, read_set(model, levels, last), last)
    return unless_refused(found, model, "longest_run", "depth² × levels + depth³")
