"""Totals, ends and extremes of a walk

The buffer is `Walk(depth, 0.3, 0.35, floor=0, ceiling=size)`, and its total is that of the level.
Each time includes the building of the model. A Numba loop is compiled beforehand, reuses its
arrays, and keeps to the sums that can occur; that of the tail also lumps the sums over the
threshold. Storm reads a sparse matrix that is built through its Python interface, and QuantEcon
solves a problem with one action. The 40 jumps are a Poisson(18) demand, cut at 39, less 19.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import trilattice as tl
from harness import Ratio, Result, best_times, check, peak_megabytes
from numpy.typing import ArrayLike

from . import total_peers as peers

NUMBA = "a Numba loop"


def buffer(depth: int, size: int) -> tl.Walk:
    return tl.Walk(depth, peers.UP, peers.DOWN, floor=0, ceiling=size)


def area(depth: int, size: int) -> tl.Total:
    return buffer(depth, size).total(lambda level: level)


def compared(
    work: str,
    ours: Callable[[], ArrayLike],
    beside: str,
    theirs: Callable[[], ArrayLike],
    must: float | None = None,
    goal: float | None = None,
    repeats: int = 3,
) -> Ratio:
    check(np.allclose(ours(), theirs(), rtol=1e-8, atol=1e-250), f"{work}, beside {beside}")
    our_time, their_time = best_times(ours, theirs, repeats=repeats)
    return Ratio(work, beside, our_time, their_time, must=must, goal=goal)


def means() -> Iterator[Result]:
    def mean() -> float:
        return area(100_000, 1000).mean()

    work = "mean total, buffer of 1,000 over 100,000 steps"
    yield compared(work, mean, NUMBA, partial(peers.mean, 100_000, 1000), 1, 0.3)
    yield compared(work, mean, "Storm", partial(peers.storm_mean, 100_000, 1000))
    yield compared(work, mean, "QuantEcon", partial(peers.quantecon_mean, 100_000, 1000), repeats=1)

    odds = [18**n / math.factorial(n) for n in range(40)]
    jumps = {n - 19: odd / sum(odds) for n, odd in enumerate(odds)}

    def wide() -> float:
        return tl.Walk(10_000, jumps=jumps, floor=0, ceiling=499).total(lambda x: x).mean()

    work, sparse = "mean total, 40 jumps, 500 levels and 10,000 steps", "SciPy's sparse product"
    yield compared(work, wide, sparse, partial(peers.sparse_mean, jumps, 10_000, 499), 1 / 3, 0.1)


def distributions() -> Iterator[Result]:
    where, sums = "buffer of 50 over 1,000 steps", np.arange(50 * 1001 + 1)
    tail, all_sums = partial(peers.tail, 1000, 50, 10_000), partial(peers.totals, 1000, 50)
    yield compared(f"`tail`, {where}", lambda: area(1000, 50).tail(10_000), NUMBA, tail, 1, 0.3)
    work = f"`distribution`, {where}"
    yield compared(work, lambda: area(1000, 50).distribution().pmf(sums), NUMBA, all_sums, 1, 0.3)
    for name, theirs in {"ends": peers.ends, "maximum": peers.maximum}.items():

        def ours(name: str = name) -> ArrayLike:
            return np.asarray(getattr(buffer(1000, 50), name)().probabilities)

        yield compared(f"`{name}`, {where}", ours, NUMBA, partial(theirs, 1000, 50), 3, 1, 50)


def growth() -> Iterator[Result]:
    def mean(depth: int, size: int) -> None:
        check(5.9 < area(depth, size).mean() / depth < 6, "the mean level")

    def memory(depth: int, size: int) -> float:
        walk = f"trilattice.Walk({depth}, 0.3, 0.35, floor=0, ceiling={size})"
        return peak_megabytes(f"import trilattice; {walk}.total(lambda x: x).mean()")

    small, beside = (100_000, 1000), "the buffer of 1,000 over 100,000 steps"
    for name, large in {"depth": (1_000_000, 1000), "width": (100_000, 10_000)}.items():
        work = f"mean total at ten times the {name}"
        ours, theirs = best_times(partial(mean, *large), partial(mean, *small), repeats=3)
        yield Ratio(work, beside, ours, theirs, must=12)
        yield Ratio(f"{work}: peak memory", beside, memory(*large), memory(*small), "MB", must=12)


def measure() -> Iterator[Result]:
    yield from means()
    yield from distributions()
    yield from growth()
