"""The sheets of an `.xlsx` workbook as grids of cells."""

from __future__ import annotations

import io
import math
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from .._extras import needs_extra
from .grid import Grid, filled_rows

_MOST_UNPACKED = 100_000_000
_MOST_CELLS = 5_000_000
# The column and row of a cell that is not of the empty form <c .../>.
_CELL = re.compile(rb"""[<:]c\s[^<>]*?\br=["']([A-Z]{1,7})([0-9]{1,10})["'][^<>]*(?<!/)>""")


def is_workbook(data: bytes) -> bool:
    """Whether `data` is a zip archive, as `.xlsx` files are."""
    return data.startswith(b"PK\x03\x04")


def sheet_grids(data: bytes) -> dict[str, Grid]:
    """Return the grid of each sheet that is visible and not empty, by name."""
    with needs_extra("files", "reading .xlsx"):
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    _check_size(data)
    with _damage_named():
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids = {}
    for sheet in book.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible:
            with _damage_named():
                table = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            numbered = (
                (f"sheet {sheet.name!r}, row {number}", list(map(_text, cells)))
                for number, cells in enumerate(table, 1)
            )
            if rows := list(filled_rows(numbered)):
                grids[sheet.name] = Grid(rows, None)
    return grids


def _text(cell: object) -> str:
    """Spell a stored number so that it reads the same with either decimal mark."""
    if not isinstance(cell, float) or not math.isfinite(cell):
        return str(cell)
    return str(Fraction(repr(cell)))


def _check_size(data: bytes) -> None:
    """Refuse what would not fit in memory: a sheet is read as a full rectangle."""
    with _damage_named():
        archive = zipfile.ZipFile(io.BytesIO(data))
    if "xl/workbook.xml" not in archive.namelist():
        raise ValueError("this archive is no .xlsx workbook: save the table as .xlsx or CSV")
    if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED:
        raise ValueError(f"a workbook may unpack to at most {_MOST_UNPACKED // 10**6} MB")
    area = 0
    for member in archive.infolist():
        with _damage_named():
            content = archive.read(member)
        letters, height = b"", 0
        for cell in _CELL.finditer(content):
            letters = max(letters, cell[1], key=lambda letters: (len(letters), letters))
            height = max(height, int(cell[2]))
        width = sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))
        if (area := area + width * height) > _MOST_CELLS:
            raise ValueError(
                f"a sheet reaches to cell {letters.decode()}{height}, but a workbook may span at"
                f" most {_MOST_CELLS:,} cells: delete the stray ones, or save the table alone"
            )


@contextmanager
def _damage_named() -> Iterator[None]:
    # The unpackers raise errors of a dozen kinds, and a Rust panic is not even an Exception.
    try:
        yield
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise ValueError(f"the workbook is damaged ({error})") from None
