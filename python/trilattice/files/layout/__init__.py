"""Where the table stands in a grid: titles above it, its header, its columns, notes around it."""

from __future__ import annotations

import warnings
from fractions import Fraction
from typing import NamedTuple

from ..._arguments import shown
from ..grid import CellGrid, Row
from ..numerals import has_scale, is_number
from .columns import aligned, check_beside, named_columns, plain_columns
from .header import find_header, header_index
from .names import CHANCES, names_a_fraction, names_a_scale, scale_of
from .rows import before_next_table, count_numbers, is_note, is_units, table_rows

# A note on the whole table stands beside its first rows.
_NOTED_ROWS = 100


class Layout(NamedTuple):
    """The rows of numbers, and for each role that the table has, its column and its unit."""

    rows: list[Row]
    columns: dict[str, int]
    scales: dict[str, Fraction]


def holds_table(grid: CellGrid) -> bool:
    """Whether a sheet is meant as a table, even one with faults, and not as a page of notes."""
    return any(count_numbers(row) > 1 for row in grid.rows) or header_index(grid.rows) is not None


def find_layout(grid: CellGrid) -> Layout:
    """Return the layout. No row that could be one of the table's is passed over in silence."""
    header, body = find_header(grid)
    body = [row for row in body if not header or row.cells != header.cells]
    while body and is_note(body[-1]):
        body.pop()
    units = body.pop(0) if header and len(body) > 1 and is_units(body[0]) else None
    body = before_next_table([row for row in body if not units or row.cells != units.cells])
    if not body:
        raise ValueError("found no rows of numbers: a table needs a level and a value on each row")
    if header:
        header = aligned(header, body, grid.separator)
        columns = named_columns(header, body)
        width, model = len(header.cells), f"the header ({header.place})"
    else:
        columns = plain_columns(body, grid.separator)
        width, model = max(columns.values()) + 1, body[0].place
    if not (rows := table_rows(body, columns)):
        raise ValueError(f"{body[0].place}: found no row with a level")
    # Past a gap in the header, the cells are no part of the table.
    if not header or all(header.cells[max(columns.values()) :]):
        check_beside(rows, width, model, grid.separator)
    if header and units and grid.separator == " " and len(units.cells) != width:
        if any(map(names_a_scale, units.cells)):
            raise ValueError(f"{units.place}: the units do not match the columns: give each one")
        units = None
    headings = [row for row in (header, units) if row]
    layout = Layout(rows, columns, {role: _scale(role, c, headings) for role, c in columns.items()})
    _check_chances(grid, layout, headings)
    return layout


def _scale(role: str, column: int, headings: list[Row]) -> Fraction:
    """Return the scale that the header, or the row of units under it, gives to a column."""
    name = " ".join(row.cell(column) for row in headings).strip()
    try:
        return scale_of(role, name)
    except ValueError as error:
        raise ValueError(f"{headings[0].place}: {error}") from None


def _notes_beside(layout: Layout, headings: list[Row]) -> list[tuple[str, str]]:
    """Return the place and text of each cell in the columns that hold no numbers."""
    rows = [*headings, *layout.rows[:_NOTED_ROWS]]
    numeric = {c for row in rows for c, cell in enumerate(row.cells) if is_number(cell)}
    numeric |= set(layout.columns.values())
    return [
        (row.place, cell) for row in rows for c, cell in enumerate(row.cells) if c not in numeric
    ]


def _check_chances(grid: CellGrid, layout: Layout, headings: list[Row]) -> None:
    """Warn if chances are bare numbers, while a title or a note speaks of a unit such as %."""
    bare = [
        role
        for role, column in layout.columns.items()
        if role in CHANCES and layout.scales[role] == 1
        if not any(has_scale(row.cell(column)) for row in layout.rows)
    ]
    if not bare:
        return
    inside = {row.number for row in [*layout.rows, *headings]}
    around = [row for row in [*grid.rows, *grid.comments] if row.number not in inside]
    texts = [(row.place, " ".join(row.cells).lstrip("% ")) for row in around]
    chances = [layout.columns[role] for role in CHANCES if role in layout.columns]
    texts += [(row.place, row.cell(column)) for row in headings for column in chances]
    texts += _notes_beside(layout, headings)
    for place, text in texts:
        if names_a_fraction(text):
            warnings.warn(
                f"{place}: {shown(text)} has a unit, but {bare[0]} is read as a chance from 0 to 1:"
                f" if it holds percentages, name it {bare[0]} (%)",
                stacklevel=2,
            )
            return
