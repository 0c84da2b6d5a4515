"""Classes and expectations

`walk.classes` runs through the 4,430,290 classes of depth 28, end 0, with chances that depend on
the level. Each class is a fresh row of 29 bytes and a probability of 8. The first `fill` is that of
the enumeration benchmarks, on 65,536 rows; the second is on a buffer the size of one batch, which
fits a nearer cache. The trivial `f` returns the visits to the start, for those classes, on one
worker.

`expect` prices an Asian call: `np.maximum(counts @ prices / 17 - 1, 0)`. NumPy gives the same
function the profile of each of the 3^16 paths, in blocks that fit the cache and are put together
from two tables of half paths; making those is not timed. Its parts take turns with `expect`, and
each counts with its least time of five. There are 90 times as many paths as classes, so one core
can gain little more than that. For a sum like this one, `walk.tail` and `pricing.asian` are far
quicker than either.
"""

from __future__ import annotations

import itertools
import math
import statistics
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import trilattice as tl
from harness import Ratio, Result, best_times, check
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

_FILLS = 50
_HALF, _UP, _DOWN = 8, 0.3, 0.25


def measure() -> Iterator[Result]:
    yield from _classes()
    yield from _trivial()
    yield from _expect()


def _classes() -> Iterator[Result]:
    walk = tl.Walk(28, lambda level: 0.3 - level / 200, 0.25)
    size, ends = tl.count_profiles(28, 0), walk.ends()
    total = sum(probabilities.sum() for _, probabilities in walk.classes(0))
    check(math.isclose(total, ends.probabilities[ends.values == 0][0], rel_tol=1e-12), "classes")
    large, near = np.empty((65_536, 29), np.int8), next(walk.classes(0))[0]

    def run() -> None:
        check(sum(len(counts) for counts, _ in walk.classes(0)) == size, "number of classes")

    def fill(out: NDArray[np.signedinteger]) -> None:
        for _ in range(_FILLS):
            out.fill(1)

    ours, *fills = best_times(run, lambda: fill(large), lambda: fill(near), repeats=30)
    work, per_class = "`walk.classes` at depth 28, per class", ours / size
    yield Ratio(
        work, "`fill` of its row", per_class, fills[0] / _FILLS / len(large), must=25, goal=8
    )
    yield Ratio(work, "`fill` of its row, in one batch", per_class, fills[1] / _FILLS / len(near))


def _trivial() -> Iterator[Result]:
    walk, size = tl.Walk(28, lambda level: 0.3 - level / 200, 0.25), tl.count_profiles(28, 0)
    mean = walk.time_in(0, end=0).mean()

    def expect(dtype: type[np.integer]) -> None:
        found = walk.expect(lambda counts, *_: counts[:, 14], end=0, dtype=dtype, workers=1)
        check(math.isclose(found, mean, rel_tol=1e-12), "the mean visits to the start")

    def classes() -> None:
        check(sum(len(counts) for counts, _ in walk.classes(0)) == size, "number of classes")

    times = best_times(partial(expect, np.int8), partial(expect, np.int64), classes, repeats=20)
    narrow, wide, listed = (time / size for time in times)
    work, beside = "`expect` of a trivial `f`, per class", "`walk.classes`"
    yield Ratio(f"{work}, `dtype=np.int8`", beside, narrow, listed, must=2, goal=1.3)
    yield Ratio(work, beside, wide, listed)


def _payoff(counts: Integers, levels: Integers, end: int | None = None) -> Floats:
    return np.asarray(np.maximum(counts @ np.exp(0.07 * levels) / (2 * _HALF + 1) - 1, 0))


def _over_all_paths() -> list[Callable[[], float]]:
    """Return the mean as a sum of short works, which can slip between noise as `expect` can."""
    steps = np.array(list(itertools.product((1, 0, -1), repeat=_HALF)))
    chances = np.array([1 - _UP - _DOWN, _UP, _DOWN])[steps].prod(axis=1)
    paths = steps.cumsum(axis=1)
    works: list[Callable[[], float]] = []

    def part(
        firsts: Integers, odds: Floats, block: Integers, weights: Floats, levels: Integers
    ) -> float:
        pairs = zip(firsts, odds, strict=True)
        return sum(chance * (_payoff(block + first, levels) @ weights) for first, chance in pairs)

    for middle in range(-_HALF, _HALF + 1):
        arrives = paths[:, -1] == middle
        first_halves = np.pad(paths[arrives], ((0, 0), (1, 0)))
        levels = np.arange(
            min(first_halves.min(), middle - _HALF), max(first_halves.max(), middle + _HALF) + 1
        )
        firsts, seconds = (
            (half[:, :, None] == levels).sum(axis=1) for half in (first_halves, paths + middle)
        )
        # A third of the second halves at a time keeps the rows in the cache.
        for block, weights in zip(np.split(seconds, 3), np.split(chances, 3), strict=True):
            works.append(partial(part, firsts, chances[arrives], block, weights, levels))
    return works


def _expect() -> Iterator[Result]:
    walk, found = tl.Walk(2 * _HALF, _UP, _DOWN), []
    parts = _over_all_paths()
    found.append(sum(part() for part in parts))
    runs = [
        lambda: found.append(walk.expect(_payoff)),
        lambda: found.append(walk.expect(_payoff, workers=1)),
    ]
    # Ours runs once between every five parts, so that both meet the same noise.
    turns = [
        work for first in range(0, len(parts), 5) for work in [*runs, *parts[first : first + 5]]
    ]
    times = list(zip(turns, best_times(*turns), strict=True))
    theirs = sum(time for work, time in times if work not in runs)
    ours, alone = (statistics.mean(time for work, time in times if work is run) for run in runs)
    check(math.isclose(min(found), max(found), rel_tol=1e-11), "expect")
    beside = "NumPy over all 3^16 paths"
    yield Ratio("`expect` at depth 16", beside, ours, theirs, must=1 / 100, goal=1 / 300)
    yield Ratio("`expect` at depth 16, one worker", beside, alone, theirs)


if __name__ == "__main__":
    print(*measure(), sep="\n")
