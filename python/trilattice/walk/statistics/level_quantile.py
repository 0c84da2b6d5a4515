"""The level under which a path spends a given share of its visits."""

from __future__ import annotations

import math
from typing import SupportsFloat, SupportsIndex

from ..._arguments import real, rounding_unit, shown
from ..._native import statistics as native
from ..distribution import Distribution
from ..model import Model
from .extremes import maximum, minimum
from .refusal import unless_refused


def level_quantile(model: Model, q: SupportsFloat, end: SupportsIndex | None) -> Distribution:
    """Return the distribution of the path's quantile `q`, given `end` if there is one."""
    share = real("q", q)
    if not 0 <= share <= 1:
        raise ValueError(f"q must be from 0 to 1, not {shown(q)}")
    # 0.07 of 100 visits are 7, though the floats multiply to a little more.
    exact = share * (model.depth + 1)
    is_whole = math.isclose(exact, round(exact), rel_tol=2 * rounding_unit(q))
    visits = round(exact) if is_whole else math.ceil(exact)
    if visits <= 1:
        return minimum(model, end)
    if visits > model.depth:
        return maximum(model, end)
    found = native.level_quantile(model.native, visits - 1, model.condition(end))
    return unless_refused(found, model, "level_quantile", "depth² × levels²", model.origin)
