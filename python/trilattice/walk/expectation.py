"""The exact expectation of a function of the profile."""

from __future__ import annotations

import os
from concurrent.futures import Executor
from contextlib import suppress
from typing import SupportsIndex

from .._arguments import flag, integer, shown, shown_count
from .._progress import progress_bar
from ..files.atomic import File
from ..sequences.profiles import count_profiles
from .checkpoint import Checkpoint
from .functional import Functional, check_functional
from .job import Job, Sums, reachable
from .law import Law
from .ledger import Ledger
from .tasks import Tasks, run_here, run_on

# Limits on classes × levels. A core gets through under 1e9 of those in a second, so the first
# takes a large machine days or weeks, and the second ten thousand cores about a year.
_MOST_CELLS_HERE, _MOST_CELLS_ON_EXECUTOR = 10**16, 10**20
# Ranks must fit a machine word.
_MOST_CLASSES = 2**62
_MOST_THREADS, _MOST_WORKERS = 1024, 10**5
# A failure loses the tasks under way, so a job with a checkpoint is cut this fine at least.
_LEAST_SAVED_TASKS = 64


def expect(
    law: Law,
    f: Functional,
    *,
    end: SupportsIndex | None = None,
    workers: SupportsIndex | None = None,
    executor: Executor | None = None,
    checkpoint: File | None = None,
    progress: bool | None = None,
) -> float:
    """Return the mean of `f` over the classes, given `end` unless that is None."""
    check_functional(f)
    _check_executor(executor)
    most = _MOST_THREADS if executor is None else _MOST_WORKERS
    workers = _cores() if workers is None else integer("workers", workers, 1, most)
    progress = None if progress is None else flag("progress", progress)
    _check_size(law, None if end is None else integer("end", end), executor is not None)
    job = Job.planned(law, f, end)
    file = None if checkpoint is None else Checkpoint(checkpoint, job)
    ledger = Ledger() if file is None else file.saved
    gaps = ledger.gaps(job.size)

    def record(sums: Sums) -> None:
        nonlocal ledger
        ledger = ledger.plus(sums)
        advance(len(sums.ranks))
        if file:
            file.offer(ledger)

    with progress_bar(sum(map(len, gaps)), "classes", progress) as advance:
        try:
            largest = job.size if file is None else job.size // _LEAST_SAVED_TASKS
            tasks = Tasks(job, gaps, workers, largest)
            if executor is None:
                run_here(tasks, record)
            else:
                run_on(executor, tasks, record)
        finally:
            if file:
                file.save(ledger)
    # Dividing by the probability as it was summed cancels the rounding that all classes share.
    return float(ledger.total / ledger.probability)


def _cores() -> int:
    with suppress(AttributeError):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _check_executor(executor: object) -> None:
    if hasattr(executor, "get_executor"):
        raise TypeError("executor must not be the client itself: pass client.get_executor()")
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {shown(executor)}")


def _check_size(law: Law, end: int | None, has_executor: bool) -> None:
    """Refuse a job that could never finish, before anything slow is computed."""
    if end is not None and end not in law.lattice.levels:
        return
    depth, start, floor, ceiling = reachable(law, end)
    size = count_profiles(depth, end, start=start, floor=floor, ceiling=ceiling)
    width = len(law.lattice.window(start if end is None else end))
    # Between narrow bounds a level has many visits, and a class can take their square.
    cells = size * max(width, (depth // min(width, len(law.visited(end)))) ** 2)
    fits_executor = cells <= _MOST_CELLS_ON_EXECUTOR and size <= _MOST_CLASSES
    if not (fits_executor if has_executor else cells <= _MOST_CELLS_HERE):
        classes = shown_count(size)
        remedy = " on one machine: pass an executor, or" if fits_executor else ":"
        raise ValueError(
            f"expect could never finish the {classes} classes of this walk{remedy}"
            " use estimate to sample them, or bracket to skip the unlikely ones"
        )
