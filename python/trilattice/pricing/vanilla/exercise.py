"""What a tree for the limit needs if the holder may exercise at any time."""

from __future__ import annotations

import math

from ..common import limit
from ..common.contract import Contract

#: A step with exercise is dearer than a plain one.
DEEPEST = limit.DEEPEST // 2


def can_pay(contract: Contract) -> bool:
    """Return whether early exercise can ever pay: only if waiting loses interest or dividends."""
    yields = ((period.dividend, period.rate) for period in contract.periods)
    pairs = yields if contract.is_call else ((lost, gained) for gained, lost in yields)
    return any(gained > min(0, lost) for gained, lost in pairs)


def first_depth(contract: Contract) -> tuple[int, float]:
    """Return where to start, and a bound on what trees from there on cannot resolve.

    Against a strong drift, exercise is settled within a short time. Steps must resolve that,
    unless it is worth too little to matter or is too short to afford.
    """
    first, needed = 8 * limit.first_depth(contract), 4 * limit.drift_depth(contract)
    if needed <= 4 * first:
        return max(first, math.ceil(needed)), 0.0
    if contract.curves:
        # The levels follow the forward, so a period of low volatility needs few steps.
        return max(first, math.ceil(min(needed, 1024))), 0.0
    unresolved = overshoot(contract)
    if unresolved > contract.tolerance / 2 and needed * limit.SPAN <= DEEPEST:
        return math.ceil(needed), 0.0
    return first, unresolved


def shared_error(contract: Contract, strike: float) -> float:
    """Bound what all trees may lose, for `limit.extrapolate`.

    Just short of the exercise boundary, they may all exercise at once where a short wait is
    better. That loses a small part of what exercise earns in a step.
    """
    if not contract.payoff(1, strike):
        return 0.0
    now = contract.periods[0]
    # Interest and dividends may balance at the spot, but not a level away from it.
    nearby = abs(now.dividend) * contract.deviation / 10
    return max(abs(now.rate * strike - now.dividend), nearby) * contract.maturity


def overshoot(contract: Contract) -> float:
    """Bound the mean of the furthest move against a drift that dwarfs the volatility."""
    return contract.scale * contract.vol**2 / abs(contract.carry)
