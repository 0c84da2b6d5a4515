"""The quantile of a continuously watched price.

Its logarithm is distributed as the maximum of the log price over a share `alpha` of the time, plus
an independent minimum over the rest (Dassios, 1995). Both densities are known, so the price is a
double integral, which is quicker than trees and holds for any `alpha` and any drift.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..common.contract import Contract
from ..common.unit_price import UnitPrice
from .dates import log_price
from .quadrature import Floats, by_two_orders, gauss, normal_tail

# Densities are cut this many deviations out, where they are under exp(-32).
_REACH = 8
# From here on a normal tail is about to underflow, and its asymptotic series has all digits.
_FAR_TAIL = 35


class _Maximum(NamedTuple):
    """The maximum of a Brownian motion from 0, whose end has this mean and deviation."""

    mean: float
    deviation: float

    def support(self) -> tuple[float, float]:
        """Return the range that matters, also if outcomes are weighed by their price."""
        variance, reach = self.deviation**2, _REACH * self.deviation
        top = max(self.mean, 0) + variance + reach
        if self.mean < -variance:
            # Against the drift, the tail is exponential.
            top = min(top, _REACH**2 / 2 * variance / (-2 * self.mean - variance))
        return max(self.mean - variance - reach, 0.0), top

    def density(self, x: Floats) -> Floats:
        """Return the density at each `x`, which is not negative."""
        z, mirrored = (x - self.mean) / self.deviation, (x + self.mean) / self.deviation
        free = np.exp(-z * z / 2) / math.sqrt(2 * math.pi)
        tilt = 2 * self.mean / self.deviation
        near = np.exp(np.minimum(tilt * x / self.deviation, 700)) * normal_tail(mirrored)
        far = np.maximum(mirrored, _FAR_TAIL)
        series = np.polyval([10395, -945, 105, -15, 3, -1, 1], far**-2) / far
        reflected = np.where(mirrored < _FAR_TAIL, near, free * series)
        return (2 * free - tilt * reflected) / self.deviation


def continuous_quantile(contract: Contract, strike: float, alpha: float) -> UnitPrice:
    """Price the option on `exp(side · (long - short))`, where both are maxima.

    `long` is the one over more time, and `side` is -1 if that is the minimum, turned over.
    """
    side, sign = 1 if alpha >= 1 / 2 else -1, 1 if contract.is_call else -1
    drift = side * (contract.carry * contract.maturity - contract.deviation**2 / 2)
    share = min(alpha, 1 - alpha)
    long = _Maximum(drift * (1 - share), contract.deviation * math.sqrt(1 - share))
    short = _Maximum(-drift * share, contract.deviation * math.sqrt(share))
    low, high = long.support()
    # The option is at the money where `long` is `short` plus this.
    offset = side * log_price(strike)

    def integral(order: int) -> float:
        shorts, chances = np.zeros(1), np.ones(1)
        if share > 1e-40:
            start, end = short.support()
            edges = np.unique(np.clip([start, low - offset, high - offset, end], start, end))
            shorts, weights = (part.ravel() for part in gauss(edges[:-1], edges[1:], order))
            chances = weights * short.density(shorts)
        money = np.clip(shorts + offset, low, high)
        ends = np.full_like(money, high if side == sign else low)
        longs, weights = gauss(np.minimum(money, ends), np.maximum(money, ends), order)
        paid = sign * (np.exp(side * (longs - shorts[:, None])) - strike)
        return contract.discount * float(chances @ (weights * long.density(longs) * paid).sum(1))

    found = by_two_orders(integral, 60)
    # The cut tails, and the rounding of positions that are many deviations from 0.
    neglected = (1e-13 + 1e-15 * abs(drift) / contract.deviation) * found.value
    return found._replace(
        error=found.error + neglected + 1e-13 * contract.cancellation_bound(strike)
    )
