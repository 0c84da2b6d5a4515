"""The classes of one end: in Gray order for a trinomial walk, and merged for any other."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Floats
from ..._lattice import Lattice
from ..._memory import available_memory
from ..._native import weights as native
from ...sequences.profiles import count_profiles
from ..model import Model
from ..model.trinomial import Law

Counts: TypeAlias = NDArray[np.signedinteger[Any]]
Batch: TypeAlias = tuple[Counts, Floats]
#: Takes so many classes, and returns those whose probability is not 0.
Reader: TypeAlias = Callable[[int], Batch]

# 2 MB of int64: enough to hide the calls and the hand-overs of the GIL, and still in the cache.
_BATCH_CELLS = 2**18
# A thread stops only between batches, so their work is capped. Between narrow bounds, the work on
# a class can be the square of its surplus: the visits beyond those that reach the end.
_BATCH_WORK = 2**28
# The rest of the memory is for batches, and for what the user's function makes of them.
_MERGING_SHARE = 0.8


@dataclass(frozen=True, eq=False)
class ClassesOfEnd(ABC):
    """The classes of one end, in a fixed order."""

    end: int
    #: The columns of a row of counts.
    levels: range
    size: int

    @property
    def batch_rows(self) -> int:
        """The number of classes that are best taken at a time."""
        return max(1, _BATCH_CELLS // len(self.levels))

    @abstractmethod
    def reader(self, first: int, dtype: np.dtype[Any]) -> Reader:
        """Return a reader of the classes from the `first` on, with counts of a signed type."""


@dataclass(frozen=True, eq=False)
class GrayClasses(ClassesOfEnd):
    """Classes that are listed and weighed as they are read. This pickles, and is small."""

    chances: tuple[tuple[int, int, int], Floats, Floats, Floats]
    #: Cut to the levels that the walk can reach and still come back from.
    lattice: Lattice

    @classmethod
    def of(cls, law: Law, end: int) -> GrayClasses:
        """Return the classes of a possible `end`."""
        lattice = reachable(law, end)
        size = count(lattice, end)
        return cls(end, law.lattice.window(end), size, law.native, lattice)

    @property
    def batch_rows(self) -> int:
        surplus = self.lattice.depth + 1 - abs(self.end - self.lattice.start)
        return min(super().batch_rows, _BATCH_WORK // surplus**2 + 1)

    def cursor(self) -> native.ClassCursor:
        """Return a cursor on the first class."""
        return native.ClassCursor(self.chances, self.lattice.native, self.end - self.lattice.start)

    def reader(self, first: int, dtype: np.dtype[Any]) -> Reader:
        cursor = self.cursor()
        if first:
            cursor.seek(first)
        return partial(self.read, cursor, self.lattice.window(self.end), dtype)

    def read(
        self, cursor: native.ClassCursor, written: range, dtype: np.dtype[Any], rows: int
    ) -> Batch:
        """Read from a `cursor` whose columns are `written`."""
        counts, probabilities = np.empty((rows, len(written)), dtype), np.empty(rows)
        possible = cursor.write(counts, probabilities, True)
        if possible < rows:
            counts, probabilities = counts[:possible], probabilities[:possible]
        if written != self.levels:
            margins = written.start - self.levels.start, self.levels.stop - written.stop
            counts = np.pad(counts, ((0, 0), margins))
        return counts, probabilities


@dataclass(frozen=True, eq=False)
class Merged(ClassesOfEnd):
    """Classes that are held in memory."""

    classes: native.MergedClasses
    origin: int

    @classmethod
    def of(cls, classes: native.MergedClasses, origin: int) -> list[Merged]:
        """Return those of each end, ascending."""
        return [
            cls(origin + end, range(origin + lowest, origin + highest + 1), size, classes, origin)
            for end, size, lowest, highest in classes.ends()
        ]

    def reader(self, first: int, dtype: np.dtype[Any]) -> Reader:
        def read(rows: int) -> Batch:
            nonlocal first
            counts = np.empty((rows, len(self.levels)), dtype)
            probabilities = self.classes.write(self.end - self.origin, first, counts)
            first += rows
            if probabilities.all():
                return counts, probabilities
            return counts[probabilities > 0], probabilities[probabilities > 0]

        return read


def merge(
    model: Model, end: int | None, remedy: str, max_skipped: float | None = None
) -> native.MergedClasses:
    """Return the classes of one `end` or of all, less unlikely paths of `max_skipped` in all.

    Raises ValueError, with the `remedy`, if they would not fit in memory.
    """
    budget = int(available_memory() * _MERGING_SHARE)
    try:
        return native.MergedClasses(model.native, model.relative(end), max_skipped, budget)
    except ValueError as error:
        raise ValueError(f"{error}: {remedy}") from None


def reachable(law: Law, end: int | None) -> Lattice:
    """Return the lattice without the levels that chances of 0 keep the paths to `end` from."""
    levels = law.visited(end)
    return law.lattice._replace(floor=levels[0], ceiling=levels[-1])


def count(lattice: Lattice, end: int | None) -> int:
    """Return the number of classes that keep to `lattice`."""
    depth, start, floor, ceiling = lattice
    return count_profiles(depth, end, start=start, floor=floor, ceiling=ceiling)
