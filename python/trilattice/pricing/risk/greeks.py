"""Greeks, by small bumps on trees that stay aligned.

A plain bump changes the depths that are picked, and slides the levels past the exercise boundary.
Both add noise, which a second difference magnifies. Here each bumped price repeats the depths of
the first, and its levels stay where they were, so the differences are those of a smooth function.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from ..._arguments import real
from ..common.choices import Choices
from ..curve import Curve
from ..price import Price
from .keywords import (
    WITH_LIMIT,
    frozen_past,
    is_exercised,
    is_extreme_quantile,
    market_of,
    product,
    rate_bump,
    spot_bump,
)

# Bumps move the log price at expiry by this many deviations. Truncation goes as the square.
_BUMP = 2e-3
# An American Asian's grids cannot stay aligned, so its bumps must stand clear of their noise.
_WIDE_BUMP = 0.06
# Under this deviation, rounding would swamp a second difference.
_LEAST_DEVIATION = 5e-3


@dataclass(frozen=True)
class Greeks:
    """A price in the Black-Scholes limit, and its derivatives."""

    #: The price itself.
    price: float
    #: Its derivative in the spot.
    delta: float
    #: Its second derivative in the spot.
    gamma: float
    #: For a change of 1.00 in the volatility. A whole curve moves in parallel.
    vega: float
    #: For a change of 1.00 in the rate. A whole curve moves in parallel.
    rho: float
    #: For a year of calendar time, while the spot and the contract's dates stay as they are.
    theta: float
    #: The estimated error of `price`.
    error: float


def greeks(function: Callable[..., Price], **keywords: Any) -> Greeks:
    """Return the price `function(**keywords)` and its Greeks, in the limit.

    Prices that are already fixed, such as a lookback's extremum, stay as they are when the spot
    moves. A smaller `tolerance` sharpens the Greeks too.

    >>> from trilattice.pricing import american
    >>> put = greeks(american, spot=100, strike=100, rate=0.05, vol=0.2, maturity=1, right="put")
    >>> round(put.delta, 4), round(put.gamma, 5), round(put.theta, 3)
    (-0.4111, 0.02299, -2.238)
    """
    function, keywords = product(function, keywords, WITH_LIMIT)
    name = function.__name__
    if keywords.get("depth") is not None:
        raise ValueError("depth must be left out: Greeks are those of the limit")
    keywords = frozen_past(name, keywords)
    choices = Choices(keywords.get("tolerance"))
    price = function(**keywords | {"tolerance": choices})
    contract = market_of(keywords)

    def bumped(key: str) -> Callable[[float], float]:
        @cache
        def value(by: float) -> float:
            choices.rewind()
            return function(
                **keywords | {key: _plus(keywords[key], by), "tolerance": choices}
            ).value

        return value

    is_wide = name == "asian" and keywords.get("exercise") == "american"
    size = _WIDE_BUMP if is_wide else _BUMP
    move = size * min(max(contract.deviation, _LEAST_DEVIATION), 1)
    spot, now = contract.spot, contract.periods[0]
    side, step = spot_bump(name, keywords, spot, move * spot)
    by_spot = bumped("spot")
    # Gamma jumps at the exercise boundary, so a bump must not cross that either.
    inward = 1 if keywords.get("right", "call") == "call" else -1
    if now.rate and is_exercised(name, keywords, spot, price.value):
        return Greeks(price.value, float(inward), 0.0, 0.0, 0.0, 0.0, price.error)
    if not side and is_exercised(name, keywords, spot + inward * step, by_spot(inward * step)):
        side = -inward
    by_vol = size * max(contract.vol, _LEAST_DEVIATION)
    is_calm = min(period.vol for period in contract.periods) < by_vol
    by_rate = min(move / max(contract.maturity, 1e-9), size / 2)
    rate_side, by_rate = rate_bump(name, keywords, contract, by_rate)
    delta, gamma = _derivatives(by_spot, price.value, step, side)
    vega = _derivatives(bumped("vol"), price.value, by_vol, int(is_calm)).first
    rho = _derivatives(bumped("rate"), price.value, by_rate, rate_side).first

    # The Black-Scholes equation, which holds unless the option is exercised or over.
    interest = now.rate * price.value - (now.rate - now.dividend) * spot * delta
    diffusion = (now.vol * spot) ** 2 / 2
    if is_extreme_quantile(name, keywords) and not contract.is_deterministic:
        # A bump of the spot moves the extremum so far too, which spoils gamma but not delta.
        theta = -_derivatives(bumped("maturity"), price.value, size * contract.maturity, -1).first
        gamma = (interest - theta) / diffusion
    else:
        theta = interest - diffusion * gamma
    is_settled = max(abs(vega) * by_vol, abs(rho) * by_rate) < 1e-12 * spot
    if is_settled and math.isclose(delta, round(delta), abs_tol=1e-8):
        delta, gamma, vega, rho, theta = float(round(delta)), 0.0, 0.0, 0.0, 0.0
    return Greeks(price.value, delta, gamma, vega, rho, theta, price.error)


class _Derivatives(NamedTuple):
    first: float
    second: float


def _derivatives(f: Callable[[float], float], at_0: float, step: float, side: int) -> _Derivatives:
    """Differentiate `f` at 0 to second order: centrally, or from the `side` -1 or 1 only."""
    if not side:
        up, down = f(step), f(-step)
        return _Derivatives((up - down) / (2 * step), (up - 2 * at_0 + down) / step / step)
    step *= side
    one, two, three = (f(count * step) - at_0 for count in (1, 2, 3))
    first = (18 * one - 9 * two + 2 * three) / (6 * step)
    return _Derivatives(first, (4 * two - 5 * one - three) / step / step)


def _plus(value: Any, by: float) -> Any:
    if isinstance(value, Curve):
        return Curve(value.times, [number + by for number in value.values])
    return real("value", value) + by
