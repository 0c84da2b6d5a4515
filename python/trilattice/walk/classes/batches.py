"""The classes of one end with their probabilities, in batches."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Self, SupportsIndex

import numpy as np

from ..._arguments import integer, shown
from ..._memory import require_memory
from ..._native import weights as native
from ...sequences.batches import default_rows, smallest_type
from ...sequences.profiles import profiles
from ..model import Model
from ..model.trinomial import Law
from .ends import Batch, Merged, merge


class ClassBatches:
    """An iterator over `(counts, probabilities)`. Threads may share it."""

    def __init__(self, levels: range, rows: int, read: Callable[[], Batch | None]) -> None:
        self._levels, self._rows, self._read = levels, rows, read

    @property
    def levels(self) -> range:
        """The level of each column of the counts."""
        return self._levels

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Batch:
        if (batch := self._read()) is None:
            raise StopIteration
        return batch

    def __repr__(self) -> str:
        return f"<iterator over batches of {self._rows:,} classes with their probabilities>"


def classes(model: Model, end: SupportsIndex, rows: SupportsIndex | None = None) -> ClassBatches:
    """Return the classes of `end`, at most `rows` at a time."""
    end, law = integer("end", end), model.trinomial
    rows = None if rows is None else integer("rows", rows, least=1)
    if law and end in law.lattice.levels:
        return _in_gray_order(law, end, rows)
    if not law and end in model.levels:
        return _merged(model, end, rows)
    return _none(end)


def _in_gray_order(law: Law, end: int, most: int | None) -> ClassBatches:
    lattice = law.lattice
    depth, start, floor, ceiling = lattice
    order = profiles(depth, end, start=start, floor=floor, ceiling=ceiling)
    levels, dtype = order.levels, order.dtype
    rows = _batch_rows(most, order.size, len(levels), dtype.itemsize)
    cursor = native.ClassCursor(law.native, lattice.native, end - start)

    def read() -> Batch | None:
        counts, probabilities = np.empty((rows, len(levels)), dtype), np.empty(rows)
        written = cursor.write(counts, probabilities, False)
        return (counts[:written], probabilities[:written]) if written else None

    return ClassBatches(levels, rows, read)


def _merged(model: Model, end: int, most: int | None) -> ClassBatches:
    ends = Merged.of(merge(model, end, "use sample to draw paths"), model.origin)
    if not ends:
        return _none(end)
    (found,), dtype = ends, smallest_type(range(model.depth + 2))
    rows = _batch_rows(most, found.size, len(found.levels), dtype.itemsize)
    firsts, lock = iter(range(0, found.size, rows)), threading.Lock()

    def read() -> Batch | None:
        with lock:
            if (first := next(firsts, None)) is None:
                return None
        counts = np.empty((min(rows, found.size - first), len(found.levels)), dtype)
        return counts, found.classes.write(end - found.origin, first, counts)

    return ClassBatches(found.levels, rows, read)


def _none(end: int) -> ClassBatches:
    return ClassBatches(range(end, end), 0, lambda: None)


def _batch_rows(most: int | None, size: int, width: int, itemsize: int) -> int:
    row_bytes = width * itemsize + 8
    rows = min(most or default_rows(row_bytes), size)
    require_memory(rows * row_bytes, f"a batch of {shown(rows)} rows of {width}")
    return rows
