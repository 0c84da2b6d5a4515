"""The exact expectation of a function of the profile."""

from __future__ import annotations

from concurrent.futures import Executor
from contextlib import suppress
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import DTypeLike

from ..._arguments import flag, integer, shown, shown_count
from ..._progress import progress_bar
from ...files.atomic import File
from ...sequences.batches import checked_type
from ..functional import Functional, check_functional
from ..model import Model
from ..model.trinomial import Law
from .ends import GrayClasses, Merged, count, merge, reachable
from .jobs.checkpoint import Checkpoint
from .jobs.job import Job, PartialSums
from .jobs.ledger import Ledger
from .jobs.tasks import Tasks, cores, run_here, run_on

# Limits on classes × levels. A core gets through under 1e9 of those in a second, so the first
# takes a large machine days or weeks, and the second ten thousand cores about a year.
_MOST_CELLS_HERE, _MOST_CELLS_ON_EXECUTOR = 10**16, 10**20
# Ranks must fit a machine word.
_MOST_CLASSES = 2**62
_MOST_THREADS, _MOST_WORKERS = 1024, 10**5
# A failure loses the tasks under way, so a job with a checkpoint is cut this fine at least.
_LEAST_SAVED_TASKS = 64

_SKIP_CLASSES = "use estimate to sample them, or bracket to skip the unlikely ones"
_POLYNOMIAL = (
    "total, first_passage, time_in, longest_run, span, drawdown, level_quantile and track are"
    " exact in polynomial time"
)


def expect(
    model: Model,
    f: Functional,
    *,
    end: SupportsIndex | None = None,
    dtype: DTypeLike | None = None,
    workers: SupportsIndex | None = None,
    executor: Executor | None = None,
    checkpoint: File | None = None,
    progress: bool | None = None,
) -> float:
    """Return the mean of `f` over the classes, given `end` unless that is None."""
    check_functional(f)
    _check_executor(executor)
    most = _MOST_THREADS if executor is None else _MOST_WORKERS
    workers = cores() if workers is None else integer("workers", workers, 1, most)
    progress = None if progress is None else flag("progress", progress)
    end, law = None if end is None else integer("end", end), model.trinomial
    counts_type = _checked_type(dtype, model.depth)
    if law:
        _check_size(law, end, executor is not None)
    elif executor is not None or checkpoint is not None:
        raise ValueError(
            f"{'checkpoint' if executor is None else 'executor'} needs a walk from one start that"
            " moves by one level at most, with chances that do not depend on time and at most"
            " 30,000 steps. The classes of any other are merged in the memory of this process"
        )
    job = plan(model, f, end, counts_type)
    file = Checkpoint(checkpoint, job, law, end) if law and checkpoint is not None else None
    ledger = Ledger() if file is None else file.saved
    gaps = ledger.gaps(job.size)

    def record(sums: PartialSums) -> None:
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


def plan(model: Model, f: Functional, end: int | None, dtype: np.dtype[Any]) -> Job:
    """Return the job of every possible end, ascending, or of the one `end`."""
    probability = 1.0 if end is None else model.end_probability(end)
    if law := model.trinomial:
        ends = [model.levels[index] for index in model.ends.nonzero()[0]] if end is None else [end]
        return Job.planned(f, dtype, [GrayClasses.of(law, level) for level in ends], probability)
    classes = merge(model, end, f"{_SKIP_CLASSES}. For what they cover, {_POLYNOMIAL}")
    return Job.planned(f, dtype, Merged.of(classes, model.origin), probability)


def _checked_type(dtype: DTypeLike | None, depth: int) -> np.dtype[Any]:
    with suppress(TypeError):
        checked = checked_type("dtype", np.int64 if dtype is None else dtype, range(depth + 2))
        if checked.kind != "f":
            return checked
    raise TypeError(f"dtype must be an integer type, not {shown(dtype)}")


def _check_executor(executor: object) -> None:
    if hasattr(executor, "get_executor"):
        raise TypeError("executor must not be the client itself: pass client.get_executor()")
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {shown(executor)}")


def _check_size(law: Law, end: int | None, has_executor: bool) -> None:
    """Refuse a job that could never finish, before anything slow is computed."""
    if end is not None and end not in law.lattice.levels:
        return
    depth, start, size = law.lattice.depth, law.lattice.start, count(reachable(law, end), end)
    width = len(law.lattice.window(start if end is None else end))
    # Between narrow bounds a level has many visits, and a class can take their square.
    cells = size * max(width, (depth // min(width, len(law.visited(end)))) ** 2)
    fits_executor = cells <= _MOST_CELLS_ON_EXECUTOR and size <= _MOST_CLASSES
    if not (fits_executor if has_executor else cells <= _MOST_CELLS_HERE):
        classes = shown_count(size)
        remedy = " on one machine: pass an executor, or" if fits_executor else ":"
        raise ValueError(
            f"expect could never finish the {classes} classes of this walk{remedy}"
            f" {_SKIP_CLASSES}. For what they cover, expect_product, most_visits, {_POLYNOMIAL}"
        )
