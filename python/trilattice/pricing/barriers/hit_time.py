"""When a price with negligible volatility leaves a corridor."""

from __future__ import annotations

import math

from ..common.contract import Contract
from ..common.market import split


def hit_times(
    contract: Contract, corridor: tuple[float, float], fixings: int | None
) -> set[float | None]:
    """Return the earliest and latest time of a hit that the volatility allows. None is never."""
    if (
        min(period.vol for period in contract.periods) < contract.vol / 2
        and not contract.is_deterministic
    ):
        raise ValueError(
            "vol is a Curve that is too low beside the drift in some period: a barrier that is"
            " always watched does not support that"
        )
    lower, upper = (math.log(price) if price else -math.inf for price in corridor)
    margin = 12 * contract.deviation
    times = {_first_exit(contract, lower + by, upper - by, fixings) for by in (-margin, margin)}
    if None in times and len(times) > 1:
        times.add(contract.maturity)
    return times


def _first_exit(
    contract: Contract, lower: float, upper: float, fixings: int | None
) -> float | None:
    """Return when the log forward is first seen at or past `lower` or `upper`, if ever."""
    count, maturity = fixings or contract.depth, contract.maturity
    if not maturity or not fixings:
        if not lower < 0 < upper:
            return 0.0
        if not maturity:
            return None
    log = 0.0
    for start, period in split(contract.periods, []):
        carry = period.rate - period.dividend
        times = [start]
        if carry and math.isfinite(ahead := upper if carry > 0 else lower):
            times.append(start + max(0.0, (ahead - log) / carry))
        for time in times:
            if count:
                time = max(1, math.ceil(time / maturity * count - 1e-9)) / count * maturity
            seen, slack = log + carry * (time - start), 1e-9 * abs(carry) * maturity / (count or 1)
            if time <= period.end and not lower + slack < seen < upper - slack:
                return time
        log += carry * (period.end - start)
    return None
