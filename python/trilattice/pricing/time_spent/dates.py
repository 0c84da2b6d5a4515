"""The dates on which the price is observed. Each stands for an equal share of the maturity."""

from __future__ import annotations

import math

from ..common.contract import Contract

#: A log price this close to a barrier is on it, as in the core.
TOUCH = 1e-13


def observed(contract: Contract, fixings: int | None) -> list[float] | None:
    """Return the dates as shares of the maturity, or None if the price is watched all the time."""
    if fixings:
        return [date / fixings for date in range(1, fixings + 1)]
    if contract.depth:
        return [date / contract.depth for date in range(contract.depth + 1)]
    return None


def whole_dates(count: float) -> int:
    """Return the fewest dates that make up `count`, give or take rounding, and at least one."""
    return max(1, math.ceil(count * (1 - 1e-12)))


def share_at_least(level: float, move: float, dates: list[float] | None) -> float:
    """Return the share of time that a straight line from 0 to `move` is at or over `level`."""
    if dates:
        return sum(move * date >= level - TOUCH for date in dates) / len(dates)
    if not move:
        return float(level <= TOUCH)
    crossing = min(max(level / move, 0.0), 1.0)
    return 1 - crossing if move > 0 else crossing


def log_price(amount: float) -> float:
    """Return the logarithm of an amount, which may be 0."""
    return math.log(amount) if amount else -math.inf
