"""Asian options."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Literal

from ..._arguments import choice
from ..common.contract import Contract, Right
from ..price import Price
from .average import Average
from .deterministic import along_forward
from .in_the_limit import in_the_limit
from .on_tree import on_tree


def asian(
    *,
    spot: float,
    strike: float,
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
    average so far, at any time once a price is fixed.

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
    strike = contract.amount("strike", strike)
    is_geometric = choice("average", average, ("arithmetic", "geometric")) == "geometric"
    early = choice("exercise", exercise, ("european", "american")) == "american"
    mean = Average.checked(contract, is_geometric, fixings, first_fixing, past)
    if choice("method", method, ("auto", "exact", "bracket")) != "auto" and not contract.depth:
        raise ValueError(f"method {method!r} needs depth: only the price on a tree can be sure")

    if contract.is_deterministic:
        found = along_forward(contract, mean, strike, early)
    elif contract.depth:
        found = on_tree(contract, mean, strike, early, method, mean.on_tree(contract.depth))
    else:
        found = in_the_limit(contract, mean, strike, early)

    least = _exercised_now(contract, mean, strike) if early else 0.0
    return contract.quote(found, contract.amounts(strike), least * contract.spot)


def _exercised_now(contract: Contract, average: Average, strike: float) -> float:
    """Return what the average so far pays: nothing, until a price is fixed."""
    count, total = average.past_count, average.past_sum
    if average.start == 0:
        # The spot is the unit of money, so it adds 1, or the logarithm of that.
        count, total = count + 1, total + (0 if average.is_geometric else 1)
    if not count:
        return 0.0
    mean = total / count
    return contract.payoff(math.exp(mean) if average.is_geometric else mean, strike)
