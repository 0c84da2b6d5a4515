"""Which column has which role, and what may stand beside them."""

from __future__ import annotations

import re
import warnings
from itertools import pairwise

from ..._arguments import shown
from ..grid import Row
from ..numerals import is_number
from .header import join_units
from .names import ROLES, bare_role, names_a_scale, role_of
from .rows import count_numbers, is_numeric


def aligned(header: Row, body: list[Row], separator: str | None) -> Row:
    """Return the header with each name above its column."""
    rows = _full_rows(body)
    # These open a comment in MATLAB, C, Fortran and Lisp.
    if (
        separator == " "
        and header.cells[0] in ("%", "//", "!", ";")
        and role_of(header.cell(1)) == "level"
    ):
        header = header._replace(cells=header.cells[1:])
    if separator == " " and all(len(row.cells) != len(header.cells) for row in rows):
        header = join_units(header)
    if separator and _has_row_names(header, rows, separator):
        return header._replace(cells=["", *header.cells])
    # Between spaces, a name of two words would shift the names after it to other columns.
    has_role = [bool(role_of(word)) for word in header.cells]
    could_shift = separator == " " and has_role != sorted(has_role, reverse=True)
    if could_shift and any(len(row.cells) != len(header.cells) for row in rows):
        raise ValueError(
            f"{header.place}: the words of the header do not match the columns: put quotes around"
            " a name with a space, or separate the columns by tabs or commas"
        )
    return header


def named_columns(header: Row, body: list[Row]) -> dict[str, int]:
    """Return the column of each role. A warning tells of any choice that the names leave open."""
    columns: dict[str, int] = {}
    # "value" goes before "value_eur".
    for find_role in bare_role, role_of:
        taken = set(columns)
        for column, name in enumerate(header.cells):
            role = find_role(name)
            if role and role not in taken and columns.setdefault(role, column) != column:
                raise ValueError(f"{header.place}: two columns are named {role}")
    rows = _full_rows(body)
    others = [column for column in _numeric_columns(rows) if column not in columns.values()]
    unnamed = [role for role in ROLES[:2] if role not in columns]
    if not unnamed:
        for column in others:
            if header.cell(column) and any(is_number(row.cell(column)) for row in rows):
                message = f"{header.place}: the column {shown(header.cells[column])} is not used"
                warnings.warn(message, stacklevel=2)
        return columns
    others = [column for column in others if column < len(header.cells)]
    if len(others) > len(unnamed) and not header.cell(0) and _counts_rows(rows):
        del others[0]
    if len(others) != len(unnamed):
        raise ValueError(
            f"{header.place}: no column is named {unnamed[0]}: the header must name level and"
            " value, and may name up and down"
        )
    chosen = dict(zip(unnamed, others, strict=True))
    choices = (f"{shown(header.cell(column))} as the {role}" for role, column in chosen.items())
    warnings.warn(f"{header.place}: reading {' and '.join(choices)}", stacklevel=2)
    return columns | chosen


def plain_columns(body: list[Row], separator: str | None) -> dict[str, int]:
    """Return the column of each role in a table with no header. Notes may stand to its right."""
    rows = _full_rows(body)
    last = _numeric_columns(rows)[-1]
    used = sorted({c for row in rows for c, cell in enumerate(row.cells[: last + 1]) if cell})
    if len(used) not in (2, 4):
        check_beside(body, len(body[0].cells), body[0].place, separator)
        raise ValueError(
            f"{body[0].place}: a table with no header needs 2 columns (level, value) or 4 (level,"
            f" value, up, down), not {len(used)}"
        )
    return dict(zip(ROLES, used, strict=False))


def check_beside(rows: list[Row], width: int, model: str, separator: str | None) -> None:
    """Refuse a cell just past `width` that may be the rest of a number, or a column unnamed."""
    for row in rows:
        cell = row.cell(width)
        if separator == ",":
            has_decimals = re.search(r"\.(?!\d{3}$)", row.cell(width - 1))
            fault = is_number(cell) or (not has_decimals and re.match(r"\d", cell))
            advice = "between commas, a number with a comma needs quotes"
        elif separator == " ":
            fault = is_numeric(cell) or names_a_scale(cell) or re.fullmatch("(?i)[-km]|[cd]r", cell)
            advice = "between spaces, a number with a space needs quotes"
        else:
            fault, advice = is_number(cell), "name its column, or leave an empty one before it"
        if fault:
            raise ValueError(
                f"{row.place}: {shown(cell)} makes more cells than {model} has: {advice}"
            )


def _has_row_names(header: Row, rows: list[Row], separator: str) -> bool:
    """Whether each row opens with a name that has no place in the header, as R writes them."""
    if any(row.width != header.width + 1 for row in rows) and separator != " ":
        return False
    if separator == " " and any(len(row.cells) != len(header.cells) + 1 for row in rows):
        return False
    if all(row.has_name for row in rows):
        return True
    # Without R's quotes, the extra cell could also be the last, or the decimals after a comma.
    levels = [row.cell(1) for row in rows]
    if separator == "," or len(rows) < 2 or not _counts_rows(rows):
        return False
    if not all(row.cell(len(header.cells)) and is_numeric(row.cell(2)) for row in rows):
        return False
    if not all(re.fullmatch(r"-?\d{1,18}", level) for level in levels):
        return False
    if {b - a for a, b in pairwise(map(int, levels))} not in ({1}, {-1}):
        return False
    if not any(is_number(row.cell(len(header.cells))) for row in rows):
        return False
    message = "the header is one name short, so the first column is taken for row numbers"
    warnings.warn(f"{header.place}: {message}", stacklevel=2)
    return True


def _counts_rows(rows: list[Row]) -> bool:
    """Whether the first column counts the rows, from 0 or from 1."""
    cells = [row.cell(0) for row in rows]
    return any(cells == list(map(str, range(first, first + len(rows)))) for first in (0, 1))


def _full_rows(body: list[Row]) -> list[Row]:
    """Return the rows that show the shape of the table, which a note with a number does not."""
    return [row for row in body if count_numbers(row) > 1] or body


def _numeric_columns(rows: list[Row]) -> list[int]:
    found: set[int] = set()
    for row in rows:
        found |= {c for c, cell in enumerate(row.cells) if c not in found and _is_entry(cell)}
    return sorted(found)


def _is_entry(cell: str) -> bool:
    """Whether `cell` is meant as a number, and not as a note such as "2 spare"."""
    return is_number(cell) or (is_numeric(cell) and not re.search(r"\s[^\W\d_]{2}", cell))
