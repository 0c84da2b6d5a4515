"""Cuts a job into tasks, and keeps an executor supplied with them."""

from __future__ import annotations

import contextvars
import os
import threading
import uuid
from collections import deque
from collections.abc import Callable
from concurrent.futures import (
    FIRST_EXCEPTION,
    Executor,
    Future,
    InvalidStateError,
    ThreadPoolExecutor,
    wait,
)
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import TypeAlias

import numpy as np

from ..ends import Reader
from .job import Job, PartialSums

Record: TypeAlias = Callable[[PartialSums], None]

#: A task is sized to last this long: little is lost with it, and its overhead hardly counts.
TASK_SECONDS = 0.25
# With many workers tasks get longer, so that this process and a scheduler can keep up.
_TASKS_PER_SECOND = 100
# The last tasks shrink so that the workers finish together, but not under the cost of starting one.
_SHORTEST_SECONDS_HERE, _SHORTEST_SECONDS_SENT = 0.0002, 0.002
# A task is at most this many times the longest before it: the first ones tell little.
_GROWTH = 16
# On Windows, a wait without a limit cannot be interrupted.
_WAIT_SECONDS = 0.1


class Tasks:
    """The ranks that no one has been given yet. Tasks are sized by how long the last took."""

    def __init__(self, job: Job, gaps: list[range], workers: int, largest: int) -> None:
        self.job, self.workers = job, workers
        self._gaps = gaps[::-1]
        self.left = sum(map(len, gaps))
        self._per_second, self._longest, self._largest = 0.0, 0, largest

    def take(self, shortest_seconds: float) -> range:
        """Return the ranks of the next task: one batch at least."""
        seconds = max(TASK_SECONDS, self.workers / _TASKS_PER_SECOND)
        share = self.left / (2 * self.workers) if self.workers > 1 else self.left
        wanted = max(share, self._per_second * shortest_seconds)
        wanted = min(wanted, self._per_second * seconds, self._longest * _GROWTH, self._largest)
        gap = self._gaps.pop()
        stop = min(self.job.batch_start(gap.start + max(1, int(wanted))), gap.stop)
        if stop < gap.stop:
            self._gaps.append(range(stop, gap.stop))
        self.left -= stop - gap.start
        return range(gap.start, stop)

    def learn(self, sums: PartialSums) -> PartialSums:
        """Size the next tasks by this one, and return it."""
        self._per_second = len(sums.ranks) / max(sums.seconds, 1e-6)
        self._longest = max(self._longest, len(sums.ranks))
        return sums


def cores() -> int:
    """Return the number of cores that this process may use."""
    with suppress(AttributeError):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_here(tasks: Tasks, record: Record) -> None:
    """Run the tasks in this process."""
    if tasks.workers > 1 and tasks.left > tasks.job.batch_rows(tasks.job.ends[0]):
        _run_on_threads(tasks, record)
    readers: dict[int, Reader] = {}
    while tasks.left:
        ranks = tasks.take(_SHORTEST_SECONDS_HERE)
        record(tasks.learn(tasks.job.sums(ranks, readers=readers)))


def _run_on_threads(tasks: Tasks, record: Record) -> None:
    # Each worker takes its own next task, as waking this thread for that would cost a GIL switch.
    stop, lock, finished = threading.Event(), threading.Lock(), deque[PartialSums]()

    def work() -> None:
        while not stop.is_set():
            with lock:
                if not tasks.left:
                    return
                ranks = tasks.take(_SHORTEST_SECONDS_HERE)
            finished.append(tasks.learn(tasks.job.sums(ranks, stop)))

    # `f` gets the caller's `np.errstate`: NumPy 1 keeps that by thread, and NumPy 2 by context.
    set_errors = partial(np.seterr, **np.geterr())
    # The threads live for this call alone, so that a forked child inherits no pool.
    pool, is_interrupted = ThreadPoolExecutor(tasks.workers, "trilattice", set_errors), False
    try:
        working = {pool.submit(contextvars.copy_context().run, work) for _ in range(tasks.workers)}
        while working:
            done, working = wait(working, _WAIT_SECONDS, FIRST_EXCEPTION)
            while finished:
                record(finished.popleft())
            for future in done:
                future.result()
    except KeyboardInterrupt:
        is_interrupted = True
        raise
    finally:
        stop.set()
        pool.shutdown(wait=not is_interrupted, cancel_futures=True)


def run_on(executor: Executor, tasks: Tasks, record: Record) -> None:
    """Run the tasks on `executor`, and leave it running."""
    run_id = uuid.uuid4().hex
    pending: set[Future[PartialSums]] = set()
    # Unlike `wait`, a queue costs the same however many tasks are in flight.
    finished: SimpleQueue[Future[PartialSums]] = SimpleQueue()
    try:
        while tasks.left or pending:
            # One task to work on and one waiting, for each worker.
            while tasks.left and len(pending) < 2 * tasks.workers:
                ranks = tasks.take(_SHORTEST_SECONDS_SENT)
                pending.add(future := executor.submit(_run_task, tasks.job.sums, ranks, run_id))
                future.add_done_callback(finished.put)
            try:
                pending.remove(future := finished.get(timeout=_WAIT_SECONDS))
            except Empty:
                continue
            record(tasks.learn(future.result()))
    finally:
        for future in pending:
            _cancel(future)


def _run_task(sums: Callable[[range], PartialSums], ranks: range, run_id: str) -> PartialSums:
    # Dask, like any executor that caches, answers a call that it has seen with the old result,
    # though `f` may read what has changed since. `run_id` makes the calls of each run new.
    return sums(ranks)


def _cancel(future: Future[PartialSums]) -> None:
    # When a worker dies, a process pool of CPython 3.11 sets an exception on every future, even a
    # cancelled one. That raises before the other workers are ended, and Python hangs at exit.
    if isinstance(future, Future):
        set_exception = future.set_exception

        def set_unless_cancelled(exception: BaseException | None) -> None:
            with suppress(InvalidStateError):
                set_exception(exception)

        vars(future)["set_exception"] = set_unless_cancelled
    future.cancel()
