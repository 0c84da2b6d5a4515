"""Options on time spent

The options are on a spot and a strike of 100, with rate 5%, dividend 2%, volatility 30% and one
year to run. The Parisians are down-and-in puts at 90 with a window of 0.1 years, and the quantile
option is a call on the median. Our time is that for an estimated error under 1e-3.

- **Monte Carlo** is compiled by Numba, without the time to compile, and runs on one core as we do.
  It takes 250 steps, antithetic paths, and the European option as a control variate. Its time is
  projected from a short run to a standard error of 1e-3. Its bias from watching only 250 dates is
  far larger than that, and is not held against it: it is checked against our price on those dates.
- **A Laplace transform** prices a continuously watched Parisian or exponential step option, but not
  one on fixings. For the cumulative Parisian it is quicker, if that is all you need. It is the
  NumPy code of the tests, which is good to about 1e-6 here.
"""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np
from harness import ROOT, Figure, Ratio, Result, best_times, check
from numpy.typing import NDArray
from trilattice import pricing

from ..walks.compiled import compiled

Floats = NDArray[np.float64]

RATE, DIVIDEND, VOL, STEPS, PAIRS, ERROR = 0.05, 0.02, 0.3, 250, 40_000, 1e-3
TERMS: dict[str, Any] = {"spot": 100, "strike": 100, "rate": RATE, "dividend": DIVIDEND, "vol": VOL}
TERMS["maturity"] = 1
PUT = TERMS | {"right": "put", "barrier": 90}
PARISIAN: dict[str, Any] = PUT | {"kind": "down-in", "window": 0.1}
BARRIER, WINDOW = math.log(0.9), STEPS // 10


def measure() -> Iterator[Result]:
    """Yield the rows."""
    sys.path.append(str(ROOT / "tests"))
    transforms = import_module("pricing.time_spent.transforms").Transforms
    cases: list[tuple[str, str, dict[str, Any], Any]] = [
        ("consecutive Parisian", "parisian", PARISIAN, consecutive),
        ("cumulative Parisian", "parisian", PARISIAN | {"clock": "cumulative"}, cumulative),
        ("quantile option", "quantile", TERMS | {"alpha": 0.5}, median),
        ("exponential step option", "step", PUT | {"side": "down", "knockout_rate": 5}, None),
    ]
    for name, call, terms, paid in cases:
        price = partial(getattr(pricing, call), **terms, tolerance=ERROR)
        transform = partial(transforms(**terms).price, call, **terms)
        ours, by_transform = best_times(price, transform)
        check(abs(price().value - transform()) <= price().error + 2e-6, name)
        if paid:
            theirs = monte_carlo(paid, terms, price(fixings=STEPS).value)
            yield Ratio(f"{name}, to 1e-3", "Monte Carlo", ours, theirs, must=1e-2, goal=1e-3)
        if call != "quantile":
            yield Ratio(f"{name}, to 1e-3", "a Laplace transform", ours, by_transform)
    daily = partial(pricing.parisian, **PARISIAN, fixings=STEPS)
    yield Figure("consecutive Parisian on 250 fixings, to 1e-3", best_times(daily)[0])
    yield american_occupation()


def monte_carlo(paid: Callable[[Floats], float], terms: dict[str, Any], truth: float) -> float:
    """Return the seconds that a standard error of `ERROR` would take."""
    right = terms.get("right", "call")
    run = partial(simulate, paid, 1.0 if right == "call" else -1.0, np.random.default_rng(0))
    run(1)
    began = time.perf_counter()
    payoffs, controls = run(PAIRS)
    seconds = time.perf_counter() - began
    european = pricing.european(**TERMS, right=right, tolerance=1e-6).value
    samples = payoffs - np.polyfit(controls, payoffs, 1)[0] * (controls - european)
    error = float(samples.std()) / math.sqrt(PAIRS)
    check(abs(samples.mean() - truth) < 4 * error, "Monte Carlo")
    return seconds * (error / ERROR) ** 2


@compiled
def simulate(
    paid: Callable[[Floats], float], sign: float, rng: np.random.Generator, pairs: int
) -> Floats:
    """Return the discounted payoff and the European's, each as the mean of an antithetic pair."""
    results, logs = np.zeros((2, pairs)), np.empty((2, STEPS))
    drift, deviation = (RATE - DIVIDEND - VOL**2 / 2) / STEPS, VOL / math.sqrt(STEPS)
    for pair in range(pairs):
        noise = 0.0
        for step in range(STEPS):
            noise += deviation * rng.standard_normal()
            logs[0, step], logs[1, step] = drift * (step + 1) + noise, drift * (step + 1) - noise
        for path in logs:
            results[1, pair] += max(sign * 100 * math.expm1(path[-1]), 0.0)
            results[0, pair] += paid(path)
    return results * (math.exp(-RATE) / 2)


@compiled
def consecutive(path: Floats) -> float:
    if path[-1] < 0:
        run = 0
        for log in path:
            run = (run + 1) * (log <= BARRIER)
            if run == WINDOW:
                return -100 * math.expm1(path[-1])
    return 0.0


@compiled
def cumulative(path: Floats) -> float:
    count = 0
    for log in path:
        count += log <= BARRIER
    return max(-100 * math.expm1(path[-1]), 0.0) if count >= WINDOW else 0.0


@compiled
def median(path: Floats) -> float:
    rank, under = STEPS // 2 - 1, 0
    for log in path:
        under += log <= 0
    return 0.0 if under > rank else 100 * math.expm1(np.partition(path, rank)[rank])


def american_occupation() -> Figure:
    def asian(counts: NDArray[np.int64], prices: Floats, _: float) -> Floats:
        paid: Floats = np.maximum(counts @ prices / counts[0].sum() - 100, 0)
        return paid

    market = {name: value for name, value in TERMS.items() if name != "strike"}
    began = time.perf_counter()
    price = pricing.occupation(**market, payoff=asian, exercise="american", depth=18)
    seconds = time.perf_counter() - began
    bounds = pricing.asian(**TERMS, exercise="american", depth=18, tolerance=1e-4)
    check(abs(price.value - bounds.value) <= bounds.error, "American occupation")
    return Figure("American `occupation`, depth 18", seconds)
