"""Asian options with no volatility or no time."""

from __future__ import annotations

import math
from itertools import accumulate

from ..common.contract import Contract
from ..common.deterministic import best_exercise, deterministic, forward
from ..common.unit_price import UnitPrice
from .average import Average


def along_forward(contract: Contract, average: Average, strike: float, early: bool) -> UnitPrice:
    """Price the option if the underlying follows its forward."""
    count = average.fixings
    if contract.depth:
        count = average.on_tree(contract.depth).fixings
    if count is None:
        return deterministic(contract, _continuous(contract, average, strike, early))
    return deterministic(contract, _discrete(contract, average, strike, early, count))


def _continuous(contract: Contract, average: Average, strike: float, early: bool) -> float:
    start = average.start * contract.maturity

    def so_far(time: float) -> float:
        growth = contract.carry * (time - start)
        if average.is_geometric or not growth:
            return forward(contract, (start + time) / 2)
        return forward(contract, start) * math.expm1(growth) / growth

    if early:
        return best_exercise(contract, strike, so_far, start)
    return contract.discount * contract.payoff(so_far(contract.maturity), strike)


def _discrete(
    contract: Contract, average: Average, strike: float, early: bool, count: int
) -> float:
    maturity, start = contract.maturity, average.start
    times = [maturity * (start + (1 - start) * i / max(count - 1, 1)) for i in range(count)]
    terms = (contract.carry * t if average.is_geometric else forward(contract, t) for t in times)
    sums = accumulate(terms, initial=average.past_sum)
    step = maturity / contract.depth if contract.depth else 0.0
    # Each average stands from its fixing until just before the next, and is best taken at one end.
    spans = zip([0.0, *times], [*(time - step for time in times), maturity], strict=True)
    best = paid = 0.0
    for fixed, (total, span) in enumerate(zip(sums, spans, strict=True), average.past_count):
        if fixed == average.past_count and not (fixed and start):
            continue
        mean = math.exp(total / fixed) if average.is_geometric else total / fixed
        paid = contract.payoff(mean, strike)
        best = max(best, *(paid * math.exp(-contract.rate * time) for time in span))
    return best if early else contract.discount * paid
