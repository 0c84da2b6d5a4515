"""Rows of integers as CSV, `.npy` and Parquet, written to a stream as they come."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arguments import shown
from .._extras import needs_extra
from .._native import csv

_INT64_MAX = 2**63 - 1
# A Parquet row group is held in memory, and each one adds to a footer that is too.
_GROUP_BYTES = 2**25
_GROUP_ROWS = 2**20


class CountColumn(NamedTuple):
    """A last column of counts that may be too large for any integer type."""

    name: str
    #: The counts for a batch.
    of: Callable[[NDArray[Any]], list[int]]
    #: No count is larger. Types are chosen by this, so that all shards of a job agree.
    most: int


@dataclass(frozen=True)
class Rows:
    """A table that is read once. Each batch may overwrite the one before."""

    batches: Iterable[NDArray[Any]]
    columns: Sequence[str]
    size: int
    dtype: np.dtype[Any]
    counts: CountColumn | None = None

    @property
    def names(self) -> list[str]:
        """The names of all columns, that of the counts too."""
        return [*self.columns, self.counts.name] if self.counts else [*self.columns]


def write_csv(stream: BinaryIO, rows: Rows, header: bool = True) -> None:
    """Write plain integers and commas, each line ended by a line feed."""
    if header:
        stream.write(",".join(rows.names).encode() + b"\n")
    formatter = csv.Formatter()
    for batch in rows.batches:
        counts = rows.counts.of(batch) if rows.counts else None
        stream.write(formatter.lines(np.ascontiguousarray(batch), counts))


def write_npy(stream: BinaryIO, rows: Rows) -> None:
    """Write one 2-D array. With a column of counts it is int64, and they must fit."""
    dtype, shape = _npy_type(rows), (rows.size, len(rows.names))
    header = {"descr": dtype.str, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(stream, header)
    for batch in rows.batches:
        if rows.counts:
            counts = rows.counts.of(batch)
            if max(counts, default=0) > _INT64_MAX:
                raise ValueError(
                    f"a {rows.counts.name} of {shown(max(counts))} does not fit the int64 of a"
                    " .npy file: write .csv or .parquet, which keep every digit"
                )
            batch = np.column_stack([batch, np.array(counts, dtype)])
        stream.write(np.ascontiguousarray(batch, dtype).data)


def write_parquet(stream: BinaryIO, rows: Rows) -> None:
    """Write compressed columns. Counts are int64, or else decimals, or else strings of digits."""
    with needs_extra("files", "writing Parquet"):
        import pyarrow as pa
        import pyarrow.parquet as pq

    if rows.size and not rows.names:
        raise ValueError("a Parquet file cannot hold rows that have no columns")
    types = [pa.from_numpy_dtype(rows.dtype)] * len(rows.columns)
    if rows.counts:
        most = rows.counts.most
        huge = pa.decimal128(38, 0) if most < 10**38 else pa.string()
        types.append(pa.int64() if most <= _INT64_MAX else huge)
    schema = pa.schema(zip(rows.names, types, strict=True))
    with pq.ParquetWriter(stream, schema, compression="zstd") as writer:
        for columns, counts in _row_groups(rows):
            arrays = [pa.array(column) for column in columns]
            if rows.counts:
                arrays.append(pa.chunked_array(counts, pa.string()).cast(types[-1]))
            writer.write_table(pa.table(arrays, schema=schema), row_group_size=_GROUP_ROWS)


def _row_groups(rows: Rows) -> Iterator[tuple[NDArray[Any], list[Any]]]:
    """Yield the rows in large groups: their columns, and the digits of their counts in chunks."""
    import pyarrow as pa

    digits = rows.counts.most.bit_length() // 3 + 8 if rows.counts else 0
    row_bytes = len(rows.columns) * rows.dtype.itemsize + digits
    height = min(rows.size, _GROUP_ROWS, _GROUP_BYTES // max(row_bytes, 1) + 1)
    group = np.empty((len(rows.columns), height), rows.dtype)
    formatter, filled, counts = csv.Formatter(), 0, []
    for batch in rows.batches:
        while len(batch):
            piece, batch = batch[: height - filled], batch[height - filled :]
            group[:, filled : filled + len(piece)] = piece.T
            filled += len(piece)
            if rows.counts:
                # Python refuses to print very long ints.
                lines = formatter.lines(np.empty((len(piece), 0), np.int8), rows.counts.of(piece))
                counts.append(pa.array(lines.split(), pa.string()))
            if filled == height:
                yield group, counts
                filled, counts = 0, []
    if filled:
        yield group[:, :filled], counts


def _npy_type(rows: Rows) -> np.dtype[Any]:
    return np.dtype(np.int64) if rows.counts else rows.dtype


class Format(NamedTuple):
    """A kind of file."""

    write: Callable[[BinaryIO, Rows], None]
    #: A sure lower bound on the size of the file.
    least_bytes: Callable[[Rows], int]


def _cells(rows: Rows) -> int:
    return rows.size * len(rows.names)


FORMATS = {
    ".csv": Format(write_csv, lambda rows: 2 * _cells(rows)),
    ".npy": Format(write_npy, lambda rows: _npy_type(rows).itemsize * _cells(rows)),
    # However well it compresses, each column of each row group has a header.
    ".parquet": Format(write_parquet, lambda rows: 50 * _cells(rows) // _GROUP_ROWS),
}
