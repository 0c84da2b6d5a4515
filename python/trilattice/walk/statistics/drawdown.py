"""The greatest fall from an earlier high."""

from __future__ import annotations

from typing import SupportsIndex

from ..._native import statistics as native
from ..distribution import Distribution
from ..model import Model
from .refusal import unless_refused


def drawdown(model: Model, end: SupportsIndex | None) -> Distribution:
    """Return the distribution of the drawdown, given `end` if there is one."""
    found = native.drawdown(model.native, model.condition(end))
    return unless_refused(found, model, "drawdown", "depth × levels³")
