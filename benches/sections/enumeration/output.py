"""Writing files

Both CSV writers put 500,000 profiles of depth 30 into a file, and the two
files are compared byte for byte. Our time includes the enumeration and the final `fsync`;
`csv.writer` is handed a finished list of tuples. Peak memory is that of a new process that
writes 2 million profiles of depth 31, and of one that writes 20 million.
"""

from __future__ import annotations

import csv
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import trilattice as tl
from harness import Figure, Ratio, Result, best_times, check, peak_megabytes

_TIMED_ROWS = 500_000
_SMALL_ROWS = 2_000_000


def measure() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as name:
        yield from _speed(Path(name))
        for suffix in "csv", "npy", "parquet":
            yield _growth(Path(name, f"large.{suffix}"))


def _speed(folder: Path) -> Iterator[Result]:
    sequence = tl.profiles(30, 0)[6_000_000:][:_TIMED_ROWS]
    rows = list(sequence)

    def standard() -> None:
        with (folder / "standard.csv").open("w", newline="") as stream:
            writer = csv.writer(stream, lineterminator="\n")
            writer.writerow(sequence.columns)
            writer.writerows(rows)

    theirs, ours, npy, parquet = best_times(
        standard,
        lambda: sequence.write(folder / "rows.csv", progress=False),
        lambda: sequence.write(folder / "rows.npy", progress=False),
        lambda: sequence.write(folder / "rows.parquet", progress=False),
    )
    check((folder / "rows.csv").read_bytes() == (folder / "standard.csv").read_bytes(), "CSV")
    check(np.array_equal(np.load(folder / "rows.npy"), rows), ".npy")
    columns = [column.to_numpy() for column in pq.read_table(folder / "rows.parquet").columns]
    check(np.array_equal(np.column_stack(columns), rows), "Parquet")
    yield Ratio("a profile to CSV", "`csv.writer`", ours / len(rows), theirs / len(rows), must=0.1)
    yield Figure("a profile to `.npy`", npy / len(rows))
    yield Figure("a profile to Parquet", parquet / len(rows))
    size = (folder / "rows.parquet").stat().st_size
    yield Figure("size of a profile in Parquet", size / len(rows), "bytes")


def _growth(file: Path) -> Result:
    peaks = []
    for rows in _SMALL_ROWS, 10 * _SMALL_ROWS:
        sequence = f"tl.profiles(31, 0)[:{rows}]"
        peaks.append(peak_megabytes(f"import trilattice as tl; {sequence}.write({str(file)!r})"))
        check(_count_rows(file) == rows, f"rows in {file.name}")
        file.unlink()
    work = f"peak memory, 20 million rows to `{file.suffix}`"
    return Ratio(work, "2 million rows", peaks[1], peaks[0], "MB")


def _count_rows(file: Path) -> int:
    if file.suffix == ".npy":
        return len(np.load(file, mmap_mode="r"))
    if file.suffix == ".parquet":
        return int(pq.read_metadata(file).num_rows)
    with file.open("rb") as stream:
        return sum(chunk.count(b"\n") for chunk in iter(lambda: stream.read(2**20), b"")) - 1


if __name__ == "__main__":
    for result in measure():
        print(result)
