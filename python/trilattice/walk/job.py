"""The classes of an expectation, numbered in one line, and the sums over a range of them.

The result cannot depend on how the line is shared out. A class has one probability, batches
start at fixed ranks, each is summed in a fixed order, and the batches are added up exactly.
"""

from __future__ import annotations

import bisect
import math
import threading
import time
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, SupportsIndex, TypeAlias

import numpy as np

from .._lattice import Lattice
from .._native import weights as native
from .._native.sequences import count_profiles
from .functional import Functional, call, check_finite
from .law import Floats, Integers, Law

Pair: TypeAlias = tuple[float, float]

# 2 MB of int64: enough to hide the calls and the hand-overs of the GIL, and still in the cache.
_BATCH_CELLS = 2**18
# A thread stops only between batches, and between narrow bounds a class can take the square of the
# steps that its end leaves spare.
_BATCH_WORK = 2**28


class Stretch(NamedTuple):
    """The classes of one end, in Gray order."""

    end: int
    #: Cut to the levels that the walk can reach and still come back from.
    lattice: Lattice
    #: The columns of that lattice.
    written: range
    #: The columns that `f` gets, whatever was cut.
    levels: range
    #: Where the classes stand in the line.
    ranks: range

    @property
    def batch_rows(self) -> int:
        spare = self.lattice.depth + 1 - abs(self.end - self.lattice.start)
        return min(_BATCH_CELLS // len(self.levels), _BATCH_WORK // spare**2 + 1)

    def batch_start(self, rank: int) -> int:
        """Return the first rank from `rank` on at which a batch starts, or the stretch ends."""
        return min(rank + (self.ranks.start - rank) % self.batch_rows, self.ranks.stop)

    def cursor(self, law: Law) -> native.ClassCursor:
        return native.ClassCursor(law.native, self.lattice.native, self.end - self.lattice.start)

    def read(self, cursor: native.ClassCursor, rows: int) -> tuple[Integers, Floats]:
        """Take the next `rows` classes, and return those that can occur."""
        written = self.written
        counts, probabilities = np.empty((rows, len(written)), np.int64), np.empty(rows)
        possible = cursor.write_possible(counts, probabilities)
        counts, probabilities = counts[:possible], probabilities[:possible]
        if written != self.levels:
            margins = written.start - self.levels.start, self.levels.stop - written.stop
            counts = np.pad(counts, ((0, 0), margins))
        return counts, probabilities


class Sums(NamedTuple):
    """What a task returns."""

    ranks: range
    #: The sum of probability × f.
    total: Fraction
    probability: Fraction
    seconds: float


@dataclass(frozen=True, eq=False)
class Job:
    """The expectation of `f`, given `end` unless that is None."""

    law: Law
    f: Functional
    end: int | None
    stretches: list[Stretch]
    #: A power of 2 that brings the total probability near 1/2, away from overflow and underflow.
    scale: float

    @classmethod
    def planned(cls, law: Law, f: Functional, end: SupportsIndex | None) -> Job:
        """Line up the classes of every possible end, ascending, or of the one `end`."""
        levels = law.lattice.levels
        if end is None:
            ends, probability = [levels[index] for index in law.ends.nonzero()[0]], 1.0
        else:
            end = law.checked_end(end)
            ends, probability = [end], law.end_probability(end)
        stretches, first = [], 0
        for level in ends:
            lattice = reachable(law, level)
            ranks = range(first, first + count_profiles(lattice.native, level - lattice.start))
            written, columns = lattice.window(level), law.lattice.window(level)
            stretches.append(Stretch(level, lattice, written, columns, ranks))
            first = ranks.stop
        return cls(law, f, end, stretches, math.ldexp(0.5, -math.frexp(probability)[1]))

    @property
    def size(self) -> int:
        """The number of classes."""
        return self.stretches[-1].ranks.stop

    def batch_start(self, rank: int) -> int:
        """Return the first rank from `rank` on at which a batch starts, or the line ends."""
        stretch = self.stretches[bisect.bisect(self.stretches, rank, key=_first_rank) - 1]
        return stretch.batch_start(rank)

    def sums(self, ranks: range, stop: threading.Event | None = None) -> Sums:
        """Add up the classes at `ranks`. Once `stop` is set, return those done so far."""
        began, rank = time.perf_counter(), ranks.start
        _keep_freed_memory()
        totals: list[float] = []
        probabilities: list[float] = []
        for stretch in self.stretches:
            if rank not in stretch.ranks or rank == ranks.stop:
                continue
            cursor = stretch.cursor(self.law)
            if rank > stretch.ranks.start:
                cursor.seek(rank - stretch.ranks.start)
            last = min(ranks.stop, stretch.ranks.stop)
            while rank < last and not (stop and stop.is_set()):
                rows = min(stretch.batch_start(rank + 1), last) - rank
                counts, weights = stretch.read(cursor, rows)
                if len(counts):
                    values = call(self.f, counts, stretch.levels, stretch.end)
                    total, probability = batch_sums(values, weights, self.scale)
                    # Each pass of NumPy would hand over the GIL, and the sum tells as much.
                    if not math.isfinite(total[0]):
                        check_finite(values, counts, stretch.levels, stretch.end)
                    totals += total
                    probabilities += probability
                rank += rows
        scale, seconds = Fraction(self.scale), time.perf_counter() - began
        done = range(ranks.start, rank)
        return Sums(done, _exact(totals) / scale, _exact(probabilities) / scale, seconds)


def batch_sums(values: Floats, probabilities: Floats, scale: float) -> tuple[Pair, Pair]:
    """Return the scaled sums of probability × value and of probability, each as two terms."""
    is_plain = values.flags.c_contiguous and values.flags.aligned
    return native.weighted_sum(values if is_plain else values.copy(), probabilities, scale)


def reachable(law: Law, end: int | None) -> Lattice:
    """Return the lattice without the levels that chances of 0 keep the paths to `end` from."""
    levels = law.visited(end)
    return law.lattice._replace(floor=levels[0], ceiling=levels[-1])


def _keep_freed_memory() -> None:
    # glibc hands freed memory back to the system until it has seen a larger block freed, so each
    # batch, and each array that `f` makes, would be paged in anew. This block is never touched.
    np.empty(2**24, np.uint8)


def _first_rank(stretch: Stretch) -> int:
    return stretch.ranks.start


def _exact(terms: list[float]) -> Fraction:
    # Every float is a multiple of 2^-1074, and ints add far faster than fractions.
    ratios = map(float.as_integer_ratio, terms)
    return Fraction(sum(top << 1075 - bottom.bit_length() for top, bottom in ratios), 1 << 1074)
