"""Where the table stands in a grid: titles above it, its header, its columns, notes below."""

from __future__ import annotations

import re
import warnings
from typing import NamedTuple

from .._arguments import shown
from .grid import Grid, Row
from .numerals import readings

ROLES = ("level", "value", "up", "down")
_NAME = re.compile(r"(?:(?:p|pr|prob|probability|chance) (?:of )?)?(level|value|up|down)s?")
_NAME_AFTER = re.compile(r"(up|down) (?:prob|probability|chance)")


class Layout(NamedTuple):
    """The rows of numbers, and the column of each role that the table has."""

    rows: list[Row]
    columns: dict[str, int]


def header_index(rows: list[Row]) -> int | None:
    """Return the index of the header that names both the level and the value, if any does."""
    found = None
    for index, row in enumerate(rows):
        # A title may name them too, so the last one before the numbers counts.
        if {"level", "value"} <= set(map(_role, row.cells)):
            found = index
        elif found is not None and _numbers(row):
            break
    return found


def find_layout(grid: Grid) -> Layout:
    """Return the layout. No row that could be one of the table's is passed over."""
    header, first = _find_start(grid.rows)
    body = [row for row in grid.rows[first:] if not header or row.cells != header.cells]
    while body and _is_note(body[-1]):
        body.pop()
    if header and len(body) > 1 and _is_note(body[0]):
        del body[0]  # the units
    if not body:
        raise ValueError("found no rows of numbers: a table needs a level and a value on each row")
    if header and grid.separator == " ":
        _check_words(header, body)
    used = sorted({column for row in body for column, cell in enumerate(row.cells) if cell})
    columns = _named_columns(header, body, used) if header else _plain_columns(body, used)
    return Layout(body, columns)


def _find_start(rows: list[Row]) -> tuple[Row | None, int]:
    """Return the header if there is one, and the index of the first row of numbers."""
    first = next((i for i, row in enumerate(rows) if _numbers(row) > 1), len(rows))
    if (index := header_index(rows)) is not None:
        if first < index and _numbers(rows[first]) == _filled(rows[first]):
            raise ValueError(f"{rows[first].place}: numbers above the header ({rows[index].place})")
        return rows[index], index + 1
    # A row with one number is likelier a first row with a slip in it than a title.
    while first and _numbers(rows[first - 1]) and not any(map(_role, rows[first - 1].cells)):
        first -= 1
    if first and first < len(rows):
        above = rows[first - 1]
        if _filled(above) > 1 or any(map(_role, above.cells)):
            return above, first
    return None, first


def _named_columns(header: Row, body: list[Row], used: list[int]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, name in enumerate(header.cells):
        if (role := _role(name)) and columns.setdefault(role, column) != column:
            raise ValueError(f"{header.place}: two columns are named {role}")
    _check_width(body, len(header.cells), f"the header ({header.place})")
    others = [column for column in used if column not in columns.values()]
    unnamed = [role for role in ROLES[:2] if role not in columns]
    if unnamed and len(others) != len(unnamed):
        raise ValueError(
            f"{header.place}: no column is named {unnamed[0]}: the header must name level and"
            " value, and may name up and down"
        )
    if unnamed:
        taken = (
            f"{shown(header.cell(c))} as the {r}" for r, c in zip(unnamed, others, strict=True)
        )
        warnings.warn(f"{header.place}: reading {' and '.join(taken)}", stacklevel=2)
        return columns | dict(zip(unnamed, others, strict=True))
    for column in others:
        if header.cells[column] and any(readings(row.cell(column)) for row in body):
            message = f"{header.place}: the column {shown(header.cells[column])} is not used"
            warnings.warn(message, stacklevel=2)
    return columns


def _plain_columns(body: list[Row], used: list[int]) -> dict[str, int]:
    if len(used) not in (2, 4):
        _check_width(body, len(body[0].cells), body[0].place)
        raise ValueError(
            f"{body[0].place}: a table with no header needs 2 columns (level, value) or 4 (level,"
            f" value, up, down), not {len(used)}"
        )
    return dict(zip(ROLES, used, strict=False))


def _check_width(body: list[Row], width: int, model: str) -> None:
    for row in body:
        if len(row.cells) > width:
            raise ValueError(
                f"{row.place}: {shown(row.cells[-1])} makes more cells than {model} has:"
                " between commas, a number with a comma needs quotes"
            )


def _check_words(header: Row, body: list[Row]) -> None:
    """Between spaces, a name of two words would shift the names after it to other columns."""
    has_role = [bool(_role(word)) for word in header.cells]
    could_shift = has_role != sorted(has_role, reverse=True)
    if could_shift and any(len(row.cells) != len(header.cells) for row in body):
        raise ValueError(
            f"{header.place}: the words of the header do not match the columns: put quotes around"
            " a name with a space, or separate the columns by tabs or commas"
        )


def _role(name: str) -> str | None:
    """Return the role that a name such as "Level", "Value (EUR)" or "P(up)" stands for."""
    if len(name) > 100:
        return None
    for text in name, re.sub(r"[(\[].*[)\]]$", "", name):
        words = " ".join(re.findall(r"[^\W_]+", text.casefold()))
        if match := _NAME.fullmatch(words) or _NAME_AFTER.fullmatch(words):
            return match[1]
    return None


def _is_note(row: Row) -> bool:
    """Whether the row has no number and opens with none, like "Source: own figures, 2025"."""
    return not re.match(r"\W*\d", "".join(row.cells)) and not _numbers(row)


def _numbers(row: Row) -> int:
    return sum(bool(readings(cell)) for cell in row.cells if cell)


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))
