"""European and American options."""

from __future__ import annotations

import math
from functools import partial

from ..._native import pricing as native
from ..common import limit
from ..common.contract import Contract, Right
from ..common.deterministic import best_exercise, deterministic, forward
from ..common.unit_price import UnitPrice
from ..price import Price

_DEEPEST_AMERICAN = limit.DEEPEST // 2
#: Doubling the nodes of an exercise boundary makes the changes fall by 30 or more.
_BOUNDARY = limit.Convergence((), (2, 1 / 8))
_MOST_NODES = 128
# Past this drift depth, the boundary moves within a time too short for those nodes.
_STRONG_DRIFT = 1000


def european(
    *,
    spot: float,
    strike: float,
    rate: float,
    vol: float,
    maturity: float,
    right: Right = "call",
    dividend: float = 0,
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price a call or a put that is exercised at expiry.

    `help(trilattice.pricing)` describes the keywords.

    >>> round(european(spot=100, strike=100, rate=0.05, vol=0.2, maturity=1).value, 4)
    10.4506
    """
    contract = Contract.checked(spot, rate, dividend, vol, maturity, right, depth, tolerance)
    return contract.quote(at_expiry(contract, contract.amount("strike", strike)))


def american(
    *,
    spot: float,
    strike: float,
    rate: float,
    vol: float,
    maturity: float,
    right: Right = "call",
    dividend: float = 0,
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price a call or a put that may be exercised at any time: on a given tree, at any step.

    `help(trilattice.pricing)` describes the other keywords.

    >>> put = american(spot=100, strike=100, rate=0.05, vol=0.2, maturity=1, right="put")
    >>> round(put.value, 2)
    6.09
    """
    contract = Contract.checked(spot, rate, dividend, vol, maturity, right, depth, tolerance)
    found = _at_any_time(contract, contract.amount("strike", strike))
    return contract.quote(found, least=contract.payoff(contract.spot, float(strike)))


def at_expiry(contract: Contract, strike: float) -> UnitPrice:
    """Price the European option."""
    payoff = contract.is_call, strike
    if contract.is_deterministic:
        final = forward(contract, contract.maturity)
        return deterministic(contract, contract.discount * contract.payoff(final, strike))
    if contract.depth:
        return UnitPrice(contract.tree(contract.depth).european(payoff), depth=contract.depth)
    return limit.extrapolate(
        contract,
        lambda depth: native.Tree.gliding(contract.market, depth).european(payoff),
        limit.first_depth(contract),
        limit.SECOND_ORDER,
    )


def _at_any_time(contract: Contract, strike: float) -> UnitPrice:
    payoff = contract.is_call, strike
    if contract.is_deterministic:
        return deterministic(contract, best_exercise(contract, strike, partial(forward, contract)))
    if contract.depth:
        return UnitPrice(contract.tree(contract.depth).american(payoff), depth=contract.depth)
    gained, lost = contract.dividend, contract.rate
    if not contract.is_call:
        gained, lost = lost, gained
    if gained <= min(0, lost):
        # Early exercise never pays here.
        return at_expiry(contract, strike)
    if gained > 0 and limit.drift_depth(contract) < _STRONG_DRIFT:
        return limit.extrapolate(
            contract,
            lambda nodes: native.american_by_boundary(contract.market, payoff, nodes),
            2,
            _BOUNDARY,
            _MOST_NODES,
        )._replace(depth=0)

    # Against a strong drift, exercise is settled within a short time. Steps must resolve that,
    # unless it is worth too little to matter or is too short to afford.
    first, needed = 8 * limit.first_depth(contract), 4 * limit.drift_depth(contract)
    unresolved = overshoot(contract) if needed > 4 * first else 0.0
    if not unresolved or (
        unresolved > contract.tolerance / 2 and needed * limit.SPAN <= _DEEPEST_AMERICAN
    ):
        first, unresolved = max(first, math.ceil(needed)), 0.0
    # Just short of the exercise boundary, all trees may exercise at once where a short wait is
    # better. That loses a small part of what exercise earns in a step.
    earnings = abs(contract.rate * strike - contract.dividend) * contract.maturity
    found = limit.extrapolate(
        contract._replace(tolerance=contract.tolerance / (2 if unresolved else 1)),
        lambda depth: native.Tree.gliding(contract.market, depth).american(payoff),
        first,
        limit.WANDERING,
        _DEEPEST_AMERICAN,
        unseen=earnings if contract.payoff(1, strike) else 0,
    )
    return found._replace(error=found.error + unresolved)


def overshoot(contract: Contract) -> float:
    """Bound the worth of how far the price ever gets against a drift that dwarfs its vol."""
    return contract.scale * contract.vol**2 / abs(contract.carry)
