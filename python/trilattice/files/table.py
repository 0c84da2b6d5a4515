"""A table with a value, and perhaps the chances of a step, for each level."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import BinaryIO

from .._arguments import choice, shown
from .atomic import File, checked_path
from .cells import Numbers, is_blank
from .grid import CellGrid, text_grid
from .layout import find_layout, holds_table
from .workbook import is_workbook, sheet_grids

MAX_BYTES = 10_000_000

# Chances that a spreadsheet has rounded may add up to this.
_ONE = 1 + Fraction(1, 10**14)


@dataclass(frozen=True, repr=False)
class LevelTable:
    """Exact numbers by level, ascending.

    `up` and `down` are None if there is no such column, and lack the levels where it is blank.
    """

    #: The value of each level.
    values: dict[int, Fraction]
    #: The chance of a step up from each level.
    up: dict[int, Fraction] | None
    #: The chance of a step down from each level.
    down: dict[int, Fraction] | None
    #: Where each level stands in the file, as in "line 3".
    places: dict[int, str] = field(compare=False)

    def __reduce__(self) -> tuple[type[LevelTable], tuple[object, ...]]:
        return LevelTable, (self.values, self.up, self.down, self.places)

    def __repr__(self) -> str:
        columns = "value" + ", up" * (self.up is not None) + ", down" * (self.down is not None)
        return f"<LevelTable: {columns} for levels {min(self.values)} to {max(self.values)}>"


def read_table(file: File, *, decimal: str | None = None, sheet: str | None = None) -> LevelTable:
    r"""Read the columns level and value, and up and down if present, from text or `.xlsx`.

    The encoding, separator, header and decimal mark are found from the content. `decimal`, "."
    or ",", settles numbers such as 1.250, and `sheet` picks among the tables of a workbook.
    Whatever cannot be read for sure raises ValueError, with the line and the cause.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "costs.csv")
    ...     _ = file.write_text("Costs\n\nLevel;Value\n1;2,5\n−1;0\n0;1\n", "utf-16")
    ...     read_table(file).values
    {-1: Fraction(0, 1), 0: Fraction(1, 1), 1: Fraction(5, 2)}
    """
    path = checked_path(file)
    with path.open("rb") as stream:
        return read_stream(stream, str(path), decimal, sheet)


def read_stream(
    stream: BinaryIO, name: str, decimal: str | None = None, sheet: str | None = None
) -> LevelTable:
    """Do as `read_table` does, with a stream that errors call `name`."""
    if decimal is not None:
        choice("decimal", decimal, (".", ","))
    try:
        return _table(_grid(stream.read(MAX_BYTES + 1), sheet), decimal)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _grid(data: bytes, sheet: str | None) -> CellGrid:
    if len(data) > MAX_BYTES:
        raise ValueError(f"a table may be at most {MAX_BYTES // 10**6} MB")
    if not is_workbook(data):
        if sheet is not None:
            raise ValueError("a sheet is given, but this is no workbook")
        return text_grid(data)
    grids = sheet_grids(data)
    if not grids:
        raise ValueError("the workbook is empty")
    if sheet is not None:
        return grids[choice("sheet", sheet, grids)]
    tables = [name for name, grid in grids.items() if holds_table(grid)] or list(grids)
    if len(tables) > 1:
        names = ", ".join(map(repr, tables))
        raise ValueError(f"say which sheet to read, as sheet= or --sheet: {names}")
    return grids[tables[0]]


def _table(grid: CellGrid, decimal: str | None) -> LevelTable:
    layout = find_layout(grid)
    numbers = Numbers(layout, decimal, "." if grid.separator == "," else None)
    columns: dict[str, dict[int, Fraction]] = {role: {} for role in layout.columns}
    places: dict[int, str] = {}
    for row in layout.rows:
        try:
            texts = {role: row.cell(column) for role, column in layout.columns.items()}
            entries = _entries(texts, numbers, grid.separator)
            if (level := int(entries["level"])) in places:
                raise ValueError(f"level {shown(level)} is repeated from {places[level]}")
        except ValueError as error:
            raise ValueError(f"{row.place}: {error}") from None
        places[level] = row.place
        for role, entry in entries.items():
            columns[role][level] = entry
    numbers.warn_of_units()
    ordered = {role: dict(sorted(column.items())) for role, column in columns.items()}
    return LevelTable(ordered["value"], ordered.get("up"), ordered.get("down"), places)


def _entries(texts: dict[str, str], numbers: Numbers, separator: str | None) -> dict[str, Fraction]:
    """Read one row. A chance may be blank, since not every step can be taken from every level."""
    roles = [role for role in ("up", "down") if role in texts]
    chances = [role for role in roles if not is_blank(texts[role])]
    if separator == " " and chances and (empty := [role for role in roles if not texts[role]]):
        raise ValueError(
            f"the cell for {empty[0]} is empty, or one before it: between spaces, write NA there"
        )
    entries = {role: numbers.read(role, texts[role]) for role in ("level", "value", *chances)}
    if entries["level"].denominator != 1:
        raise ValueError(f"the level {shown(texts['level'])} is not a whole number")
    for role in chances:
        if not 0 <= entries[role] <= 1:
            hint = f": for percentages, name the column {role} (%)" * (1 < entries[role] <= 100)
            raise ValueError(
                f"{role} must be from 0 to 1 (or 100%), not {shown(texts[role])}{hint}"
            )
    if sum(entries[role] for role in chances) > _ONE:
        raise ValueError(f"up and down add up to more than 1: {texts['up']} + {texts['down']}")
    return entries
