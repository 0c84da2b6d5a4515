"""The highest level less the lowest."""

from __future__ import annotations

from typing import SupportsIndex

from ..._native import statistics as native
from ..distribution import Distribution
from ..model import Model
from .refusal import unless_refused


def span(model: Model, end: SupportsIndex | None) -> Distribution:
    """Return the distribution of the span, given `end` if there is one."""
    found = native.span(model.native, model.condition(end))
    return unless_refused(found, model, "span", "depth × levels³")
