"""Sure bounds on the distribution of a total, from its terms rounded to a grid."""

from __future__ import annotations

import math
import sys
from typing import SupportsFloat

import numpy as np

from ..._arguments import real
from ..distribution import Distribution
from .sums import Sums


def bracket(sums: Sums, width: SupportsFloat) -> tuple[Distribution, Distribution]:
    """Return the distributions of two numbers around the total, at most `width` apart."""
    gap, roundings = real("width", width), sums.model.depth + 1
    if gap <= 0:
        raise ValueError(f"width must be positive, not {gap}")
    if sums.grid and sums.grid.step * roundings >= gap:
        exact = sums.distribution()
        return exact, exact
    largest = float(np.abs(sums.terms.floats).max()) * max(1, sums.discount) ** sums.model.depth
    # What the arithmetic of floats may add to the rounding of the terms.
    noise = 16 * sys.float_info.epsilon * largest * sums.count + sys.float_info.min
    step = _step(gap - 4 * noise, sums.model.depth, largest, sums.discount)
    found = sums.of_floats.bracket(step) if gap > 8 * noise else None
    if found is None:
        raise ValueError(
            f"width {gap:g} is too narrow at depth {sums.model.depth:,}: the work is about depth² ×"
            " levels × the range of the total / width, and 10¹¹ at most"
        )
    (ticks, probabilities, *extremes), least, greatest = found
    values = step * np.append(ticks, extremes)
    lower, upper = (
        Distribution._with_extremes(bound[:-2], probabilities, bound[-2:].tolist())
        for bound in (values + (least - noise), values + (greatest + noise))
    )
    return lower, upper


def _step(width: float, depth: int, largest: float, discount: float) -> float:
    """Return a step of the grid for which the roundings of a path spread over `width` at most."""
    times = depth + 1
    if 0 < discount < 1 and width > 0 and largest > 0:
        # A rounding is never larger than its term, so the late ones together take a tenth of the
        # width. A step has two terms, of either sign.
        decay = math.log(width) + math.log((1 - discount) / 40) - math.log(largest)
        early = max(0, math.ceil(decay / math.log(discount))) + 1
        if early < 0.9 * times:
            times, width = early, 0.9 * width
    # The core measures each rounding to 2⁻²⁴ of a step, and allows for that on both sides.
    return width / (times + 1e-6 * (depth + 1))
