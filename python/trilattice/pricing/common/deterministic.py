"""Prices with no volatility or no time, when the underlying follows its forward."""

from __future__ import annotations

import math
from collections.abc import Callable

from .contract import Contract
from .market import integral
from .unit_price import UnitPrice


def deterministic(contract: Contract, value: float) -> UnitPrice:
    """Return `value`, allowing for any volatility that was too small for a tree."""
    return UnitPrice(value, 4 * contract.deviation * contract.scale)


def forward(contract: Contract, time: float) -> float:
    """Return the forward price for `time`."""
    return math.exp(integral(contract.periods, lambda period: period.rate - period.dividend, time))


def discount(contract: Contract, time: float) -> float:
    """Return what 1 at `time` is worth now."""
    return math.exp(-integral(contract.periods, lambda period: period.rate, time))


def best_exercise(
    contract: Contract, strike: float, amount_at: Callable[[float], float], early: float = 0.0
) -> float:
    """Return the worth of the option on `amount_at(time)`, at the best time from `early` on.

    A tree allows its steps only. Otherwise the search closes in on the best of a grid of times.
    """

    def worth(time: float) -> float:
        return math.exp(-contract.rate * time) * contract.payoff(amount_at(time), strike)

    steps, rounds = (contract.depth, 1) if contract.depth else (256, 4)
    late = contract.maturity
    for _ in range(rounds):
        gap = (late - early) / steps
        best = max((early + step * gap for step in range(steps + 1)), key=worth)
        early, late = max(early, best - gap), min(late, best + gap)
    return worth(best)
