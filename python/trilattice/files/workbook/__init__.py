"""The sheets of an `.xlsx` workbook as grids of cells."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..._extras import needs_extra
from ..grid import CellGrid, Row, grid_of
from .archive import Archive, damage_named, packed
from .survey import Budget, Display, Survey, displays, string_lengths


def is_workbook(data: bytes) -> bool:
    """Whether `data` is a zip archive, as `.xlsx` files are."""
    return data.startswith(b"PK\x03\x04")


def sheet_grids(data: bytes) -> dict[str, CellGrid]:
    """Return the grid of each sheet that is visible and not empty, by name."""
    with needs_extra("files", "reading .xlsx"):
        from python_calamine import CalamineWorkbook

    archive = Archive(data)
    with damage_named():
        parts, stale = archive.visible_sheets(), archive.awaits_calculation()
        strings, styles, budget = string_lengths(archive), displays(archive), Budget()
        surveys = {
            name: Survey(archive.part(part), strings, styles, budget)
            for name, part in parts.items()
        }
        # A damaged link could lead calamine to take any other part for a sheet.
        for part, content in archive.parts_read().items():
            if part not in parts.values() and b"sheetData" in content:
                Survey(content, strings, styles, budget)
        book = CalamineWorkbook.from_filelike(packed(archive.parts_read()))
    grids = {}
    for name, survey in surveys.items():
        with damage_named():
            table = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        if (grid := grid_of(_rows(name, table, survey, stale), None)).rows:
            grids[name] = grid
        if stale and (zeros := survey.doubtful_zeros()):
            warnings.warn(
                f"sheet {name!r}, row {zeros[0][0] + 1}: a formula is read as 0, but may never have"
                " been calculated: if so, open the file in a spreadsheet and save it",
                stacklevel=2,
            )
    return grids


def _rows(
    name: str, table: Sequence[Sequence[object]], survey: Survey, stale: bool
) -> Iterator[Row]:
    """Yield the rows as text, with a formula in place of each result that it does not have."""
    formulas: dict[int, dict[int, str]] = {}
    for (row, column), formula in survey.uncalculated(stale).items():
        # Of cells that share a formula, only the first holds it.
        formulas.setdefault(row, {})[column] = f"={formula.strip() or 'FORMULA'}"
    for row in range(max(len(table), survey.height)):
        stored = table[row] if row < len(table) else ()
        cells = [_text(cell, survey.displays.get((row, c))) for c, cell in enumerate(stored)]
        for column, formula in formulas.get(row, {}).items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = formula
        yield Row(f"sheet {name!r}, row {row + 1}", row + 1, cells)


def _text(cell: object, display: Display | None) -> str:
    """Spell a stored number in the unit that it is shown in, and alike for both decimal marks."""
    if isinstance(cell, bool) or not isinstance(cell, int | float) or not math.isfinite(cell):
        return str(cell)
    factor, unit = display or (1, "")
    return f"{Fraction(repr(cell)) * factor}{unit}"
