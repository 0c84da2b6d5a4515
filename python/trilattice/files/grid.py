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

from .currencies import CURRENCY
from .numerals import is_number

MAX_ROWS = 100_000
MAX_CELLS = 1_000_000
# A spreadsheet may save every line and column that it has, if only as empty ones.
_MOST_LINES, _MOST_COLUMNS = 2**20 + 1, 2**14
_MOST_COMMENTS = 10_000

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
# Of code pages that spell as many currencies, the first is taken.
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp932", "gbk")
_MONEY = re.compile(rf'(?<![^\s;,"|(-])(?:{CURRENCY}|\uffe5)\s?\d|\d\s?{CURRENCY}(?![^\s;,"|)])')
_SAMPLE_BYTES = 20_000
_REMARK = re.compile(r"(?<=\d)\s+#\s.*")
# Byte-order marks, zero-width and direction marks, and the end-of-file mark of DOS.
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\x1a]")


class Row(NamedTuple):
    """Trimmed cells, up to the last that is not empty, and where they stand, as in "line 3"."""

    place: str
    number: int
    cells: list[str]
    #: The number of cells before any were trimmed.
    width: int = 0
    #: Whether the first cell is in quotes and the second is not, as with R's row names.
    has_name: bool = False

    def cell(self, column: int) -> str:
        """Return the text in `column`, which may lie past the last cell."""
        return self.cells[column] if column < len(self.cells) else ""


class CellGrid(NamedTuple):
    """The rows that hold anything, and apart from them the `#` comments."""

    rows: list[Row]
    comments: list[Row]
    #: None for a sheet.
    separator: str | None


def grid_of(rows: Iterable[Row], separator: str | None) -> CellGrid:
    """Trim the cells, leave out empty rows and set the comments apart."""
    grid, area = CellGrid([], [], separator), 0
    for row in _filled(rows):
        if _is_comment(row, separator):
            if len(grid.comments) < _MOST_COMMENTS:
                grid.comments.append(row)
            continue
        grid.rows.append(row)
        if len(grid.rows) > MAX_ROWS or (area := area + len(row.cells)) > MAX_CELLS:
            raise ValueError(
                f"{row.place}: a table may have at most {MAX_ROWS:,} rows and {MAX_CELLS:,} cells"
            )
    return grid


def text_grid(data: bytes) -> CellGrid:
    """Split `data` at the separator that gives the most rows of numbers."""
    text = _decode(data)
    if "\0" in text:
        raise ValueError("this is neither text nor an .xlsx workbook: save it as one of them")
    if max(text.count("\n"), text.count("\r")) > _MOST_LINES:
        raise ValueError(f"a file may have at most {_MOST_LINES:,} lines, empty ones included")
    fits = [_fit(text, separator) for separator in _SEPARATORS]
    # A title or a note can mislead the later scores, so the first score that is not all 0 decides.
    counts = next((counts for counts in zip(*fits, strict=True) if any(counts)), (0,))
    separator = _SEPARATORS[counts.index(max(counts))]
    return grid_of(_split(text, separator), separator)


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    for place, number, raw, _, has_name in rows:
        if len(raw) > _MOST_COLUMNS:
            raise ValueError(f"{place}: a row may have at most {_MOST_COLUMNS:,} cells")
        cells = [_INVISIBLE.sub("", cell).strip() for cell in raw] if any(raw) else []
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            cells[-1] = _REMARK.sub("", cells[-1])
            yield Row(place, number, cells, len(raw), has_name)


def _is_comment(row: Row, separator: str | None) -> bool:
    if row.cells[0] in ("#", "##"):
        # With another separator after it, it is the name of a column.
        return separator == " " or len(row.cells) == 1
    # A spreadsheet's errors, such as #REF! and ####, are not comments.
    return bool(re.match(r"#(?![A-Z/0]+[!?]|N/A|#*$)", row.cells[0]))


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
        samples = {page: data[:_SAMPLE_BYTES].decode(page, "replace") for page in _CODE_PAGES}
        page = max(samples, key=lambda page: len(_MONEY.findall(samples[page])))
        return data.decode(page, "replace")


def _fit(text: str, separator: str) -> tuple[int, int, int]:
    """Count the first rows that are mostly numbers, that have two numbers, and two cells."""
    rows = []
    # If this separator wins, the error comes again when all is read.
    with suppress(ValueError):
        filled = (
            row for row in _filled(_split(text, separator)) if not _is_comment(row, separator)
        )
        for row in itertools.islice(filled, _SAMPLE_ROWS):
            rows.append([cell for cell in row.cells if cell][:_SAMPLE_CELLS])
    numbers = [sum(map(is_number, cells)) for cells in rows]
    return (
        sum(count > max(1, len(cells) / 2) for count, cells in zip(numbers, rows, strict=True)),
        sum(count > 1 for count in numbers),
        sum(len(cells) > 1 for cells in rows),
    )


def _split(text: str, separator: str) -> Iterator[Row]:
    if separator == " ":
        text = text.replace("\t", " ")
    row_name = re.compile(f'"[^"]*"[{separator}][^"]')
    line, number = "", 1

    def lines() -> Iterator[str]:
        nonlocal line
        for line in io.StringIO(text, newline=None):  # noqa: UP028
            yield line

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            if cells:
                yield Row(f"line {number}", number, cells, has_name=bool(row_name.match(line)))
            number = reader.line_num + 1
    except csv.Error:
        raise ValueError(f"line {number}: too long for a table, or a quote is left open") from None
