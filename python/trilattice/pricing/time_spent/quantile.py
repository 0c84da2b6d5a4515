"""Quantile options."""

from __future__ import annotations

import math

from ..._arguments import real
from ..._native import pricing as native
from ..._native import time_spent as kernels
from ..common import limit
from ..common.checks import checked_fixings
from ..common.contract import Contract, Right
from ..common.unit_price import UnitPrice
from ..price import Price
from ..vanilla.exercise import overshoot
from ..vanilla.options import at_expiry
from .dates import observed, whole_dates


def quantile(
    *,
    spot: float,
    strike: float,
    alpha: float,
    rate: float,
    vol: float,
    maturity: float,
    right: Right = "call",
    dividend: float = 0,
    fixings: int | None = None,
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price a call or a put on the price under which a share `alpha` of the time is spent.

    That is the lowest price for 0, the median for 0.5 and the highest for 1. With `fixings`, it is
    the least of those prices that has a share `alpha` of them at or under it.
    `help(trilattice.pricing)` describes the other keywords.

    >>> round(quantile(spot=100, strike=100, alpha=0.5, rate=0.05, vol=0.2, maturity=1).value, 6)
    5.650856
    """
    contract = Contract.checked(spot, rate, dividend, vol, maturity, right, depth, tolerance)
    strike = contract.amount("strike", strike)
    if not 0 <= (alpha := real("alpha", alpha)) <= 1:
        raise ValueError(f"alpha must be a share from 0 to 1, not {alpha:g}")
    found = _price(contract, strike, alpha, checked_fixings(fixings, contract.depth))
    return contract.quote(found, contract.cancellation_bound(strike))


def _price(contract: Contract, strike: float, alpha: float, fixings: int | None) -> UnitPrice:
    dates = observed(contract, fixings)
    if dates is None:
        if contract.is_deterministic:
            return _along_forward(contract, strike, alpha if contract.carry > 0 else 1 - alpha)
        from .extremes import continuous_quantile

        return continuous_quantile(contract, strike, alpha)

    rank = whole_dates(alpha * len(dates)) - 1

    def on(tree: native.Tree, depth: int) -> float:
        every = fixings and depth // fixings
        return kernels.quantile(tree, (contract.is_call, strike), every, rank)

    if contract.depth and not contract.is_deterministic:
        return UnitPrice(on(contract.tree(contract.depth), contract.depth), depth=contract.depth)
    first = limit.first_level_depth(contract, fixings)
    if first is None:
        return _along_forward(contract, strike, dates[rank if contract.carry > 0 else -1 - rank])
    return limit.extrapolate(
        contract,
        lambda depth: on(native.Tree.level(contract.market, depth), depth),
        first,
        limit.FIRST_ORDER,
    )


def _along_forward(contract: Contract, strike: float, share: float) -> UnitPrice:
    """Price the option if the path is almost monotone, so that its quantile is its price
    after that `share` of the maturity."""
    time = share * contract.maturity
    wait = math.exp(-contract.rate * (contract.maturity - time))
    then = contract._replace(maturity=time, depth=None, tolerance=contract.tolerance / wait / 2)
    found = at_expiry(then, strike)
    if contract.is_deterministic:
        turning = 4 * contract.deviation * contract.scale
    else:
        turning = overshoot(contract)
    return UnitPrice(wait * found.value, wait * found.error + turning, found.depth)
