"""Streaming rows to a file: its format, room on the disk and progress."""

from __future__ import annotations

import errno
import shutil
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .._arguments import shown_count
from .._memory import shown_bytes
from .._progress import progress_bar
from .atomic import File, checked_path, whole_file
from .formats import FORMATS, CountColumn, Rows

# From this many cells on, the bytes so far say enough about the whole file.
_SAMPLE_CELLS = 2**22
# How far that projection may be off. A file within this factor of the free space is attempted.
_MARGIN = 2


def write_rows(
    file: File,
    batches: Iterable[NDArray[Any]],
    *,
    columns: Sequence[str],
    rows: int,
    dtype: DTypeLike,
    counts: CountColumn | None = None,
    progress: bool | None = None,
) -> None:
    """Stream `batches`, which hold `rows` rows in all, to a `.csv`, `.npy` or `.parquet` file.

    The file appears only when it is whole. One that cannot fit on the disk raises OSError.
    """
    path = checked_path(file, FORMATS)
    form = FORMATS[path.suffix.lower()]
    table = Rows(batches, columns, rows, np.dtype(dtype), counts)
    with whole_file(path) as stream, progress_bar(rows, "rows", progress) as advance:
        free = _free_bytes(path, stream)
        if free is not None and (least := form.least_bytes(table)) > free:
            raise _no_room(table, f"at least {shown_bytes(least)}", free)

        def watched() -> Iterator[NDArray[Any]]:
            done = 0
            for batch in batches:
                yield batch
                done += len(batch)
                advance(len(batch))
                if free is not None and done * len(columns) >= _SAMPLE_CELLS:
                    projected = stream.tell() * rows // done
                    if projected > _MARGIN * free:
                        raise _no_room(table, f"about {shown_bytes(projected)}", free)

        form.write(stream, replace(table, batches=watched()))


def _free_bytes(path: Path, stream: BinaryIO) -> int | None:
    """Return the room on the disk, or None for a pipe or a file system that does not tell."""
    if not stream.seekable():
        return None
    usage = shutil.disk_usage(path.resolve().parent)
    return usage.free if usage.total else None


def _no_room(table: Rows, needed: str, free: int) -> OSError:
    rows = shown_count(table.size)
    return OSError(
        errno.ENOSPC, f"{rows} rows need {needed}, but the disk has {shown_bytes(free)} free"
    )
