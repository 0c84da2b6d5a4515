"""The volatility that gives a price."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from typing import Any

from ..._arguments import real
from ..common.checks import positive
from ..common.market import MAX_DEVIATION, PERCENT_VOL
from ..price import Price, ToleranceWarning
from .keywords import VANILLA, market_of, product

# The price is matched to this share of its time value, which fixes about as much of the vol.
_SHARE = 1e-5
_MOST_STEPS = 100


def implied_vol(function: Callable[..., Price], *, price: float, **keywords: Any) -> float:
    """Return the `vol` at which `function(**keywords)` is `price`, to about five digits.

    `function` is `european`, `american` or `bermudan`. A `tolerance` is how closely the price
    must be matched. If no volatility or many give it, the ValueError says which prices would do.

    >>> from trilattice.pricing import american
    >>> terms = dict(spot=100, strike=100, rate=0.05, maturity=1, right="put")
    >>> round(implied_vol(american, price=7, **terms), 4)
    0.2242
    """
    function, keywords = product(function, keywords, VANILLA)
    if "vol" in keywords:
        raise TypeError("vol must be left out: it is what implied_vol finds")
    target, tolerance = real("price", price), keywords.pop("tolerance", None)
    least = function(**keywords, vol=0)
    contract = market_of(keywords | {"vol": 0})
    if not contract.maturity:
        raise ValueError(f"at maturity 0 every vol gives the price {least.value:.10g}")
    # On a given tree, a lower vol than this is outrun by the drift.
    carry = max(abs(period.rate - period.dividend) for period in contract.periods)
    low = carry * math.sqrt(contract.maturity / 2 / contract.depth) if contract.depth else 0.0
    highest = min(PERCENT_VOL, MAX_DEVIATION / math.sqrt(contract.maturity)) * (1 - 1e-12)
    time_value, loose = target - least.value, 1e-4 * contract.spot
    wanted = _SHARE * time_value if tolerance is None else positive("tolerance", tolerance)

    def price_at(vol: float, tolerance: float) -> Price:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ToleranceWarning)
            return function(**keywords, vol=vol, tolerance=tolerance)

    def refusal(reason: str) -> ValueError:
        most = price_at(highest, loose).value
        return ValueError(
            f"{reason} the price {target:.10g}: price must be over {least.value:.10g}, as with"
            f" no volatility, and under {most:.6g}, as with the highest vol of {highest:.3g}"
        )

    if time_value <= least.error:
        raise refusal("no vol gives" if time_value < -least.error else "no single vol gives")

    # The log of the time value is nearly linear in the log of the vol, so secants go through
    # those. A step that leaves the bracket is replaced by one that halves or widens it.
    high, vol = math.inf, min(max(0.25, 2 * low), highest)
    points: list[tuple[float, float]] = []
    for _ in range(_MOST_STEPS):
        found = price_at(vol, loose)
        if abs(found.value - target) < 10 * found.error and found.error > wanted:
            found = price_at(vol, wanted)
        miss = found.value - target
        if abs(miss) <= wanted / 100:
            break
        low, high = (vol, high) if miss < 0 else (low, vol)
        if low >= highest:
            raise refusal("no vol gives")
        if high - low < 1e-7 * low:
            break
        if found.value > least.value + found.error:
            points.append((math.log(vol), math.log((found.value - least.value) / time_value)))
        else:
            points.clear()
        vol = _next_vol(points[-2:], low, high, highest)
    if found.error > max(wanted, 10 * _SHARE * time_value):
        message = f"the price is matched only to ±{found.error:.2g}, so the vol may be inexact"
        warnings.warn(message, ToleranceWarning, stacklevel=2)
    return vol


def _next_vol(points: list[tuple[float, float]], low: float, high: float, highest: float) -> float:
    if points:
        (x0, y0), (x1, y1) = points[0], points[-1]
        slope = (y1 - y0) / (x1 - x0) if x1 != x0 else 1.0
        if slope > 0 and low < (vol := math.exp(x1 - max(-1, min(y1 / slope, 3)))) < high:
            return min(vol, highest)
    return min(2 * low, highest) if high == math.inf else (low + high) / 2
