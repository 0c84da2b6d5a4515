"""What `profiles` and `paths` share: choosing rows, and sending them to a file or to stdout."""

from __future__ import annotations

import argparse
import io
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .._arguments import shown
from .._progress import progress_bar
from .parser import UsageError, natural_number
from .tables import fits, print_aligned
from .waiting import waiting

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ..files.formats import CountColumn, Rows
    from ..sequences.base import LazySequence


def add_listing_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options that `list_rows` reads."""
    add = parser.add_argument_group("rows and output").add_argument
    add("--skip", metavar="R", type=natural_number, default=0, help="start at rank R, from 0")
    add("--limit", metavar="N", type=natural_number, help="stop after N rows")
    add("--shard", metavar="I/N", type=_shard, help="only part I of N of these rows, from 1")
    add("--no-header", action="store_true", help="leave the header out of standard output")
    add("-o", "--output", metavar="FILE", help="write a .csv, .npy or .parquet file")


def list_rows(
    sequence: LazySequence,
    entries: range,
    arguments: argparse.Namespace,
    counts: CountColumn | None = None,
) -> None:
    """Put out the chosen rows of `sequence`, whose cells are all among `entries`."""
    from ..files import write_rows
    from ..files.formats import Rows

    with waiting("counting"):
        part = sequence[arguments.skip :][: arguments.limit]
        if arguments.shard:
            part = part.shard(arguments.shard[0] - 1, arguments.shard[1])
        size = part.size
    # The counts of a wide row take long, and rows should not be held back for seconds.
    batches = part.batches(1 + 2**26 // (len(part.columns) + 16) ** 3 if counts else None)
    rows = Rows(batches, part.columns, size, part.dtype, counts)
    if arguments.output not in (None, "-"):
        if arguments.no_header:
            raise UsageError("--no-header is for standard output: a file always has its header")
        write_rows(
            arguments.output,
            batches,
            columns=rows.columns,
            rows=rows.size,
            dtype=rows.dtype,
            counts=counts,
        )
    elif sys.stdout.isatty():
        _print_table(rows, entries, header=not arguments.no_header)
    else:
        _print_csv(rows, header=not arguments.no_header)


def _shard(text: str) -> tuple[int, int]:
    parts = re.fullmatch(r"(\d+)/(\d+)", text)
    if not parts or not 1 <= int(parts[1]) <= int(parts[2]):
        raise argparse.ArgumentTypeError(f"{shown(text)} must be I/N with I from 1 to N, like 3/8")
    return int(parts[1]), int(parts[2])


def _print_csv(rows: Rows, header: bool) -> None:
    from ..files.formats import write_csv

    with progress_bar(rows.size, "rows") as advance, ExitStack() as stack:
        stream = sys.stdout.buffer
        if isinstance(stream, io.RawIOBase):
            # Under PYTHONUNBUFFERED a write may stop short, as when the job is suspended.
            stream = stack.enter_context(open(stream.fileno(), "wb", closefd=False))

        def counted() -> Iterator[NDArray[Any]]:
            for batch in rows.batches:
                yield batch
                advance(len(batch))

        write_csv(stream, replace(rows, batches=counted()), header)


def _print_table(rows: Rows, entries: range, header: bool) -> None:
    if not rows.size:
        print("no rows", file=sys.stderr)
        return
    cell = max(len(str(entries[0])), len(str(entries[-1])))
    least = [cell] * len(rows.columns) + ([len(str(rows.counts.most))] if rows.counts else [])
    names = rows.names
    widths = list(map(max, least, map(len, names)))
    if not fits(widths):
        # The first name says what the numbers mean, as in: level_-2  -1  0  1  2
        names[1 : len(rows.columns)] = [re.sub("^[a-z_]+", "", name) for name in rows.columns[1:]]
        widths = list(map(max, least, map(len, names)))
    if header:
        print_aligned([names], widths)
    for batch in rows.batches:
        lines = batch.tolist()
        if rows.counts:
            lines = [[*line, n] for line, n in zip(lines, rows.counts.of(batch), strict=True)]
        print_aligned(lines, widths)
