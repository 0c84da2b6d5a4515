"""Asian options with no volatility or no time."""

from __future__ import annotations

import math
from itertools import accumulate

from ..common.contract import Contract
from ..common.deterministic import best_exercise, deterministic, forward
from ..common.unit_price import UnitPrice
from .average import Average


def along_forward(
    contract: Contract, average: Average, strike: float | None, early: bool
) -> UnitPrice:
    """Price the option if the underlying follows its forward."""
    count = average.fixings
    if contract.depth:
        count = average.on_tree(contract.depth).fixings
    if count is None:
        return deterministic(contract, _continuous(contract, average, strike, early))
    return deterministic(contract, _discrete(contract, average, strike, early, count))


def _excess(contract: Contract, strike: float | None, mean: float, time: float) -> float:
    """Return what a call pays at `time` on this average, or if negative what a put pays."""
    return forward(contract, time) - mean if strike is None else mean - strike


def _continuous(contract: Contract, average: Average, strike: float | None, early: bool) -> float:
    start = average.start * contract.maturity

    def so_far(time: float) -> float:
        growth = contract.carry * (time - start)
        if average.is_geometric or not growth:
            return forward(contract, (start + time) / 2)
        return forward(contract, start) * math.expm1(growth) / growth

    def excess(time: float) -> float:
        return _excess(contract, strike, so_far(time), time)

    if early:
        return best_exercise(contract, 0.0, excess, start)
    return contract.discount * contract.payoff(excess(contract.maturity), 0.0)


def _discrete(
    contract: Contract, average: Average, strike: float | None, early: bool, count: int
) -> float:
    maturity, start = contract.maturity, average.start
    times = [maturity * (start + (1 - start) * i / max(count - 1, 1)) for i in range(count)]
    terms = (contract.carry * t if average.is_geometric else forward(contract, t) for t in times)
    sums = accumulate(terms, initial=average.past_sum)
    step = maturity / contract.depth if contract.depth else 0.0
    # Each average stands from its fixing until just before the next.
    spans = zip([0.0, *times], [*(time - step for time in times), maturity], strict=True)
    best = paid = 0.0
    for fixed, (total, span) in enumerate(zip(sums, spans, strict=True), average.past_count):
        if fixed == average.past_count and not (fixed and start):
            continue
        mean = math.exp(total / fixed) if average.is_geometric else total / fixed
        for time in (*_turning_times(contract, strike, mean, span), *span):
            paid = contract.payoff(_excess(contract, strike, mean, time), 0.0)
            best = max(best, paid * math.exp(-contract.rate * time))
    return best if early else contract.discount * paid


def _turning_times(
    contract: Contract, strike: float | None, mean: float, span: tuple[float, float]
) -> list[float]:
    """Return the times inside `span` at which exercise may be worth more than at its ends."""
    if strike is not None or not contract.carry or contract.rate * contract.dividend <= 0:
        return []
    # There the dividend on the price equals the interest on the average.
    times = [(math.log(mean) + math.log(contract.rate / contract.dividend)) / contract.carry]
    if contract.depth and span[0] < times[0] < span[1]:
        step = contract.maturity / contract.depth
        times = [step * near(times[0] / step) for near in (math.floor, math.ceil)]
    return [time for time in times if span[0] < time < span[1]]
