"""Any payoff of the time spent at each price."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from ..._arguments import integer, shown
from ..._memory import available_memory
from ..._native import time_spent as kernels
from ..._progress import progress_bar
from ..common.checks import is_american
from ..common.contract import Contract, Exercise, Right
from ..common.unit_price import UnitPrice
from ..price import Price

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ..._arrays import Floats, Integers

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
    exercise: Exercise = "european",
    tolerance: float | None = None,
    workers: int | None = None,
    progress: bool | None = None,
) -> Price:
    """Price `payoff(counts, prices, final_price)` at expiry, exactly, over every class of paths.

    Each row of `counts` says on how many of the `depth + 1` dates a path is at each of `prices`,
    which ascend. `payoff` returns one amount for each row, so `right` has no effect. `workers` and
    `progress` are as in `Walk.expect`, and `help(trilattice.pricing)` describes the other keywords.

    With American `exercise` the holder takes the payoff on any one date, the start included. It
    then sees the dates so far, and the price on that date. This runs on one core.

    >>> def accrual(counts, prices, final_price):
    ...     return counts[:, (prices > 90) & (prices < 110)].sum(axis=1) / 13
    >>> note = occupation(payoff=accrual, spot=100, rate=0.05, vol=0.2, maturity=1, depth=12)
    >>> round(note.value, 4)
    0.6349
    """
    import numpy as np

    from ...walk import Walk
    from ...walk.functional import evaluate

    if not callable(payoff):
        raise TypeError(
            f"payoff must be a function of (counts, prices, final_price), not {shown(payoff)}"
        )
    depth = integer("depth", depth, 1, MAX_OCCUPATION_DEPTH)
    contract = Contract.checked(spot, rate, dividend, vol, maturity, right, depth, tolerance)
    early = is_american(exercise)
    if early and workers is not None and integer("workers", workers, 1) > 1:
        raise ValueError(f"workers must be 1 with American exercise, not {workers}")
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

    if early:
        value = _at_best_date(contract, depth, (down, up), paid, progress)
    else:
        mean = Walk(depth, up, down).expect(paid, workers=workers, progress=progress)
        value = contract.discount * mean
    # Gains and losses can cancel up to the smaller of the two.
    most = max(1.0, contract.discount) if early else contract.discount
    cancelled = 2 * most * float(min(-extremes[0], extremes[1])) / contract.spot
    return contract.quote(UnitPrice(value / contract.spot, depth=depth), cancelled, least=-math.inf)


def _at_best_date(
    contract: Contract,
    depth: int,
    chances: tuple[float, float],
    paid: Callable[[Integers, Integers, int], Floats],
    progress: bool | None,
) -> float:
    """Return the worth, in money, of being `paid` on the best date."""
    import numpy as np

    (down, up), discount = chances, math.exp(-contract.rate * contract.maturity / depth)
    weights = discount * down, discount * max(1 - down - up, 0.0), discount * up
    # The rest is for the values of the classes, and for the payoff's own arrays.
    budget = available_memory() // 2
    with progress_bar(None, "classes", progress) as advance:

        def counted(counts: Integers, lowest: int, end: int) -> Floats:
            advance(len(counts))
            return paid(counts, np.arange(lowest, lowest + counts.shape[1]), end)

        return kernels.american_occupation(weights, depth, counted, budget)
