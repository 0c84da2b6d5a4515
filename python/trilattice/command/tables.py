"""Standard output: an aligned table for a terminal, CSV for anything else."""

from __future__ import annotations

import csv
import shutil
import sys
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from .._progress import is_terminal, progress_bar

Cell: TypeAlias = int | float | str | None

_GAP = "  "
_CHUNK = 10_000


def print_table(names: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
    """Print a table that is all in memory. CSV keeps every digit of a float."""
    if not is_terminal(sys.stdout):
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(names)
        with progress_bar(len(rows), "rows") as advance:
            for first in range(0, len(rows), _CHUNK):
                writer.writerows(chunk := rows[first : first + _CHUNK])
                advance(len(chunk))
        return
    columns = [_column(name, [row[i] for row in rows]) for i, name in enumerate(names)]
    widths = [max(map(len, column)) for column in columns]
    if len(rows) == 1 and not fits(widths):
        print(record(zip(names, rows[0], strict=True)))
    else:
        print_aligned(zip(*columns, strict=True), widths)


def print_aligned(rows: Iterable[Sequence[object]], widths: Sequence[int]) -> None:
    """Print rows with each cell at the right of its column."""
    line = (_GAP if fits(widths) else " ").join(f"{{:>{width}}}" for width in widths)
    sys.stdout.writelines(line.format(*row).rstrip() + "\n" for row in rows)


def fits(widths: Sequence[int]) -> bool:
    """Whether columns of these widths fit on a line of the terminal."""
    return sum(widths) + len(_GAP) * (len(widths) - 1) <= shutil.get_terminal_size().columns


def record(fields: Iterable[tuple[str, Cell]]) -> str:
    """Return a line for each name and its value."""
    texts = {name: _text(value) for name, value in fields}
    width = max(map(len, texts))
    return "\n".join(f"{name:<{width}}{_GAP}{text}" for name, text in texts.items())


def _column(name: str, cells: list[Cell]) -> list[str]:
    """Return the name and the cells as text, padded so that decimal points line up."""
    texts = list(map(_text, cells))
    if cells and all(isinstance(cell, float) for cell in cells):
        tails = [len(text.lstrip("-0123456789")) for text in texts]
        longest = max(tails)
        texts = [text + " " * (longest - tail) for text, tail in zip(texts, tails, strict=True)]
    return [name, *texts]


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.12g}"
    return "" if cell is None else str(cell)
