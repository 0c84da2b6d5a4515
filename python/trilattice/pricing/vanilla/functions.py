"""The public functions, and the checks of their own keywords."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice
from typing import Any

from ..._arguments import integer, shown
from ..common.checks import MAX_FIXINGS, listed, not_negative
from ..common.contract import Contract, Right
from ..common.market import SAME_DATE
from ..common.schedule import equally_spaced, on_steps
from ..curve import Curve
from ..price import Price
from .options import Vanilla

MAX_DIVIDENDS = 400


def european(
    *,
    spot: float,
    strike: float,
    rate: float | Curve,
    vol: float | Curve,
    maturity: float,
    right: Right = "call",
    dividend: float | Curve = 0,
    cash_dividends: Iterable[tuple[float, float]] = (),
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price a call or a put that is exercised at expiry.

    At each `(time, amount)` of `cash_dividends` the price drops by the amount, to 0 at the least.
    `help(trilattice.pricing)` describes the other keywords.

    >>> round(european(spot=100, strike=100, rate=0.05, vol=0.2, maturity=1).value, 4)
    10.4506
    """
    market = spot, rate, dividend, vol, maturity
    contract = Contract.checked(*market, right, depth, tolerance, takes_curves=True)
    return contract.quote(_option(contract, strike, [], cash_dividends).price())


def american(
    *,
    spot: float,
    strike: float,
    rate: float | Curve,
    vol: float | Curve,
    maturity: float,
    right: Right = "call",
    dividend: float | Curve = 0,
    cash_dividends: Iterable[tuple[float, float]] = (),
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price a call or a put that may be exercised at any time: on a given tree, at any step.

    `cash_dividends` are as in `european`, and the holder may exercise just before one.
    `help(trilattice.pricing)` describes the other keywords.

    >>> put = american(spot=100, strike=100, rate=0.05, vol=0.2, maturity=1, right="put")
    >>> round(put.value, 4)
    6.0904
    """
    market = spot, rate, dividend, vol, maturity
    contract = Contract.checked(*market, right, depth, tolerance, takes_curves=True)
    found = _option(contract, strike, None, cash_dividends).price()
    return contract.quote(
        found, least=contract.payoff(contract.spot, not_negative("strike", strike))
    )


def bermudan(
    *,
    spot: float,
    strike: float,
    dates: int | Iterable[float],
    rate: float | Curve,
    vol: float | Curve,
    maturity: float,
    right: Right = "call",
    dividend: float | Curve = 0,
    cash_dividends: Iterable[tuple[float, float]] = (),
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price a call or a put that may be exercised on `dates`, and at expiry.

    `dates` is a number of equally spaced dates from `maturity / dates` on, or their times.
    `cash_dividends` are as in `european`; on the date of one, exercise comes just before it.
    `help(trilattice.pricing)` describes the other keywords.

    >>> terms = dict(spot=100, strike=100, rate=0.05, vol=0.2, maturity=1, right="put")
    >>> round(bermudan(**terms, dates=4).value, 4)
    5.9566
    """
    market = spot, rate, dividend, vol, maturity
    contract = Contract.checked(*market, right, depth, tolerance, takes_curves=True)
    return contract.quote(
        _option(contract, strike, _dates(contract, dates), cash_dividends).price()
    )


def _option(contract: Contract, strike: Any, dates: list[float] | None, dividends: Any) -> Vanilla:
    return Vanilla(
        contract, contract.amount("strike", strike), dates, _dividends(contract, dividends)
    )


def _dates(contract: Contract, dates: Any) -> list[float]:
    """Return the times of exercise, which ascend and end at expiry."""
    maturity = contract.maturity
    if not isinstance(dates, Iterable) or getattr(dates, "shape", None) == ():
        count = integer("dates", dates, 1, MAX_FIXINGS)
        if contract.depth and contract.depth % count:
            raise ValueError(
                f"depth must be a multiple of {count}, so that the dates fall on steps,"
                f" not {contract.depth}"
            )
        return [*equally_spaced(contract, count), maturity]
    times = sorted({not_negative("dates", time) for time in listed("dates", dates, "times")})
    if not times:
        raise ValueError("dates must not be empty")
    if times[-1] > maturity * (1 + SAME_DATE):
        raise ValueError(f"dates must be at most maturity ({maturity:g}), not {times[-1]:g}")
    if contract.depth:
        on_steps(contract, contract.depth, "dates", times)
    return [*(time for time in times if time < maturity), maturity]


def _dividends(contract: Contract, dividends: Any) -> dict[float, float]:
    """Return the amount that is paid at each time until expiry, by ascending time."""
    name, paid = "cash_dividends", defaultdict[float, float](float)
    for pair in listed(name, dividends, "(time, amount) pairs"):
        try:
            time, amount = islice(pair, 3)
        except (TypeError, ValueError):
            raise TypeError(f"{name} must be (time, amount) pairs, not {shown(pair)}") from None
        time, amount = not_negative(name, time), contract.amount(name, amount)
        if not time:
            raise ValueError(f"{name} must come after time 0: take one due now off the spot")
        if amount and time <= contract.maturity * (1 + SAME_DATE):
            paid[min(time, contract.maturity)] += amount
    if len(paid) > MAX_DIVIDENDS:
        raise ValueError(f"{name} must hold at most {MAX_DIVIDENDS} dates until expiry")
    if contract.depth:
        on_steps(contract, contract.depth, name, list(paid))
    return dict(sorted(paid.items()))
