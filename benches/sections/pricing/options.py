"""Option prices

The option is a call with spot = strike = 100, rate 5%, volatility 20% and one year to run.

- **Exact Asian.** The NumPy version uses the same method, with one sorted list for each half:
  it merges by a stable sort, and joins by `searchsorted`. The two agree to 1e-9.
- **Bracket.** The NumPy version reads chords with `np.interp` for the upper bound, and merges
  atoms with `np.bincount` for the lower one. It is given the coarsest grid that reaches the width,
  while our time includes the search for one.
- **QuantLib** is given its cheapest setting that lands within 1e-4 of the true price, even by
  luck, found before timing by comparing with that price. Our time includes the estimate of our own
  error. For Asians it tries the Sobol (Brownian bridge and control variate), Choi and
  finite-difference engines, each until it is slower than the best so far. For the barrier
  (down-and-in at 97, strike 102) it uses the binomial engine with the Boyle-Lau and Derman-Kani
  adjustments; its barrier formula is faster than either side.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import QuantLib as ql
from harness import Figure, Ratio, Result, best_times, check, peak_megabytes
from numpy.typing import NDArray
from trilattice import pricing

from .quantlib_engines import ERROR, TODAY, Engines, process, quickest

Floats = NDArray[np.float64]

SPOT, RATE, VOL = 100.0, 0.05, 0.2
TERMS: dict[str, Any] = {"spot": SPOT, "strike": SPOT, "rate": RATE, "vol": VOL, "maturity": 1}
# By quadrature.
ASIANS = {12: 6.1560407664, 52: 5.8538633822, 250: 5.7819742891}


def measure() -> Iterator[Result]:
    """Yield the rows."""
    yield from exact_asian()
    yield bracket()
    yield from map(asian_with_fixings, ASIANS)
    yield barrier()


def exact_asian() -> Iterator[Result]:
    values: list[float] = []
    ours, theirs = best_times(
        lambda: values.append(pricing.asian(**TERMS, depth=40, method="exact").value),
        lambda: values.append(numpy_join(40)),
        repeats=2,
    )
    check(max(values) - min(values) < 1e-9, "the exact Asian")
    yield Ratio("exact Asian, depth 40", "the join in NumPy", ours, theirs, must=1 / 5)
    program = f"from trilattice import pricing; pricing.asian(**{TERMS}, depth=40, method='exact')"
    yield Figure("exact Asian, depth 40: peak memory", peak_megabytes(program), "MB", must=1000)
    program = program.replace("depth=40", "depth=50")
    began = time.perf_counter()
    yield Figure("exact Asian, depth 50: peak memory", peak_megabytes(program), "MB", goal=8000)
    yield Figure("exact Asian, depth 50", time.perf_counter() - began)


def bracket() -> Result:
    price = partial(pricing.asian, **TERMS, depth=1000, method="bracket", tolerance=ERROR)
    # The width falls as the square of the number of points.
    points, (lower, upper) = 4000, numpy_bracket(1000, 4000)
    while upper - lower > ERROR:
        points = math.ceil(1.01 * points * math.sqrt((upper - lower) / ERROR))
        lower, upper = numpy_bracket(1000, points)
    found = price()
    check(2 * found.error <= ERROR, "the bracket's width")
    check(lower - found.error <= found.value <= upper + found.error, "the brackets' overlap")
    times = best_times(price, lambda: numpy_bracket(1000, points), repeats=3)
    work = "Asian bracket of width 1e-4, depth 1,000"
    return Ratio(work, f"NumPy on {points:,} points", times[0], times[1], must=1 / 3, goal=1 / 10)


def tree(depth: int) -> tuple[Floats, Floats]:
    """Return what each step multiplies the price by, and its chance."""
    u, a = math.exp(VOL * math.sqrt(2 / depth)), math.exp(RATE / depth / 2)
    p = (a - u**-0.5) / (u**0.5 - u**-0.5)
    return np.array([1 / u, 1, u]), np.array([(1 - p) ** 2, 2 * p * (1 - p), p * p])


def numpy_join(depth: int) -> float:
    def merged(sums: Floats, weights: Floats) -> tuple[Floats, Floats]:
        order = np.argsort(sums.ravel(), kind="stable")
        sums, weights = sums.ravel()[order], weights.ravel()[order]
        starts = np.flatnonzero(np.diff(sums, prepend=-np.inf) > 1e-13)
        return sums[starts], np.add.reduceat(weights, starts)

    factors, chances = (column[:, None] for column in tree(depth))
    owed, weights, to_come, masses = np.array([depth * 1.0]), np.ones(1), np.zeros(1), np.ones(1)
    for _ in range(depth):
        if len(owed) < len(to_come):
            owed, weights = merged(owed / factors - 1, weights * (chances * factors))
        else:
            to_come, masses = merged((to_come + 1) * factors, masses * chances)
    above = np.searchsorted(to_come, owed)
    mass, moment = (np.append(x[::-1].cumsum()[::-1], 0)[above] for x in (masses, masses * to_come))
    return float(weights @ (moment - owed * mass)) * SPOT * math.exp(-RATE) / (depth + 1)


def numpy_bracket(depth: int, points: int) -> tuple[float, float]:
    factors, chances = tree(depth)
    mean, grid, curve = 0.0, np.zeros(1), np.zeros(1)
    atoms: NDArray[Any] = np.zeros(1)
    masses: NDArray[Any] = np.ones(1)
    for step in range(1, depth + 1):
        mean = (mean + 1) * float(chances @ factors)
        spread = 6 * VOL * math.sqrt((step + 1) / depth / 3)
        fresh = mean * np.exp(np.linspace(-spread, spread, points))
        values = np.zeros(points)
        for factor, chance in zip(factors, chances, strict=True):
            at = fresh / factor - 1
            values += chance * factor * (np.interp(at, grid, curve) + np.maximum(grid[0] - at, 0))
        grid, curve = fresh, values

        moved, weights = np.outer(factors, atoms + 1).ravel(), np.outer(chances, masses).ravel()
        scale = points / (grid[-1] - grid[0])
        bins = np.clip((moved - grid[0]) * scale, 0, points).astype(np.intp)
        masses, moments = np.bincount(bins, weights), np.bincount(bins, weights * moved)
        filled = masses > 1e-30
        atoms, masses = moments[filled] / masses[filled], masses[filled]
    unit = SPOT * math.exp(-RATE) / (depth + 1)
    lower, upper = masses @ np.maximum(atoms - depth, 0), np.interp(depth, grid, curve)
    return unit * float(lower), unit * float(upper)


def call(strike: float, days: int) -> tuple[object, object]:
    return ql.PlainVanillaPayoff(ql.Option.Call, strike), ql.EuropeanExercise(TODAY + days)


def asian_with_fixings(fixings: int) -> Result:
    # One fixing a day keeps the dates equally spaced.
    market, dates = process(TERMS, fixings / 360), [TODAY + day + 1 for day in range(fixings)]
    option = ql.DiscreteAveragingAsianOption(
        ql.Average.Arithmetic, 0, 0, dates, *call(SPOT, fixings)
    )

    def sobol(samples: int) -> object:
        options = {"brownianBridge": True, "controlVariate": True, "requiredSamples": samples}
        return ql.MCDiscreteArithmeticAPEngine(market, "lowdiscrepancy", **options, seed=1)

    engines: Engines = {
        "Sobol, paths": (sobol, [2**power - 1 for power in range(10, 24)]),
        "Choi, λ": (lambda n: ql.ChoiAsianEngine(market, n, 2**18), [*range(1, 12), 15, 20, 30]),
        "finite differences, points": (
            lambda n: ql.FdBlackScholesAsianEngine(market, n, n, n),
            [round(25 * 1.5**power) for power in range(12)],
        ),
    }
    name, theirs = quickest(option, ASIANS[fixings], engines)
    ours = partial(pricing.asian, **TERMS, fixings=fixings, tolerance=ERROR)
    check(abs(ours().value - ASIANS[fixings]) <= ERROR, f"the Asian with {fixings} fixings")
    (our_time,), (their_time,) = best_times(ours), best_times(theirs, repeats=1)
    return Ratio(f"Asian, {fixings} fixings, to 1e-4", name, our_time, their_time, must=1, goal=0.1)


def barrier() -> Result:
    market = process(TERMS)
    option = ql.BarrierOption(ql.Barrier.DownIn, 97, 0, *call(102, 360))
    option.setPricingEngine(ql.AnalyticBarrierEngine(market))
    truth = option.NPV()
    # The engine rounds its steps up to put a level on the barrier: try each such number.
    steps = [int((levels * VOL / math.log(SPOT / 97)) ** 2) - 1 for levels in range(1, 40)]
    engines: Engines = {
        "binomial, steps": (lambda n: ql.BinomialCRRBarrierEngine(market, n), steps),
    }
    name, theirs = quickest(option, truth, engines)
    terms = {**TERMS, "strike": 102, "barrier": 97, "kind": "down-in", "tolerance": ERROR}
    ours = partial(pricing.barrier, **terms)
    check(abs(ours().value - truth) <= ERROR, "the barrier")
    (our_time,), (their_time,) = best_times(ours, repeats=50), best_times(theirs, repeats=2)
    return Ratio("barrier, to 1e-4", name, our_time, their_time, must=1 / 10, goal=1 / 100)


if __name__ == "__main__":
    for result in measure():
        print(result, flush=True)
