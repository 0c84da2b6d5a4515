"""A rate or a volatility that changes with time. Pickles name this module."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from .._arguments import real
from .common.checks import listed, positive


@dataclass(frozen=True, init=False)
class Curve:
    """A `rate`, `dividend` or `vol` that is constant between dates.

    `values[i]` holds from `times[i - 1]`, or from 0, until `times[i]`. So they are forward rates
    and forward volatilities, not zero rates or implied ones. The curve must reach the maturity.

    >>> Curve([0.5, 1], [0.02, 0.04]).until(0.75)
    0.04
    """

    #: The end of each period, in years.
    times: tuple[float, ...]
    #: The value in each period.
    values: tuple[float, ...]

    def __init__(self, times: Iterable[float], values: Iterable[float]) -> None:
        ends = tuple(positive("times", time) for time in listed("times", times, "times"))
        numbers = tuple(real("values", value) for value in listed("values", values, "numbers"))
        if not ends or len(ends) != len(numbers):
            raise ValueError(
                "times and values must have the same length, and not be empty:"
                f" they hold {len(ends)} and {len(numbers)}"
            )
        for earlier, later in pairwise(ends):
            if later <= earlier:
                raise ValueError(f"times must ascend, but {later:g} follows {earlier:g}")
        object.__setattr__(self, "times", ends)
        object.__setattr__(self, "values", numbers)

    def until(self, time: float) -> float:
        """Return the value that holds just before `time`, or the last one if the curve is over."""
        index = bisect_left(self.times, real("time", time))
        return self.values[min(index, len(self.values) - 1)]
