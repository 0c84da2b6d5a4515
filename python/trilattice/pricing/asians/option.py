"""Asian options."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Literal

from ..._arguments import choice
from ..common.contract import Contract, Right
from ..common.unit_price import UnitPrice
from ..price import Price
from .average import Average
from .deterministic import along_forward
from .in_the_limit import in_the_limit
from .on_tree import on_tree


def asian(
    *,
    spot: float,
    strike: float | None,
    rate: float,
    vol: float,
    maturity: float,
    right: Right = "call",
    dividend: float = 0,
    fixings: int | None = None,
    first_fixing: float | None = None,
    past: Iterable[float] = (),
    average: Literal["arithmetic", "geometric"] = "arithmetic",
    exercise: Literal["european", "american"] = "european",
    method: Literal["auto", "exact", "bracket"] = "auto",
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price a call or a put on the average price.

    The average takes the prices in `past`, and `fixings` more on equally spaced dates from
    `first_fixing` (by default `maturity / fixings`) to expiry. Without `fixings` it takes the
    start and every step of a given tree, or else is continuous. American exercise pays on the
    average so far, at any time once a price is fixed. With `strike=None` the average is the strike:
    a call buys at it, and a put sells at it.

    On a given tree, `method="exact"` joins the two halves of the tree, `"bracket"` finds bounds
    at most `tolerance` apart, and `"auto"` takes the cheaper. `help(trilattice.pricing)`
    describes the other keywords.

    >>> terms = dict(spot=100, strike=100, rate=0.05, vol=0.2, maturity=1)
    >>> round(asian(**terms, depth=20).value, 10)
    5.7273819741
    >>> round(asian(**terms, fixings=12).value, 4)
    6.156
    """
    contract = Contract.checked(spot, rate, dividend, vol, maturity, right, depth, tolerance)
    if strike is not None:
        strike = contract.amount("strike", strike)
    is_geometric = choice("average", average, ("arithmetic", "geometric")) == "geometric"
    early = choice("exercise", exercise, ("european", "american")) == "american"
    mean = Average.checked(contract, is_geometric, fixings, first_fixing, past)
    if choice("method", method, ("auto", "exact", "bracket")) != "auto" and not contract.depth:
        raise ValueError(f"method {method!r} needs depth: only the price on a tree can be sure")

    found = _price(contract, mean, strike, early, method)
    least = _exercised_now(contract, mean, strike) if early else 0.0
    cancelled = contract.cancellation_bound(mean.past_mean if strike is None else strike)
    return contract.quote(found, cancelled, least * contract.spot)


def _price(
    contract: Contract, average: Average, strike: float | None, early: bool, method: str
) -> UnitPrice:
    if contract.is_deterministic:
        return along_forward(contract, average, strike, early)
    if strike is None and not early and not average.past_count:
        return _by_symmetry(contract, average, method)
    if contract.depth:
        return on_tree(contract, average, strike, early, method, average.on_tree(contract.depth))
    return in_the_limit(contract, average, strike, early)


def _by_symmetry(contract: Contract, average: Average, method: str) -> UnitPrice:
    """Price a floating strike as a fixed one (Henderson and Wojakowski, 2002).

    Going back from expiry, prices in units of the last one are a walk with the rate and the
    dividend swapped, also on a tree. So a call is a put on their average, struck at 1.
    """
    depth = contract.depth and contract.depth - average.on_tree(contract.depth).first
    if average.fixings == 1:
        return UnitPrice(0.0)
    wait = math.exp(-contract.dividend * contract.maturity * average.start)
    backward = contract._replace(
        rate=contract.dividend,
        dividend=contract.rate,
        maturity=contract.maturity * (1 - average.start),
        is_call=not contract.is_call,
        depth=depth,
        tolerance=contract.tolerance / wait * (1 - 1e-3),
    )
    found = _price(backward, average._replace(start=0.0), 1.0, False, method)
    return UnitPrice(wait * found.value, wait * found.error, contract.depth or found.depth)


def _exercised_now(contract: Contract, average: Average, strike: float | None) -> float:
    """Return what the average so far pays: nothing, until a price is fixed."""
    count, total = average.past_count, average.past_sum
    if average.start == 0:
        # The spot is the unit of money, so it adds 1, or the logarithm of that.
        count, total = count + 1, total + (0 if average.is_geometric else 1)
    if not count:
        return 0.0
    mean = math.exp(total / count) if average.is_geometric else total / count
    return contract.payoff(1.0, mean) if strike is None else contract.payoff(mean, strike)
