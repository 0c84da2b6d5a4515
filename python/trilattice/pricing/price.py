"""What the pricing functions return. Pickles name this module, so it keeps its name."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .._approximate import Approximate


class ToleranceWarning(RuntimeWarning):
    """A price is less accurate than was asked. Its `error` says how accurate it is."""


@dataclass(frozen=True, repr=False)
class Price(Approximate):
    """The price of an option, and how far it can be trusted.

    On a tree of a given `depth`, `lower` and `upper` are sure to hold the price. For the
    Black-Scholes limit they are None, and `error` is an estimate.

    >>> price = Price(value=10.450583, error=2.1e-5, depth=128)
    >>> price
    <Price 10.450583 ± 2.1e-05, limit from depth 128>
    >>> float(price), round(price, 3), f"{price:.2f}"
    (10.450583, 10.451, '10.45')
    """

    #: The price, in the money of the spot.
    value: float
    #: How far `value` may be off: a sure bound on a given tree, and an estimate for the limit.
    error: float
    #: The depth that was given, or else the greatest that was used: 0 if no tree was needed.
    depth: int
    #: A sure lower bound on the price on a given tree. The limit has none.
    lower: float | None = None
    #: A sure upper bound, likewise.
    upper: float | None = None

    def __repr__(self) -> str:
        source = "limit from depth" if self.lower is None else "at depth"
        where = f", {source} {self.depth:,}" if self.depth else ""
        # Two digits of the error, and the value down to the last of them.
        telling = self.error > 0 and 0 < abs(self.value) < math.inf
        digits = 2 + _exponent(self.value) - _exponent(self.error) if telling else 12
        return f"<Price {self.value:.{min(max(digits, 1), 12)}g} ± {self.error:.2g}{where}>"


def _exponent(number: float) -> int:
    return int(f"{number:e}".partition("e")[2] or 0)
