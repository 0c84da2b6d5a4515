"""Range accruals."""

from __future__ import annotations

import math

from ..._arguments import shown
from ..._native import time_spent as kernels
from ..common.checks import checked_fixings, not_negative
from ..common.contract import Contract
from ..common.unit_price import UnitPrice
from ..price import Price
from .dates import log_price, observed, share_at_least


def range_accrual(
    *,
    spot: float,
    lower: float,
    upper: float,
    coupon: float,
    rate: float,
    vol: float,
    maturity: float,
    dividend: float = 0,
    fixings: int | None = None,
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price `coupon`, paid at expiry, times the share of time with the price in a range.

    The range runs from `lower` to `upper`, and includes both. They may be 0 and `math.inf`. With
    `fixings`, the share is that of so many dates.
    `help(trilattice.pricing)` describes the other keywords.

    >>> market = dict(spot=100, rate=0.05, vol=0.2, maturity=1)
    >>> round(range_accrual(**market, lower=90, upper=110, coupon=8).value, 6)
    4.397801
    """
    contract = Contract.checked(spot, rate, dividend, vol, maturity, "call", depth, tolerance)
    bottom = contract.amount("lower", lower)
    is_open = isinstance(upper, float) and upper == math.inf
    top = math.inf if is_open else contract.amount("upper", upper)
    if not is_open and not_negative("lower", lower) >= not_negative("upper", upper):
        raise ValueError(f"lower must be under upper ({shown(upper)}), not {shown(lower)}")
    paid = contract.amount("coupon", coupon) * contract.discount
    share = _share(contract, bottom, top, checked_fixings(fixings, contract.depth))
    return contract.quote(UnitPrice(paid * share.value, paid * share.error, share.depth), paid)


def _share(contract: Contract, lower: float, upper: float, fixings: int | None) -> UnitPrice:
    """Return the mean share of time in the range."""
    low, high, depth = log_price(lower), log_price(upper), contract.depth
    if depth and not contract.is_deterministic:
        every = fixings and depth // fixings
        return UnitPrice(
            kernels.share_in_range(contract.tree(depth), lower, upper, every), 0, depth
        )
    dates = observed(contract, fixings)
    if depth or contract.deviation < 1e-100:
        move, margin = contract.carry * contract.maturity, 8 * contract.deviation
        least, most = (
            share_at_least(low - wider, move, dates)
            + share_at_least(-high - wider, -move, dates)
            - 1
            for wider in (-margin, margin)
        )
        return UnitPrice.between(max(least, 0.0), most)
    return _in_the_limit(contract, low, high, dates)


def _in_the_limit(
    contract: Contract, low: float, high: float, dates: list[float] | None
) -> UnitPrice:
    """The mean of a share of time is the mean of the chances at each time, which are normal."""
    import numpy as np

    from .quadrature import Floats, by_two_orders, gauss, normal_tail

    deviation = contract.deviation
    drift = contract.carry * contract.maturity - deviation**2 / 2

    def chances(roots: Floats) -> Floats:
        """At the times whose shares of the maturity have these square roots."""
        below, above = ((level / roots - drift * roots) / deviation for level in (low, high))
        return normal_tail(below) - normal_tail(above)

    if dates:
        return UnitPrice(float(chances(np.sqrt(dates)).mean()))
    # The chances change fast at the start, and where a strong drift crosses an end of the range.
    edges = [0.0, *(2.0**-power for power in range(24))]
    for level in (low, high):
        if math.isfinite(level) and level * drift > 0:
            crossing, width = math.sqrt(level / drift), deviation / abs(drift)
            edges += [crossing + width * step for step in range(-4, 5)]
    roots = np.unique(np.clip(edges, 0, 1))

    def integral(order: int) -> float:
        nodes, weights = gauss(roots[:-1], roots[1:], order)
        return float((2 * nodes * weights * chances(nodes)).sum())

    return by_two_orders(integral, 18)
