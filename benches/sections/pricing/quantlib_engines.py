"""QuantLib's market, and the search for its quickest engine at a given error."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import QuantLib as ql

#: For each name, what makes the engine from a setting, and the settings from cheap to dear.
Engines = dict[str, tuple[Callable[[Any], object], Iterable[Any]]]

ERROR = 1e-4
TODAY = ql.Date(1, 1, 2030)
ql.Settings.instance().evaluationDate = TODAY


def process(terms: dict[str, Any], years: float = 1) -> object:
    """Return the market, with time rescaled so that the option's year lasts `years` of 360 days."""

    def flat(rate: float) -> object:
        return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate / years, ql.Actual360()))

    vol = terms["vol"] / math.sqrt(years)
    surface = ql.BlackConstantVol(TODAY, ql.NullCalendar(), vol, ql.Actual360())
    spot = ql.QuoteHandle(ql.SimpleQuote(terms["spot"]))
    return ql.BlackScholesMertonProcess(
        spot, flat(0), flat(terms["rate"]), ql.BlackVolTermStructureHandle(surface)
    )


def priced(option: Any, make: Callable[[Any], object], setting: Any) -> float:
    """Return the price from a new engine, so that nothing is cached."""
    option.setPricingEngine(make(setting))
    return float(option.NPV())


def quickest(
    option: Any, truth: float, engines: Engines, in_a_row: int = 1
) -> tuple[str, Callable[[], float]]:
    """Return the name and a run of the engine and setting that reach `ERROR` soonest, as the first
    of so many settings `in_a_row` that do.

    An error can drop a hundredfold from one setting to the next, so only time rules an engine out.
    """
    best, limit = None, 60.0
    for name, (make, settings) in engines.items():
        within: list[tuple[Any, float]] = []
        for setting in settings:
            began = time.perf_counter()
            error = abs(priced(option, make, setting) - truth)
            seconds = time.perf_counter() - began
            if seconds > limit and not within:
                break
            within = [*within, (setting, seconds)] if error <= ERROR else []
            if len(within) == in_a_row:
                first, limit = within[0]
                best = f"QuantLib {name} {first:,}", partial(priced, option, make, first)
                break
    if best is None:
        raise SystemExit("no QuantLib engine reached the error")
    return best
