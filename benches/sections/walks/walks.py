"""Tails, recursions and estimates

`tail` is timed on two sets of values that lie on no grid. The irregular ones, sin(x² + x/2 + 1) at
level x, are the hard case: hardly any sum is decided before the halves are joined. The prices are
100·uˣ on the tree of a one-year option with 20% volatility, with the threshold at the money. Both
run on one core, as does the listing beside them: `Walk(40).classes(0)`, whose probabilities are
added up. Memory is the peak of a fresh process. The tails are checked against estimates.

The variance is that of `estimate` itself over 200 seeds with n = 10,000, for a call on the average
of the 51 prices of that tree at depth 50. Plain Monte Carlo's is the payoff's variance over a
million paths of `sample`, divided by n. `f` sees n paths in both. To fill its strata `estimate`
draws more, so the row at equal time charges it for that and for the strata's weights.

In `benches/`, `python -m sections.walks.walks --deep` adds `tail` at depth 50, which takes minutes.
"""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import trilattice as tl
from harness import Figure, Ratio, Result, best_times, check, peak_megabytes
from numpy.typing import NDArray

Integers = NDArray[np.int64]


def irregular(depth: int, level: int) -> float:
    return math.sin(level * level + level / 2 + 1)


def prices(depth: int, level: int) -> float:
    return 100 * math.exp(0.2 * math.sqrt(2 / depth) * level)


def tail(values: Callable[[int, int], float], depth: int) -> None:
    """Find the tail at a threshold in the thick of the sums, and check it."""
    walk, value = tl.Walk(depth), partial(values, depth)
    threshold = (depth + 1) * (100.0 if values is prices else 0.2)

    def above(counts: Integers, levels: Integers, end: int) -> NDArray[np.bool_]:
        return np.asarray(counts @ [value(level) for level in levels.tolist()] > threshold)

    guess = walk.estimate(above, 20_000, seed=1)
    check(abs(walk.tail(value, threshold) - guess.value) < 4 * guess.error, "the tail")


def tail_alone(values: Callable[[int, int], float], depth: int) -> tuple[float, float]:
    """Return the seconds and the megabytes of a process that does nothing else."""
    program = "from sections.walks import walks"
    began = time.perf_counter()
    megabytes = peak_megabytes(f"{program}; walks.tail(walks.{values.__name__}, {depth})")
    return time.perf_counter() - began, megabytes


def tails() -> Iterator[Result]:
    walk = tl.Walk(40)

    def list_classes() -> None:
        total = math.fsum(probabilities.sum() for _, probabilities in walk.classes(0))
        check(math.isclose(total, walk.ends().probabilities[40]), "the classes of end 0")

    kinds = {"irregular values": irregular, "prices": prices}
    works = [partial(tail, values, 40) for values in kinds.values()]
    listing, *seconds = best_times(list_classes, *works, repeats=1)
    for (name, values), ours in zip(kinds.items(), seconds, strict=True):
        work = f"`tail` at depth 40, {name}"
        yield Ratio(work, "listing its end-0 classes with weights", ours, listing, must=1)
        yield Figure(f"{work}: peak memory", tail_alone(values, 40)[1], "MB", must=2000)


def deep_tails() -> Iterator[Result]:
    for name, values in {"irregular values": irregular, "prices": prices}.items():
        seconds, megabytes = tail_alone(values, 50)
        yield Figure(f"`tail` at depth 50, {name}", seconds)
        yield Figure(f"`tail` at depth 50, {name}: peak memory", megabytes, "MB", goal=2000)


def recursions() -> Iterator[Result]:
    walk = tl.Walk(300)

    def area() -> None:
        variance = 2 / 3 * sum(steps**2 for steps in range(301))
        found = walk.sum_of(lambda level: 1.25 * level)
        check(math.isclose(found.std(), 1.25 * math.sqrt(variance)), "the spread of the area")

    def counts() -> None:
        check(sum(tl.path_sums(lambda level: 1.25 * level, 100).values()) == 3**100, "the counts")

    def maximum() -> None:
        check(math.isclose(walk.maximum().probabilities[-1], 3.0**-300), "the highest path")

    works = {
        "`sum_of` 1.25 × level at depth 300": area,
        "`path_sums` 1.25 × level at depth 100": counts,
        "`maximum` at depth 300": maximum,
    }
    for name, seconds in zip(works, best_times(*works.values(), repeats=2), strict=True):
        yield Figure(name, seconds)


def variances() -> Iterator[Result]:
    depth, n, seeds = 50, 10_000, 200
    half_step = math.sqrt(prices(depth, 1) / 100)
    p = (math.exp(0.05 / depth / 2) - 1 / half_step) / (half_step - 1 / half_step)
    walk = tl.Walk(depth, up=p**2, down=(1 - p) ** 2)
    table = np.array([prices(depth, level) for level in walk.levels])

    def payoff(counts: Integers, levels: Integers, end: int) -> NDArray[np.float64]:
        return np.asarray(counts @ table[levels + depth] / (depth + 1) - 100).clip(min=0)

    def plain(seed: int) -> NDArray[np.float64]:
        payoffs: NDArray[np.float64] = table[walk.sample(n, seed) + depth].mean(axis=1) - 100
        return payoffs.clip(min=0)

    payoffs = np.concatenate([plain(seed) for seed in range(100)])
    values = np.array([walk.estimate(payoff, n, seed).value for seed in range(seeds)])
    ours, theirs = float(values.var(ddof=1)), float(payoffs.var()) / n
    check(abs(values.mean() - payoffs.mean()) < 4 * math.sqrt(theirs / 100), "the Asian payoff")
    work = "variance of `estimate` on an Asian payoff"
    yield Ratio(work, "plain Monte Carlo, at equal n", ours, theirs, "", must=1 / 3, goal=1 / 10)
    our_time, their_time = best_times(lambda: walk.estimate(payoff, n, 0), lambda: plain(0))
    yield Ratio(work, "plain Monte Carlo, at equal time", ours * our_time / their_time, theirs, "")


def measure() -> Iterator[Result]:
    yield from tails()
    yield from variances()
    yield from recursions()


if __name__ == "__main__":
    for result in measure():
        print(result, flush=True)
    for result in deep_tails() if "--deep" in sys.argv else ():
        print(result, flush=True)
