"""Calls and puts with no volatility or no time."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Mapping, Sequence

from ..common.contract import Contract
from ..common.market import SAME_DATE, Period, split


def along_forward(
    contract: Contract,
    strike: float,
    dates: Sequence[float],
    dividends: Mapping[float, float],
    *,
    between: bool,
) -> float:
    """Return the worth of exercise on the best of `dates`, which ascend, or at any time `between`
    the first and the last of them. With no dates, exercise is at expiry."""
    slack = 2 * SAME_DATE * contract.maturity
    waiting, unpaid = deque(dates), deque(dividends.items())
    price, discount = 1.0, 1.0
    best = contract.payoff(price, strike) if dates and dates[0] <= slack else 0.0
    for start, period in split(contract.periods, [*dates, *dividends]):
        length, carry = period.end - start, period.rate - period.dividend
        waits = []
        if between and dates[0] - slack <= start and period.end <= dates[-1] + slack:
            waits = _best_waits(contract, period, start, price, strike)
        while waiting and waiting[0] <= period.end + slack:
            waits += [length] if waiting.popleft() >= period.end - slack else []
        for wait in waits:
            paid = contract.payoff(price * math.exp(carry * wait), strike)
            best = max(best, discount * math.exp(-period.rate * wait) * paid)
        price *= math.exp(carry * length)
        discount *= math.exp(-period.rate * length)
        while unpaid and unpaid[0][0] <= period.end + slack:
            price = max(0.0, price - unpaid.popleft()[1])
    at_expiry = discount * contract.payoff(price, strike)
    return best if dates and dates[-1] < contract.maturity else max(best, at_expiry)


def _best_waits(
    contract: Contract, period: Period, start: float, price: float, strike: float
) -> list[float]:
    """Return the waits from `start` that may be best: to either end of the period, or to where
    interest and dividends balance. A given tree allows only the steps next to those."""
    times = [start, period.end]
    interest, dividends = period.rate * strike, period.dividend * price
    if interest * dividends > 0 and period.rate != period.dividend:
        wait = math.log(interest / dividends) / (period.rate - period.dividend)
        times.append(min(start + max(wait, 0.0), period.end))
    if contract.depth and contract.maturity:
        dt = contract.maturity / contract.depth
        times = [dt * nearest(time / dt) for time in times for nearest in (math.floor, math.ceil)]
    slack = SAME_DATE * contract.maturity
    return [time - start for time in times if start - slack <= time <= period.end + slack]
