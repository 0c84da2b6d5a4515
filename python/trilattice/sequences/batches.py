"""Rows of a sequence as NumPy arrays."""

from __future__ import annotations

from typing import Any, Self, SupportsIndex

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .._arguments import integer, shown
from .._memory import require_memory
from .._native import sequences as native

# Large enough to hide the cost of a call, and small enough to be read from the cache.
_DEFAULT_BYTES = 2**19
# What the core writes. Any other type is converted from the smallest of these.
_SIGNED = [np.dtype(signed) for signed in (np.int8, np.int16, np.int32, np.int64)]


def default_rows(row_bytes: int) -> int:
    """Return the rows of a batch whose size the caller leaves open."""
    return max(1, _DEFAULT_BYTES // max(1, row_bytes))


def smallest_type(entries: range) -> np.dtype[Any]:
    """Return the smallest signed type that holds all of `entries`."""
    return next(dtype for dtype in _SIGNED if _holds(dtype, entries))


def checked_type(name: str, source: DTypeLike | None, entries: range) -> np.dtype[Any]:
    """Return the type that `source` stands for, if it holds all of `entries` exactly."""
    if source is None:
        return smallest_type(entries)
    try:
        dtype = np.dtype(source)
        if dtype.kind not in "iuf":
            raise TypeError
    except (TypeError, ValueError, SyntaxError):
        raise TypeError(f"{name} must be an integer or float type, not {shown(source)}") from None
    if not _holds(dtype, entries):
        raise ValueError(f"{name} {dtype} cannot hold entries from {entries[0]} to {entries[-1]}")
    return dtype


def _holds(dtype: np.dtype[Any], entries: range) -> bool:
    if dtype.kind == "f":
        most = 2 << int(np.finfo(dtype).nmant)
        return -most <= entries[0] and entries[-1] <= most
    return np.iinfo(dtype).min <= entries[0] and entries[-1] <= np.iinfo(dtype).max


class Batches:
    """An iterator over 2-D arrays. Threads may share it, unless it has an `out`."""

    def __init__(
        self,
        source: native.Batches,
        shape: tuple[int, int],
        entries: range,
        rows: SupportsIndex | None,
        dtype: DTypeLike | None,
        out: NDArray[Any] | None,
    ) -> None:
        size, width = shape
        if out is None:
            self._dtype = checked_type("dtype", dtype, entries)
            row_bytes = width * self._dtype.itemsize
            rows = default_rows(row_bytes) if rows is None else integer("rows", rows, least=1)
            rows = min(rows, size)
            require_memory(rows * max(1, row_bytes), f"an array of {shown(rows)} rows of {width}")
        else:
            self._dtype = _checked_buffer(out, width, entries)
            if dtype is not None and checked_type("dtype", dtype, entries) != self._dtype:
                raise ValueError(f"dtype must be that of out, {self._dtype}, not {shown(dtype)}")
            rows = len(out) if rows is None else integer("rows", rows, 1, len(out))
        self._source, self._shape, self._out = source, (rows, width), out
        is_direct = self._dtype in _SIGNED and (out is None or out.flags.carray)
        self._written_type = None if is_direct else smallest_type(entries)

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> NDArray[Any]:
        if self._out is None:
            batch = np.empty(self._shape, self._dtype)
        else:
            batch = self._out[: self._shape[0]]
        if self._written_type is None:
            rows = self._source.fill(batch)
        else:
            written = np.empty(self._shape, self._written_type)
            rows = self._source.fill(written)
            batch[:rows] = written[:rows]
        if not rows:
            raise StopIteration
        return batch if rows == len(batch) else batch[:rows]

    def __repr__(self) -> str:
        return f"<iterator over batches of {self._shape[0]:,} × {self._shape[1]} {self._dtype}>"


def _checked_buffer(out: object, width: int, entries: range) -> np.dtype[Any]:
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a NumPy array, not {shown(out)}")
    if out.ndim != 2 or out.shape[1] != width or not len(out):
        raise ValueError(f"out must have shape (rows, {width}) with rows ≥ 1, not {out.shape}")
    if _overlaps_itself(out):
        raise ValueError("out must be writeable cell by cell, but its rows or cells overlap")
    if not out.flags.writeable:
        raise ValueError("out must be writeable")
    return checked_type("the type of out", out.dtype, entries)


def _overlaps_itself(array: NDArray[Any]) -> bool:
    """Tell whether two cells of a 2-D array share a byte, as broadcast or strided views can."""
    if array.flags.forc:
        return False
    axes = sorted(zip(array.shape, map(abs, array.strides), strict=True))
    if any(length > 1 and stride < array.itemsize for length, stride in axes):
        return True
    # For each distance along the shorter axis, try the two nearest along the longer one.
    (short, short_stride), (long, long_stride) = axes
    distances = np.arange(1, short)[:, None] * short_stride
    nearest = np.minimum(distances // max(1, long_stride) + [0, 1], long - 1) * long_stride
    return bool((np.abs(distances - nearest) < array.itemsize).any())
