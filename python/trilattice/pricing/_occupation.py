"""Any payoff of the time spent at each price."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from .._arguments import integer, shown
from .common.contract import Contract, Right
from .common.unit_price import UnitPrice
from .price import Price

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ..walk.law import Floats, Integers

Payoff: TypeAlias = Callable[["Integers", "Floats", float], "ArrayLike"]

# That is 8.8e12 classes: some days on a large machine.
MAX_OCCUPATION_DEPTH = 40


def occupation(
    *,
    payoff: Payoff,
    spot: float,
    rate: float,
    vol: float,
    maturity: float,
    depth: int,
    right: Right = "call",
    dividend: float = 0,
    tolerance: float | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Price:
    """Price `payoff(counts, prices, final_price)` at expiry, exactly, over every class of paths.

    Each row of `counts` says on how many of the `depth + 1` dates a path is at each of `prices`,
    which ascend. `payoff` returns one amount for each row, so `right` has no effect. `workers` and
    `progress` are as in `Walk.expect`, and `help(trilattice.pricing)` describes the other keywords.

    >>> def accrual(counts, prices, final_price):
    ...     return counts[:, (prices > 90) & (prices < 110)].sum(axis=1) / 13
    >>> note = occupation(payoff=accrual, spot=100, rate=0.05, vol=0.2, maturity=1, depth=12)
    >>> round(note.value, 4)
    0.6349
    """
    import numpy as np

    from ..walk import Walk
    from ..walk.functional import evaluate

    if not callable(payoff):
        raise TypeError(
            f"payoff must be a function of (counts, prices, final_price), not {shown(payoff)}"
        )
    depth = integer("depth", depth, 1, MAX_OCCUPATION_DEPTH)
    contract = Contract.checked(spot, rate, dividend, vol, maturity, right, depth, tolerance)
    if contract.is_deterministic:
        spacing = abs(contract.carry) * contract.maturity / depth
        up, down = (float(spacing > 0 and sign * contract.carry > 0) for sign in (1, -1))
    else:
        tree = contract.tree(depth)
        spacing, (up, down) = tree.spacing(), tree.up_and_down()
    extremes, lock = [0.0, 0.0], threading.Lock()

    def paid(counts: Integers, levels: Integers, end: int) -> Floats:
        prices = contract.spot * np.exp(spacing * levels)
        returned = payoff(counts, prices, float(prices[end - levels[0]]))
        window = range(levels[0], levels[-1] + 1)
        amounts = evaluate(lambda *_: returned, counts, window, end, "payoff")
        with lock:
            extremes[:] = amounts.min(initial=extremes[0]), amounts.max(initial=extremes[1])
        return amounts

    expected = Walk(depth, up, down).expect(paid, workers=workers, progress=progress)
    unit = contract.discount / contract.spot
    # Gains and losses can cancel up to the smaller of the two.
    cancelled = 2 * float(min(-extremes[0], extremes[1]))
    return contract.quote(
        UnitPrice(unit * expected, depth=depth), unit * cancelled, least=-math.inf
    )
