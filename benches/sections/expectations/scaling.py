"""Overhead and projected cost

The overhead is the round trip of a real task of depth 40, cut down to one class: pickling it, the
executor's own work and the worker's set-up. The workers are processes on this machine, so a network
adds its latency. The cost of a class is that of an Asian payoff,
`np.maximum(counts @ prices / (depth + 1) - 1, 0)`, on one core: tasks of a quarter of a second are
timed at even spaces through the real job of each depth.

The rest is **projected**, not run: all classes of all ends at that cost, on cores as fast as this
one. Dask's overhead is added to each quarter of a second, though a worker's waiting task hides part
of it.
"""

from __future__ import annotations

import multiprocessing
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor

import loopback
import numpy as np
import trilattice as tl
from harness import Figure, Result, best_times, check
from trilattice._arrays import Floats, Integers
from trilattice.walk.classes.expectation import plan
from trilattice.walk.classes.jobs.tasks import TASK_SECONDS

_SAMPLED_TASKS = 16


def payoff(counts: Integers, levels: Integers, end: int) -> Floats:
    return np.asarray(np.maximum(counts @ np.exp(0.04 * levels) / counts[0].sum() - 1, 0))


def measure() -> Iterator[Result]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield Figure("overhead per task, process pool", _overhead(pool))
    with loopback.cluster(1) as (client, _):
        overhead = _overhead(client.get_executor(pure=False))
    yield Figure("overhead per task, dask", overhead)
    for depth, cores in [(40, 100), (45, 1000), (50, 10_000)]:
        seconds, classes = _seconds_per_class(depth), tl.count_profiles(depth)
        hours = classes * seconds * (1 + overhead / TASK_SECONDS) / 3600
        yield Figure(f"depth {depth}: one of {classes:.2g} classes", seconds)
        yield Figure(f"depth {depth}, projected", hours, "core-hours")
        yield Figure(f"depth {depth} on {cores:,} cores, projected", hours / cores, "hours")


def _overhead(executor: Executor) -> float:
    job = plan(tl.Walk(40)._model, payoff, None, np.dtype(np.int64))
    tasks = [range(rank, rank + 1) for rank in range(0, job.size, job.size // 100)]
    expected = [job.sums(ranks).total for ranks in tasks]

    def run() -> None:
        found = [executor.submit(job.sums, ranks).result().total for ranks in tasks]
        check(found == expected, "the sums on an executor")

    return best_times(run, repeats=3)[0] / len(tasks)


def _seconds_per_class(depth: int) -> float:
    job = plan(tl.Walk(depth)._model, payoff, None, np.dtype(np.int64))
    classes, seconds = 100_000, []
    for index in range(-1, _SAMPLED_TASKS):
        first = job.size * (2 * max(index, 0) + 1) // (2 * _SAMPLED_TASKS)
        sums = job.sums(range(first, first + classes))
        check(len(sums.ranks) == classes and sums.total >= 0, "a task")
        seconds.append(sums.seconds / classes)
        classes = int(TASK_SECONDS / seconds[-1])
    # The first task only sets the size of the next.
    return float(np.mean(seconds[1:]))


if __name__ == "__main__":
    print(*measure(), sep="\n")
