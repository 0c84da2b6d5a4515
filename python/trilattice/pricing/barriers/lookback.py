"""Lookback options."""

from __future__ import annotations

from ..._native import pricing as native
from ..common import limit
from ..common.checks import checked_fixings
from ..common.contract import Contract, Right
from ..common.deterministic import deterministic, forward
from ..common.unit_price import UnitPrice
from ..price import Price
from ..vanilla.options import at_expiry, overshoot


def lookback(
    *,
    spot: float,
    rate: float,
    vol: float,
    maturity: float,
    strike: float | None = None,
    right: Right = "call",
    dividend: float = 0,
    fixings: int | None = None,
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price an option on the highest or the lowest price, the spot included.

    With a `strike`, a call is on the highest price and a put on the lowest. Without one, a call
    buys at the lowest price and a put sells at the highest. With `fixings`, only the spot and
    that many dates count, from `maturity / fixings` to expiry. `help(trilattice.pricing)`
    describes the other keywords.

    >>> round(lookback(spot=100, rate=0.05, vol=0.3, maturity=1).value, 4)
    23.7884
    """
    contract = Contract.checked(spot, rate, dividend, vol, maturity, right, depth, tolerance)
    fixings = checked_fixings(fixings, contract.depth)
    if strike is None:
        is_up, record = not contract.is_call, 1.0
        against = forward(contract, contract.maturity)
    else:
        # An extremum that starts from the strike pays the same, and needs no cut-off at 0.
        against = contract.amount("strike", strike)
        is_up = contract.is_call
        record = max(against, 1.0) if is_up else min(against, 1.0)
    found = _extremum(contract, is_up, record, fixings)
    against *= contract.discount
    value = found.value - against if is_up else against - found.value
    return contract.quote(found._replace(value=value), against)


def _extremum(contract: Contract, is_up: bool, record: float, fixings: int | None) -> UnitPrice:
    """Price the payment at expiry of the extremum of `record` and the prices to come."""

    def on(tree: native.Tree, depth: int) -> float:
        return tree.extremum(is_up, record, fixings and depth // fixings)

    if contract.is_deterministic:
        ends = record, forward(contract, contract.maturity)
        return deterministic(contract, contract.discount * (max(ends) if is_up else min(ends)))
    if contract.depth:
        return UnitPrice(on(contract.tree(contract.depth), contract.depth), depth=contract.depth)
    first = limit.first_level_depth(contract, fixings)
    if first is None:
        # The drift is so strong that the extremum is all but at one end of the path.
        beyond = at_expiry(contract._replace(is_call=is_up), record)
        value = contract.discount * record + (beyond.value if is_up else -beyond.value)
        return UnitPrice(value, beyond.error + overshoot(contract), beyond.depth)
    return limit.extrapolate(
        contract,
        lambda depth: on(native.Tree.level(contract.market, depth), depth),
        first,
        limit.FIRST_ORDER,
    )
