"""The classes of one end with their probabilities, in batches."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Self, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._arguments import integer, shown
from .._memory import require_memory
from .._native import weights as native
from ..sequences.batches import default_rows
from ..sequences.profiles import Profiles
from .law import Floats, Law

Batch: TypeAlias = tuple[NDArray[np.signedinteger[Any]], Floats]


def classes(law: Law, end: SupportsIndex, rows: SupportsIndex | None = None) -> Iterator[Batch]:
    """Return an iterator of `(counts, probabilities)`: the Gray order, `rows` at a time."""
    end, lattice = integer("end", end), law.lattice
    rows = None if rows is None else integer("rows", rows, least=1)
    return ClassBatches(law, end, rows) if end in lattice.levels else iter(())


class ClassBatches:
    """What `classes` returns. Threads may share it."""

    def __init__(self, law: Law, end: int, rows: int | None) -> None:
        lattice, rise = law.lattice, end - law.lattice.start
        profiles = Profiles(
            lattice.depth, end, "gray", lattice.start, lattice.floor, lattice.ceiling
        )
        width, self._dtype = len(profiles.levels), profiles.dtype
        row_bytes = width * self._dtype.itemsize + 8
        rows = min(rows or default_rows(row_bytes), profiles.size)
        require_memory(rows * row_bytes, f"a batch of {shown(rows)} rows of {width}")
        self._shape = rows, width
        self._cursor = native.ClassCursor(law.native, lattice.native, rise)

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Batch:
        counts, probabilities = np.empty(self._shape, self._dtype), np.empty(self._shape[0])
        rows = self._cursor.write(counts, probabilities)
        if not rows:
            raise StopIteration
        return counts[:rows], probabilities[:rows]

    def __repr__(self) -> str:
        return f"<iterator over batches of {self._shape[0]:,} classes with their probabilities>"
