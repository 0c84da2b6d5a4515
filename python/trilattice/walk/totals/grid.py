"""Finds the even grid that some values lie on, if there is one.

A tick is one step of the grid. Values become whole numbers of ticks, which add up exactly.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Floats, Integers

#: Floats hold every integer up to this.
EXACT = 2**53
_UNIT = sys.float_info.epsilon
# A small value that is a difference of large ones may be off by this many times the usual rounding
# error of a number of its size.
_CANCELLATION = 512
# A grid's step must be this many times the rounding error, or any values would seem to lie on it.
_CLEARANCE = 100


@dataclass(frozen=True)
class Grid:
    """Each value is `offset + step * tick`, and so a sum of `n` is `n * offset + step * ticks`."""

    offset: Fraction
    step: Fraction
    ticks: Sequence[int]
    #: The share by which `offset` and `step` are themselves rounded, as for multiples of pi.
    rounding: float = 0.0

    @classmethod
    def exact(cls, numerators: Sequence[int], denominator: int) -> Grid:
        """Return the coarsest grid of some fractions.

        >>> Grid.exact([125, 175, 275], 100)
        Grid(offset=Fraction(5, 4), step=Fraction(1, 2), ticks=[0, 1, 3], rounding=0.0)
        """
        offset = min(numerators, key=abs)
        step = math.gcd(*(number - offset for number in numerators)) or 1
        ticks = [(number - offset) // step for number in numerators]
        return cls(Fraction(offset, denominator), Fraction(step, denominator), ticks)

    @classmethod
    def near(cls, values: Floats, unit: float = _UNIT) -> Grid | None:
        """Return a grid that the floats miss by rounding alone, in a type with this `unit`.

        >>> Grid.near(np.array([0.1, 0.1 + 0.2, 0.7])).step
        Fraction(1, 5)
        >>> Grid.near(np.array([1.0, 2.0, 3.0]) * np.pi).ticks, Grid.near(np.sqrt([2, 3, 5]))
        ([0, 1, 2], None)
        """
        sizes = np.abs(values)
        if sizes.max() < EXACT and (values == values.round()).all():
            return cls.exact(values.astype(np.int64).tolist(), 1)
        rounding = _rounding(unit)
        noise = rounding * sizes.max()
        slack = np.minimum(noise, (_CANCELLATION if unit == _UNIT else 4) * rounding * sizes)
        # What is left of 0.1 * 3 - 0.3 is not only tiny, but has just a few bits.
        residue = (sizes <= _rounding(_UNIT) * sizes.max()) & (np.frexp(values)[0] * 2**12 % 1 == 0)
        cleaned = np.where(residue, 0.0, values)
        if denominator := _decimal(cleaned, slack) or _denominator(cleaned, slack):
            return cls.exact((cleaned * denominator).round().astype(np.int64).tolist(), denominator)

        offset = values[sizes.argmin()]
        spread = np.abs(values - offset).max()
        if not spread:
            return cls(Fraction(offset), Fraction(1), [0] * len(values), rounding=rounding)
        shares = (values - offset) / spread
        if parts := _denominator(shares, 2 * slack / spread):
            ticks = (shares * parts).round().astype(np.int64).tolist()
            return cls(Fraction(offset), Fraction(spread) / parts, ticks, rounding=rounding)
        return None if unit == _UNIT else cls.near(values)

    def is_small(self, terms: int) -> bool:
        """Whether a float holds every sum of this many ticks."""
        return max(map(abs, self.ticks)) * terms < EXACT

    def sums(self, ticks: Integers, terms: int, integers: bool) -> NDArray[Any]:
        """Return the sums that these sums of `terms` ticks stand for: int64 if they may be."""
        base = self.offset * terms
        denominator = math.lcm(base.denominator, self.step.denominator)
        first, step = int(base * denominator), int(self.step * denominator)
        largest = abs(first) + step * max(1, int(np.abs(ticks).max(initial=0)))
        if integers and largest < 2**63:
            return first + step * ticks
        if max(largest, denominator) < EXACT:
            # One division rounds correctly: the sum of 0.1 and 0.2 is 0.3.
            return (first + step * ticks) / denominator
        return float(base) + float(self.step) * ticks

    def most_ticks(self, threshold: Fraction | float, terms: int, unit: float = _UNIT) -> int:
        """Return the most ticks whose sum is not above `threshold`, or is so by rounding alone."""
        base, level = self.offset * terms, Fraction(threshold)
        ticks = (level - base) / self.step
        noise = abs(level) * Fraction(_rounding(unit) if isinstance(threshold, float) else 0)
        noise += (abs(base) + abs(level - base)) * Fraction(self.rounding)
        if abs(ticks - round(ticks)) * self.step <= noise:
            return round(ticks)
        return math.floor(ticks)


def _rounding(unit: float) -> float:
    """Return the share of itself by which a computed float may miss what it stands for."""
    # A narrow type has too few digits to allow as many roundings.
    return (8 if unit == _UNIT else 2) * unit


def _misfits(values: Floats, slack: Floats, denominator: int) -> NDArray[np.intp]:
    scaled = values * denominator
    return np.flatnonzero(np.abs(scaled - scaled.round()) > slack * denominator)


def _finest(slack: Floats) -> float:
    return 1 / (_CLEARANCE * max(float(slack.max()), 1 / EXACT))


def _decimal(values: Floats, slack: Floats) -> int | None:
    """Return the least power of ten that makes all values integers."""
    powers = (10**digits for digits in range(14) if 10**digits <= _finest(slack))
    return next((power for power in powers if not _misfits(values, slack, power).size), None)


def _denominator(values: Floats, slack: Floats) -> int | None:
    """Return a small number that makes all values integers."""
    # Any real is within 1 / q² of a fraction with the denominator q.
    denominator, most = 1, int(math.sqrt(_finest(slack) / _CLEARANCE))
    while denominator <= most and (misfits := _misfits(values, slack, denominator)).size:
        near = (Fraction(values[misfits[0]]) * denominator).limit_denominator(most // denominator)
        if near.denominator == 1:
            return None
        denominator *= near.denominator
    return denominator if denominator <= most else None
