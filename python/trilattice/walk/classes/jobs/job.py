"""The classes of an expectation, ranked across all its ends, and the sums over a range of them.

The result cannot depend on how the ranks are shared out. A class has one probability, batches
start at fixed ranks, each is summed in a fixed order, and the batches are added up exactly.
"""

from __future__ import annotations

import bisect
import math
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from ...._native import weights as native
from ...functional import Functional, call, check_finite
from ..ends import ClassesOfEnd, Reader


class PartialSums(NamedTuple):
    """What a task returns."""

    ranks: range
    #: The sum of probability × f.
    total: Fraction
    probability: Fraction
    seconds: float


@dataclass(frozen=True, eq=False)
class Job:
    """The sum of probability × `f` over the classes of some ends."""

    f: Functional
    #: The type of the counts that `f` gets, and the type in which the core writes them.
    dtype: np.dtype[Any]
    written_type: np.dtype[Any]
    ends: Sequence[ClassesOfEnd]
    #: The rank at which each end starts, and last the number of classes.
    firsts: list[int]
    #: A power of 2 that brings the total probability near 1/2, away from overflow and underflow.
    scale: float

    @classmethod
    def planned(
        cls,
        f: Functional,
        dtype: np.dtype[Any],
        ends: Sequence[ClassesOfEnd],
        probability: float = 1.0,
    ) -> Job:
        """Rank the classes of `ends`, which have this `probability` together."""
        firsts = list(accumulate((classes.size for classes in ends), initial=0))
        is_written = dtype.kind == "i" and dtype.isnative
        written_type = dtype if is_written else np.dtype(np.int32)
        scale = math.ldexp(0.5, -math.frexp(probability)[1])
        return cls(f, dtype, written_type, ends, firsts, scale)

    @property
    def size(self) -> int:
        """The number of classes."""
        return self.firsts[-1]

    def batch_rows(self, classes: ClassesOfEnd) -> int:
        """Return the rows of a batch. With narrow counts, twice as many still fit the cache."""
        return classes.batch_rows * (2 if self.dtype.itemsize <= 2 else 1)

    def batch_start(self, rank: int) -> int:
        """Return the first rank from `rank` on at which a batch starts, or else `size`."""
        if rank >= self.size:
            return self.size
        index = bisect.bisect(self.firsts, rank) - 1
        to_next = (self.firsts[index] - rank) % self.batch_rows(self.ends[index])
        return min(rank + to_next, self.firsts[index + 1])

    def sums(
        self,
        ranks: range,
        stop: threading.Event | None = None,
        readers: dict[int, Reader] | None = None,
    ) -> PartialSums:
        """Add up the classes at `ranks`. Once `stop` is set, return those done so far.

        `readers` keeps an unfinished reader by its next rank, for a call that goes on from there.
        """
        readers = {} if readers is None else readers
        began, rank = time.perf_counter(), ranks.start
        _keep_freed_memory()
        totals: list[float] = []
        probabilities: list[float] = []
        for classes, first in zip(self.ends, self.firsts, strict=False):
            last = min(ranks.stop, first + classes.size)
            if not first <= rank < last:
                continue
            read = readers.pop(rank, None) or classes.reader(rank - first, self.written_type)
            batch_rows = self.batch_rows(classes)
            while rank < last and not (stop and stop.is_set()):
                rows = min(batch_rows - (rank - first) % batch_rows, last - rank)
                counts, weights = read(rows)
                if len(counts):
                    values = call(self.f, counts, classes.levels, classes.end, dtype=self.dtype)
                    total, probability = native.weighted_sum(values, weights, self.scale)
                    # A NaN or an infinity shows in the sum, which saves a pass over the values.
                    if not math.isfinite(total[0]):
                        check_finite(values, counts, classes.levels, classes.end)
                    totals += total
                    probabilities += probability
                rank += rows
            if rank < first + classes.size:
                readers[rank] = read
        scale, seconds = Fraction(self.scale), time.perf_counter() - began
        done = range(ranks.start, rank)
        return PartialSums(done, _exact(totals) / scale, _exact(probabilities) / scale, seconds)


def _keep_freed_memory() -> None:
    # glibc hands freed memory back to the system until it has seen a larger block freed, so each
    # batch, and each array that `f` makes, would be paged in anew. This block is never touched.
    np.empty(2**24, np.uint8)


def _exact(terms: list[float]) -> Fraction:
    # `fsum` rounds only once, so taking off its result leaves exactly what it has missed.
    total, rest = Fraction(), [*terms]
    while part := math.fsum(rest):
        total += Fraction(part)
        rest.append(-part)
    return total
