"""Statistics of a path

The walk has the chances 0.3 up and 0.25 down, starts in the middle of 100 levels, and is built anew
each time. Its runs are those in the 10 middle levels, or in the middle one alone. The first passage
is from the floor to the ceiling, with 0.3 up and 0.29 down. Every probability is compared with the
peer's. The Numba loops are compiled beforehand, and go through only the states that can occur.

`track` carries the present run and the longest, half a million pairs at depth 1,000, and calls
Python for each pair and each step from a level of the set. `longest_run` never forms those pairs.
icepool computes exact fractions.

`expect` takes `counts.max(axis=1)` over the classes of depth 23 on one worker. The sweeps use both
cores, and the factor of `expect_product` is `math.exp(-0.002 * visits**2)`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import trilattice as tl
from harness import Ratio, Result, best_times, check

from . import statistic_peers as peers

UP, DOWN, LEVELS, START = 0.3, 0.25, 100, 50
MIDDLE = range(45, 55)


def measure() -> Iterator[Result]:
    yield from _sweeps()
    yield from _beside_numba()
    yield from _track()


def bounded(depth: int, levels: int = LEVELS) -> tl.Walk:
    return tl.Walk(depth, UP, DOWN, start=levels // 2, floor=0, ceiling=levels - 1)


def repulsion(level: int, visits: int) -> float:
    return math.exp(-0.002 * visits**2)


def _timed(*works: Callable[[], Any], repeats: int) -> tuple[list[float], list[Any]]:
    """Return the least time of each work, and its answer."""
    answers: list[Any] = [None] * len(works)

    def run(index: int) -> None:
        answers[index] = works[index]()

    return best_times(*(partial(run, n) for n in range(len(works))), repeats=repeats), answers


def _check_same(found: tl.Distribution, chances: Any, what: str) -> None:
    check(np.allclose(found.pmf(range(len(chances))), chances, rtol=1e-9, atol=1e-270), what)


def _sweeps() -> Iterator[Result]:
    walk = partial(tl.Walk, up=UP, down=DOWN)
    (theirs, *ours), (mean, *found) = _timed(
        lambda: walk(23).expect(lambda counts, levels, end: counts.max(axis=1), workers=1),
        lambda: walk(100).most_visits(),
        lambda: walk(200).most_visits(),
        lambda: walk(200).expect_product(repulsion),
        lambda: walk(500).expect_product(repulsion),
        repeats=2,
    )
    check(math.isclose(mean, walk(23).most_visits().mean(), rel_tol=1e-12), "expect")
    for depth, most in zip((100, 200), found, strict=False):
        share = walk(depth).expect_product(lambda level, visits: visits <= 20)
        check(math.isclose(most.cdf(20), share, rel_tol=1e-12), "most_visits")
    for depth, product in zip((200, 500), found[2:], strict=True):
        mirrored = tl.Walk(depth, DOWN, UP).expect_product(repulsion)
        check(math.isclose(product, mirrored, rel_tol=1e-12), "expect_product")
    beside = "`expect` at depth 23"
    yield Ratio("`most_visits` at depth 100", beside, ours[0], theirs, must=1)
    yield Ratio("`most_visits` at depth 200", beside, ours[1], theirs, goal=1)
    yield Ratio("`expect_product` at depth 200", beside, ours[2], theirs, must=1)
    yield Ratio("`expect_product` at depth 500", beside, ours[3], theirs, goal=1)


def _beside_numba() -> Iterator[Result]:
    size, shape = "100 levels, 1,000 steps", (UP, DOWN, LEVELS, START)
    rows: list[tuple[str, Callable[[], tl.Distribution], Any, tuple[Any, ...]]] = [
        (
            "`first_passage`, 1,000 levels, 100,000 steps",
            lambda: tl.Walk(100_000, 0.3, 0.29, floor=0, ceiling=999).first_passage(999),
            peers.first_passage,
            (100_000, 0.3, 0.29, 1000),
        ),
        (f"`drawdown`, {size}", lambda: bounded(1000).drawdown(), peers.drawdown, (1000, *shape)),
        (f"`span`, {size}", lambda: bounded(1000).span(), peers.span, (1000, *shape)),
        (
            f"`longest_run`, {size}",
            lambda: bounded(1000).longest_run(MIDDLE),
            peers.longest_run,
            (1000, *shape, MIDDLE.start, len(MIDDLE)),
        ),
    ]
    for work, ours, loop, arguments in rows:
        loop(1, *arguments[1:])
        (our_time, their_time), answers = _timed(ours, partial(loop, *arguments), repeats=3)
        _check_same(answers[0], answers[1], work)
        yield Ratio(work, "a Numba loop", our_time, their_time, must=1, goal=0.5)


def _tracked_run(depth: int, inside: range) -> tl.Distribution:
    def update(state: tuple[int, int], level: int, next_level: int) -> tuple[int, int]:
        run, longest = state
        if next_level not in inside:
            return 0, longest
        return run + 1, longest if longest > run else run + 1

    return bounded(depth).track(update, (1, 1), max)


def _track() -> Iterator[Result]:
    for name, inside in [("10 levels", MIDDLE), ("1 level", range(START, START + 1))]:
        (ours,), (tracked,) = _timed(partial(_tracked_run, 1000, inside), repeats=1)
        (theirs,), (named,) = _timed(partial(bounded(1000).longest_run, inside), repeats=3)
        _check_same(tracked, named.pmf(range(1002)), "track")
        work = f"`track` of the longest run in {name}, 1,000 steps"
        yield Ratio(work, "`longest_run`", ours, theirs, must=5, goal=2)
    by_icepool = partial(peers.longest_run_by_icepool, 100, {1: 6, 0: 9, -1: 5}, LEVELS, START)
    (ours,), (tracked,) = _timed(partial(_tracked_run, 100, MIDDLE), repeats=5)
    (theirs,), (die,) = _timed(partial(by_icepool, MIDDLE), repeats=1)
    _check_same(tracked, [float(die.probability(run)) for run in range(102)], "icepool")
    work = "`track` of the longest run in 10 levels, 100 steps"
    yield Ratio(work, "icepool", ours, theirs, must=1 / 30, goal=1 / 300)


if __name__ == "__main__":
    print(*measure(), sep="\n")
