"""Delimited text as a grid of cells: its encoding and its separator."""

from __future__ import annotations

import codecs
import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from .numerals import readings

MAX_ROWS = 100_000
MAX_CELLS = 1_000_000
# A spreadsheet may save every line and column that it has, if only as empty ones.
_MOST_LINES, _MOST_COLUMNS = 2**20 + 1, 2**14

# Of separators that fit equally well, the first is taken.
_SEPARATORS = "\t;,| "
_SAMPLE_ROWS, _SAMPLE_CELLS = 200, 50
# UTF-32's marks come first, since one of them begins like UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Byte-order marks, zero-width and direction marks, and the end-of-file mark of DOS.
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\x1a]")


class Row(NamedTuple):
    """Trimmed cells, up to the last that is not empty, and where they stand, as in "line 3"."""

    place: str
    cells: list[str]

    def cell(self, column: int) -> str:
        """Return the text in `column`, which may lie past the last cell."""
        return self.cells[column] if column < len(self.cells) else ""


class Grid(NamedTuple):
    """The rows that hold anything."""

    rows: list[Row]
    #: None for a sheet.
    separator: str | None


def filled_rows(rows: Iterable[tuple[str, list[str]]]) -> Iterator[Row]:
    """Trim the cells, and leave out empty rows and `#` comments."""
    count = area = 0
    for place, raw in rows:
        if len(raw) > _MOST_COLUMNS:
            raise ValueError(f"{place}: a row may have at most {_MOST_COLUMNS:,} cells")
        cells = [_INVISIBLE.sub("", cell).strip() for cell in raw] if any(raw) else []
        while cells and not cells[-1]:
            cells.pop()
        # A spreadsheet's errors, such as #REF!, are not comments, nor is a column named "#".
        if cells and not re.match(r"#(?![A-Z/0]+[!?]|N/A|#*$)", cells[0]):
            count, area = count + 1, area + len(cells)
            if count > MAX_ROWS or area > MAX_CELLS:
                raise ValueError(
                    f"{place}: a table may have at most {MAX_ROWS:,} rows and {MAX_CELLS:,} cells"
                )
            yield Row(place, cells)


def text_grid(data: bytes) -> Grid:
    """Split `data` at the separator that gives the most rows of numbers."""
    text = _decode(data)
    if "\0" in text:
        raise ValueError("this is neither text nor an .xlsx workbook: save it as one of them")
    if max(text.count("\n"), text.count("\r")) > _MOST_LINES:
        raise ValueError(f"a file may have at most {_MOST_LINES:,} lines, empty ones included")
    fits = [_fit(text, separator) for separator in _SEPARATORS]
    # Titles and notes sway the weaker signs, so those count only if there is no better one.
    counts = next((counts for counts in zip(*fits, strict=True) if any(counts)), (0,))
    separator = _SEPARATORS[counts.index(max(counts))]
    return Grid(list(_split(text, separator)), separator)


def _decode(data: bytes) -> str:
    # A character that is damaged or from another code page can do no harm: it makes its cell no
    # number. All Windows code pages of one byte agree on digits, dashes and the no-break space.
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, "replace").lstrip("\ufeff")
    if data.count(0) > len(data) // 4:
        little_endian = data[1::2].count(0) > data[::2].count(0)
        return data.decode("utf-16-le" if little_endian else "utf-16-be", "replace")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _fit(text: str, separator: str) -> tuple[int, int, int]:
    """Count the first rows that are mostly numbers, that have two numbers, and two cells."""
    rows = []
    # If this separator wins, the error comes again when all is read.
    with suppress(ValueError):
        for row in itertools.islice(_split(text, separator), _SAMPLE_ROWS):
            rows.append([cell for cell in row.cells if cell][:_SAMPLE_CELLS])
    numbers = [sum(bool(readings(cell)) for cell in cells) for cells in rows]
    return (
        sum(count > max(1, len(cells) / 2) for count, cells in zip(numbers, rows, strict=True)),
        sum(count > 1 for count in numbers),
        sum(len(cells) > 1 for cells in rows),
    )


def _split(text: str, separator: str) -> Iterator[Row]:
    if separator == " ":
        text = text.replace("\t", " ")
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)

    def numbered() -> Iterator[tuple[str, list[str]]]:
        line = 1
        try:
            for cells in reader:
                if cells:
                    yield f"line {line}", cells
                line = reader.line_num + 1
        except csv.Error:
            raise ValueError(
                f"line {line}: too long for a table, or a quote is left open"
            ) from None

    return filled_rows(numbered())
