"""The rate, the dividend yield and the volatility until expiry, as constants or as curves."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ..._arguments import real
from ..curve import Curve
from .checks import not_negative

# From here on, a number was surely meant as a percentage.
PERCENT_VOL, _PERCENT_RATE = 5, 2
# These keep every price on every tree far inside the range of a float.
MAX_DEVIATION, _MAX_GROWTH = 5, 20
_IN_YEARS = "the unit of maturity is the year"
#: Dates this close, as a share of the maturity, differ only by rounding.
SAME_DATE = 1e-11


class Period(NamedTuple):
    """A market that holds from the end of the period before, or from 0, until `end`."""

    rate: float
    dividend: float
    vol: float
    end: float


def checked_periods(
    rate: Any, dividend: Any, vol: Any, maturity: float, takes_curves: bool
) -> tuple[Period, ...]:
    """Return the fewest periods of constant market, or raise an error that names the argument."""
    if not (isinstance(rate, Curve) or isinstance(dividend, Curve) or isinstance(vol, Curve)):
        periods = [_checked_period(rate, dividend, vol, maturity, maturity)]
    else:
        given = {"rate": rate, "dividend": dividend, "vol": vol}
        periods = _periods_of_curves(given, maturity, takes_curves)
    if mean_market(periods)[2] * math.sqrt(maturity) > MAX_DEVIATION:
        raise ValueError(f"vol × √maturity must be at most {MAX_DEVIATION}; {_IN_YEARS}")
    return tuple(periods)


def _checked_period(rate: Any, dividend: Any, vol: Any, end: float, maturity: float) -> Period:
    vol = _fraction("vol", not_negative("vol", vol), PERCENT_VOL)
    return Period(_rate("rate", rate, maturity), _rate("dividend", dividend, maturity), vol, end)


def _periods_of_curves(given: dict[str, Any], maturity: float, takes_curves: bool) -> list[Period]:
    changes: set[float] = set()
    for name, value in given.items():
        if isinstance(value, Curve):
            _check_curve(name, value, maturity, takes_curves)
            changes.update(time for time in value.times if time < maturity * (1 - SAME_DATE))
    periods: list[Period] = []
    for end in [*sorted(changes), maturity]:
        # Just short of the end, in case a curve changes there but for rounding.
        time = end if end < maturity else end * (1 - SAME_DATE)
        rate, dividend, vol = (v.until(time) if isinstance(v, Curve) else v for v in given.values())
        period = _checked_period(rate, dividend, vol, end, maturity)
        if periods and periods[-1][:3] == period[:3]:
            periods.pop()
        periods.append(period)
    return periods


def integral(periods: Sequence[Period], of: Callable[[Period], float], time: float) -> float:
    """Integrate a function of the market from 0 to `time`."""
    if len(periods) == 1:
        return of(periods[0]) * time
    total = start = 0.0
    for period in periods:
        total += of(period) * (min(period.end, time) - start)
        if (start := period.end) >= time:
            break
    return total


def split(periods: Sequence[Period], times: Iterable[float]) -> Iterator[tuple[float, Period]]:
    """Yield each period with its start, cut at `times` too, but never by mere rounding."""
    maturity = periods[-1].end
    slack, start, index = SAME_DATE * maturity, 0.0, 0
    for end in sorted({*times, *(period.end for period in periods)}):
        if end == maturity or start + slack < end < maturity - slack:
            while periods[index].end < (start + end) / 2:
                index += 1
            yield start, Period(*periods[index][:3], end)
            start = end


def mean_market(periods: Sequence[Period]) -> tuple[float, float, float, float]:
    """Return the constant market with the same law at expiry, and the maturity."""
    if len(periods) == 1:
        return periods[0]
    maturity = periods[-1].end
    return (
        integral(periods, lambda period: period.rate, maturity) / maturity,
        integral(periods, lambda period: period.dividend, maturity) / maturity,
        math.sqrt(integral(periods, lambda period: period.vol**2, maturity) / maturity),
        maturity,
    )


def _check_curve(name: str, curve: Curve, maturity: float, takes_curves: bool) -> None:
    if not takes_curves:
        raise TypeError(
            f"{name} must be a number here: only european, american, bermudan, barrier and"
            " double_barrier take a Curve"
        )
    if curve.times[-1] < maturity * (1 - SAME_DATE):
        raise ValueError(
            f"{name} is a Curve that ends at {curve.times[-1]:g}, before maturity ({maturity:g})"
        )


def _fraction(name: str, number: float, limit: float) -> float:
    if abs(number) >= limit:
        raise ValueError(
            f"{name} must be under {limit} in size, not {number:g}: its unit is a fraction per"
            f" year, not a percentage, so {number:g}% is {number / 100:g}"
        )
    return number


def _rate(name: str, value: Any, maturity: float) -> float:
    rate = _fraction(name, real(name, value), _PERCENT_RATE)
    if abs(rate) * maturity > _MAX_GROWTH:
        raise ValueError(f"{name} × maturity must be at most {_MAX_GROWTH} in size; {_IN_YEARS}")
    return rate
