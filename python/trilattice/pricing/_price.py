"""What the pricing functions return."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple


class ToleranceWarning(RuntimeWarning):
    """A price is less accurate than was asked. Its `error` says how accurate it is."""


@dataclass(frozen=True, repr=False)
class Price:
    """The price of an option, and how far it can be trusted.

    >>> price = Price(value=10.450583, error=2.1e-5, depth=128)
    >>> price
    <Price 10.450583 ± 2.1e-05, limit from depth 128>
    >>> float(price)
    10.450583
    """

    value: float
    #: How far `value` may be off: a sure bound on a given tree, and an estimate for the limit.
    error: float
    #: The depth that was given, or else the greatest that was used: 0 if no tree was needed.
    depth: int
    #: Bounds that are sure to hold the price on a given tree. The limit has none.
    lower: float | None = None
    upper: float | None = None

    def __float__(self) -> float:
        return self.value

    def __repr__(self) -> str:
        source = "limit from depth" if self.lower is None else "at depth"
        where = f", {source} {self.depth:,}" if self.depth else ""
        # Two digits of the error, and the value down to the last of them.
        telling = self.error > 0 and 0 < abs(self.value) < math.inf
        digits = 2 + _exponent(self.value) - _exponent(self.error) if telling else 12
        return f"<Price {self.value:.{min(max(digits, 1), 12)}g} ± {self.error:.2g}{where}>"


def _exponent(number: float) -> int:
    return int(f"{number:e}".partition("e")[2] or 0)


class Found(NamedTuple):
    """A method's result, in units of the spot, before rounding is allowed for."""

    value: float
    error: float = 0.0
    depth: int = 0

    @classmethod
    def between(cls, lower: float, upper: float, depth: int = 0) -> Found:
        """Return the middle of an interval."""
        return cls((lower + upper) / 2, abs(upper - lower) / 2, depth)
