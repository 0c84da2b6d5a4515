"""Early exercise

The options are puts with spot = strike = 100, rate 5% and one year to run. The volatility is 20%,
or 30% with the cash dividend of 7 after half a year. The Bermudan has four dates, and the barrier
is up-and-out at 110. Our time includes the estimate of our own error.

- **QdFp** is QuantLib's engine for the same exercise boundary as ours. Its high-precision scheme
  gives more digits than 1e-6. Its accurate scheme is the quicker way to about 1e-5.
- **To 1e-4**, QuantLib is given its cheapest engine and setting that land within 1e-4 of the true
  price, even by luck, found before timing by comparing with that price. It tries finite differences
  with 1, 4 and 16 steps to a point and two schemes, and binomial trees where they apply: those of
  Leisen and Reimer, Joshi, and Cox, Ross and Rubinstein.
- **By luck** is that cheapest setting. A tree's error oscillates, so without the true price you
  could not know it. **Steadily** is the cheapest whose next two settings land there too.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import QuantLib as ql
from harness import Ratio, Result, best_times, check
from trilattice import pricing

from .quantlib_engines import ERROR, TODAY, Engines, priced, process, quickest

PUT: dict[str, Any] = {"spot": 100, "strike": 100, "rate": 0.05, "vol": 0.2, "maturity": 1}
PUT["right"] = "put"
PAYOFF = ql.PlainVanillaPayoff(ql.Option.Put, 100)
ANY_TIME = ql.AmericanExercise(TODAY, TODAY + 360)
SIZES = [round(25 * 1.2**power) | 1 for power in range(40)]
# By Gaussian convolution, and by finite differences with Richardson extrapolation.
BERMUDAN, BARRIER, WITH_DIVIDEND = 5.9566345, 4.647759, 13.326742


def measure() -> Iterator[Result]:
    """Yield the rows."""
    warnings.simplefilter("error", pricing.ToleranceWarning)
    yield from american()
    yield from bermudan()
    yield from barrier()
    yield from with_dividend()


def american() -> Iterator[Result]:
    engine = ql.QdFpAmericanEngine
    run = partial(priced, ql.VanillaOption(PAYOFF, ANY_TIME), partial(engine, process(PUT)))
    precise, accurate = (
        partial(run, scheme) for scheme in (engine.highPrecisionScheme(), engine.accurateScheme())
    )
    ours = partial(pricing.american, **PUT, tolerance=1e-6)
    check(abs(ours().value - precise()) <= 1e-6, "the American put")
    check(abs(accurate() - precise()) <= 1e-5, "QdFp's accurate scheme")
    times, work = best_times(ours, precise, accurate, repeats=20), "American put, to 1e-6"
    yield Ratio(work, "QuantLib QdFp, high precision", times[0], times[1], must=3, goal=0.5)
    yield Ratio(work, "QuantLib QdFp, accurate", times[0], times[2])


def bermudan() -> Iterator[Result]:
    market = process(PUT)
    option = ql.VanillaOption(PAYOFF, ql.BermudanExercise([TODAY + 90 * n for n in range(1, 5)]))
    engines = finite_differences(market) | {
        f"{tree} tree, steps": (partial(ql.BinomialVanillaEngine, market, tree), SIZES)
        for tree in ("LR", "Joshi4", "CRR")
    }
    ours = partial(pricing.bermudan, **PUT, dates=4)
    return compared("Bermudan", ours, option, BERMUDAN, engines)


def barrier() -> Iterator[Result]:
    market, option = process(PUT), ql.BarrierOption(ql.Barrier.UpOut, 110, 0, PAYOFF, ANY_TIME)
    # Only trees take an American barrier. Try each number of steps that puts a level on it.
    steps = [int((levels * PUT["vol"] / math.log(1.1)) ** 2) - 1 for levels in range(1, 100)]
    engines: Engines = {"CRR tree, steps": (partial(ql.BinomialCRRBarrierEngine, market), steps)}
    ours = partial(pricing.barrier, **PUT, barrier=110, kind="up-out", exercise="american")
    return compared("American barrier", ours, option, BARRIER, engines)


def with_dividend() -> Iterator[Result]:
    terms: dict[str, Any] = PUT | {"vol": 0.3}
    option = ql.VanillaOption(PAYOFF, ANY_TIME)
    engines = finite_differences(process(terms), ql.DividendVector([TODAY + 180], [7]))
    ours = partial(pricing.american, **terms, cash_dividends=[(0.5, 7)])
    return compared("American with a cash dividend", ours, option, WITH_DIVIDEND, engines)


def finite_differences(*market: object) -> Engines:
    def engine(scheme: object, steps: int, points: int) -> object:
        return ql.FdBlackScholesVanillaEngine(*market, steps * points, points, 0, scheme)

    schemes = {"Douglas": ql.FdmSchemeDesc.Douglas(), "TR-BDF2": ql.FdmSchemeDesc.TrBDF2()}
    return {
        f"{name}, {steps} × as many steps as points,": (partial(engine, scheme, steps), SIZES)
        for name, scheme in schemes.items()
        for steps in (4, 1, 16)
    }


def compared(
    name: str, price: Callable[..., pricing.Price], option: Any, truth: float, engines: Engines
) -> Iterator[Result]:
    ours = partial(price, tolerance=ERROR)
    check(abs(ours().value - truth) <= ERROR, name)
    steady = quickest(option, truth, engines, in_a_row=3)
    lucky = quickest(option, truth, engines)
    rows = {"steadily": steady} | ({} if lucky[0] == steady[0] else {"by luck": lucky})
    for how, (engine, theirs) in rows.items():
        (our_time,), (their_time,) = best_times(ours, repeats=10), best_times(theirs, repeats=3)
        yield Ratio(f"{name}, to 1e-4", f"{engine}, {how}", our_time, their_time, must=1, goal=0.1)
