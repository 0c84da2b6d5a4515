"""Cuts a job into tasks, and keeps an executor supplied with them."""

from __future__ import annotations

import contextvars
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from queue import Empty, SimpleQueue
from typing import TypeAlias

from .job import Job, Sums

Record: TypeAlias = Callable[[Sums], None]

#: A task is sized to last this long: little is lost with it, and its overhead hardly counts.
TASK_SECONDS = 0.25
# With many workers tasks get longer, so that this process and a scheduler can keep up.
_TASKS_PER_SECOND = 100
# The last tasks shrink so that the workers finish together, but not under this.
_SHORTEST_SECONDS = 0.002
# A task is at most this many times the longest before it: the first ones tell little.
_GROWTH = 16


class Tasks:
    """The ranks that no one has been given yet. Tasks are sized by how long the last took."""

    def __init__(
        self, job: Job, gaps: list[range], workers: int, largest: int, record: Record
    ) -> None:
        self.job, self.workers, self._record = job, workers, record
        self._gaps = gaps[::-1]
        self.left = sum(map(len, gaps))
        self._per_second, self._longest, self._largest = 0.0, 0, largest

    def take(self) -> range:
        """Return the ranks of the next task: one batch at least."""
        seconds = max(TASK_SECONDS, self.workers / _TASKS_PER_SECOND)
        share = self.left / (2 * self.workers) if self.workers > 1 else self.left
        wanted = max(share, self._per_second * _SHORTEST_SECONDS)
        wanted = min(wanted, self._per_second * seconds, self._longest * _GROWTH, self._largest)
        gap = self._gaps.pop()
        stop = min(self.job.batch_start(gap.start + max(1, int(wanted))), gap.stop)
        if stop < gap.stop:
            self._gaps.append(range(stop, gap.stop))
        self.left -= stop - gap.start
        return range(gap.start, stop)

    def finish(self, sums: Sums) -> None:
        self._per_second = len(sums.ranks) / max(sums.seconds, 1e-6)
        self._longest = max(self._longest, len(sums.ranks))
        self._record(sums)


def run_here(tasks: Tasks) -> None:
    """Run the tasks in this process."""
    if tasks.workers == 1 or tasks.left <= tasks.job.stretches[0].batch_rows:
        while tasks.left:
            tasks.finish(tasks.job.sums(tasks.take()))
        return
    # The threads live for this call alone, so that a forked child inherits no pool.
    pool, stop = ThreadPoolExecutor(tasks.workers, "trilattice"), threading.Event()
    is_interrupted = False
    try:
        # The context carries such settings as `np.errstate` to `f`.
        _run(
            tasks,
            lambda ranks: pool.submit(contextvars.copy_context().run, tasks.job.sums, ranks, stop),
        )
    except KeyboardInterrupt:
        is_interrupted = True
        raise
    finally:
        stop.set()
        pool.shutdown(wait=not is_interrupted, cancel_futures=True)


def run_on(executor: Executor, tasks: Tasks) -> None:
    """Run the tasks on `executor`, and leave it running."""
    _run(tasks, lambda ranks: executor.submit(tasks.job.sums, ranks))


def _run(tasks: Tasks, submit: Callable[[range], Future[Sums]]) -> None:
    flying: set[Future[Sums]] = set()
    # Unlike `wait`, a queue costs the same however many tasks are in flight.
    landed: SimpleQueue[Future[Sums]] = SimpleQueue()
    try:
        while tasks.left or flying:
            # One task to work on and one waiting, for each worker.
            while tasks.left and len(flying) < 2 * tasks.workers:
                flying.add(future := submit(tasks.take()))
                future.add_done_callback(landed.put)
            try:
                # On Windows, a wait without a limit cannot be interrupted.
                flying.remove(future := landed.get(timeout=0.2))
            except Empty:
                continue
            tasks.finish(future.result())
    finally:
        for future in flying:
            future.cancel()
