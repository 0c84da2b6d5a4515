import csv
import errno
import io
import os
import shutil
import stat
import sys
import threading

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from trilattice.files import formats, write_rows
from trilattice.files.formats import CountColumn, Rows, write_csv

SUFFIXES = [".csv", ".npy", ".parquet"]
TABLE = np.arange(-30, 30, dtype=np.int8).reshape(20, 3)


def reused_batches(table, height=7):
    buffer = np.empty((height, table.shape[1]), table.dtype)
    for first in range(0, len(table), height):
        piece = table[first : first + height]
        buffer[: len(piece)] = piece
        yield buffer[: len(piece)]


def write(file, table=TABLE, batches=None, **options):
    columns = [f"c{index}" for index in range(table.shape[1])]
    options = {"columns": columns, "rows": len(table), "dtype": table.dtype} | options
    write_rows(file, batches or reused_batches(table), **options)


def read(file):
    if file.suffix == ".npy":
        return np.load(file)
    return (pd.read_csv if file.suffix == ".csv" else pd.read_parquet)(file).to_numpy()


@given(
    arrays(
        st.sampled_from([np.int8, np.int16, np.int32, np.int64]),
        array_shapes(min_dims=2, max_dims=2, min_side=0),
    ),
    st.booleans(),
)
def test_csv_is_what_the_standard_library_writes(table, transposed):
    table = table.T if transposed else table
    expected, stream = io.StringIO(), io.BytesIO()
    csv.writer(expected, lineterminator="\n").writerows(table.tolist())
    write_csv(stream, Rows([table], [], len(table), table.dtype), header=False)
    assert stream.getvalue().decode() == expected.getvalue()


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("table", [TABLE, TABLE[:0], TABLE.astype(np.int64) + 10**18])
def test_files_read_back_equal(tmp_path, monkeypatch, suffix, table):
    monkeypatch.setattr(formats, "_GROUP_ROWS", 6)
    file = tmp_path / f"rows{suffix}"
    write(file, table)
    assert np.array_equal(read(file), table)
    assert suffix == ".csv" or read(file).dtype == table.dtype
    assert list(tmp_path.iterdir()) == [file]


def test_rows_without_columns(tmp_path):
    write(tmp_path / "a.npy", TABLE[:1, :0])
    assert np.load(tmp_path / "a.npy").shape == (1, 0)
    write(tmp_path / "a.csv", TABLE[:1, :0])
    assert (tmp_path / "a.csv").read_bytes() == b"\n\n"
    write(tmp_path / "a.parquet", TABLE[:0, :0])
    assert pq.read_table(tmp_path / "a.parquet").shape == (0, 0)
    with pytest.raises(ValueError, match="no columns"):
        write(tmp_path / "a.parquet", TABLE[:1, :0])


def counts_up_to(most):
    return CountColumn("paths", lambda batch: [most - 27 + int(row[0]) for row in batch], most)


@pytest.mark.parametrize(
    ("most", "parquet_type"),
    [
        (2**63 - 1, "int64"),
        (2**63, "decimal128(38, 0)"),
        (10**38 - 1, "decimal128(38, 0)"),
        (10**38, "string"),
    ],
)
def test_large_counts_keep_every_digit(tmp_path, monkeypatch, most, parquet_type):
    monkeypatch.setattr(formats, "_GROUP_ROWS", 6)
    counts = counts_up_to(most)
    expected = counts.of(TABLE)
    write(tmp_path / "a.csv", counts=counts)
    lines = (tmp_path / "a.csv").read_text().splitlines()
    assert [int(row["paths"]) for row in csv.DictReader(lines)] == expected
    write(tmp_path / "a.parquet", counts=counts)
    column = pq.read_table(tmp_path / "a.parquet")["paths"]
    assert (str(column.type), list(map(int, column.to_pylist()))) == (parquet_type, expected)


def test_counts_longer_than_python_prints(tmp_path):
    counts = CountColumn("paths", lambda batch: [10**5000] * len(batch), 10**5000)
    write(tmp_path / "a.parquet", counts=counts)
    assert pq.read_table(tmp_path / "a.parquet")["paths"][0].as_py() == "1" + "0" * 5000


def test_npy_takes_counts_only_while_they_fit(tmp_path):
    write(tmp_path / "a.npy", counts=counts_up_to(2**63 - 1))
    with pytest.raises(ValueError, match="does not fit the int64"):
        write(tmp_path / "a.npy", counts=counts_up_to(2**63))
    assert np.load(tmp_path / "a.npy")[-1].tolist() == [27, 28, 29, 2**63 - 1]


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left")])
def test_a_fault_leaves_the_old_file_and_nothing_else(tmp_path, suffix, fault):
    def failing():
        yield TABLE[:5]
        raise fault

    file = tmp_path / f"rows{suffix}"
    file.write_text("old")
    with pytest.raises(type(fault)):
        write(file, batches=failing())
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], "old")


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("rows", [10**22, 3**30_000], ids=["1e22", "3^30000"])
def test_what_cannot_fit_is_refused_before_the_first_batch(tmp_path, suffix, rows):
    batches = reused_batches(TABLE)
    with pytest.raises(OSError, match=r"rows need at least \d.*the disk has") as refusal:
        write(tmp_path / f"rows{suffix}", batches=batches, rows=rows)
    assert refusal.value.errno == errno.ENOSPC
    assert np.array_equal(next(batches), TABLE[:7])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", [".csv", ".parquet"])
def test_the_size_is_projected_from_the_first_rows(tmp_path, monkeypatch, suffix):
    usage = shutil.disk_usage(tmp_path)._replace(free=10**9)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    table = np.random.default_rng(0).integers(10**18, size=(2**18, 4))
    with pytest.raises(OSError, match=r"100,000,000 rows need about \d.* GB.* has 1 GB free"):
        write(tmp_path / f"rows{suffix}", table, batches=[table] * 8, rows=10**8)


def test_bad_names_are_refused_and_named(tmp_path):
    with pytest.raises(ValueError, match=r"\.csv, \.npy or \.parquet, not 'rows\.txt'"):
        write(tmp_path / "rows.txt")
    with pytest.raises(TypeError, match="file must be"):
        write(3)
    with pytest.raises(FileNotFoundError) as missing:
        write(tmp_path / "absent" / "rows.csv")
    assert missing.value.filename == str(tmp_path / "absent" / "rows.csv")
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(OSError, match=r"folder\.csv"):
        write(tmp_path / "folder.csv")


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ImportError, match=r"trilattice\[files\]"):
        write(tmp_path / "rows.parquet")
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_a_link_and_the_mode_of_its_file_are_kept(tmp_path):
    file, link = tmp_path / ("r" * 251 + ".csv"), tmp_path / "LINK.CSV"
    file.touch(0o600)
    link.symlink_to(file)
    write(link)
    assert link.is_symlink()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert np.array_equal(read(file), TABLE)


@pytest.mark.skipif(os.name != "posix", reason="needs named pipes")
def test_a_named_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe.csv")
    writer = threading.Thread(target=write, args=(pipe, TABLE[:1]))
    writer.start()
    assert pipe.read_text() == "c0,c1,c2\n-30,-29,-28\n"
    writer.join()
    assert pipe.is_fifo()
