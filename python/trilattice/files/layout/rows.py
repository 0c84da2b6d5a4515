"""Which rows belong to the table, and which are notes or totals."""

from __future__ import annotations

import re
import warnings
from fractions import Fraction
from itertools import pairwise

from ..._arguments import shown
from ..grid import Row
from ..numerals import is_number, readings
from .names import names_a_scale, role_of

_TOTAL = re.compile(
    r"\W*(?:grand |sub-?)?(?:totals?|totale|totaal|totalt|sum|summe|summa|somme|suma|soma|gesamt"
    r"|razem|итого|всего|合計|合计|总计|합계|ergebnis|all(?! (?!levels))"
    r"|mean|average|avg|mittelwert|moyenne)\b",
    re.IGNORECASE,
)
_WORD = re.compile(r"[^\W\d_]{3}|[\u3040-\ud7af]{2}")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?([./])\d\d?\1\d{4}")
_FORMULA = re.compile(r"=(?!=)\S*\w")
# What programs write where a number should be.
_NO_NUMBER = re.compile(r"[#=].*|[-+]?(?:nan|inf|infinity)|null|none|true|false", re.IGNORECASE)


def is_numeric(cell: str) -> bool:
    """Whether `cell` is meant as a number, even a mistyped one or a formula with no result."""
    return bool(re.match(r"\W*\d", cell) or _FORMULA.match(cell)) or is_number(cell)


def count_numbers(row: Row) -> int:
    """Count the numbers in `row`, and the formulas that stand for some."""
    return sum(is_number(cell) or bool(_FORMULA.match(cell)) for cell in row.cells if cell)


def count_filled(row: Row) -> int:
    """Count the cells that are not empty."""
    return sum(map(bool, row.cells))


def is_note(row: Row) -> bool:
    """Whether the row has no number and opens with none, or is a lone formula like =TODAY()."""
    if count_filled(row) == 1 and _FORMULA.match(row.cells[-1]):
        return True
    return not re.match(r"\W*\d", "".join(row.cells)) and not count_numbers(row)


def is_units(row: Row) -> bool:
    """Whether the row can be one of units. A unit may look like a number, as $000 does."""
    return is_note(row._replace(cells=[cell for cell in row.cells if not _is_unit(cell)]))


def before_next_table(body: list[Row]) -> list[Row]:
    """Return `body` up to another table, which has empty rows above it and a header of its own."""
    is_apart = False
    for index, (above, row) in enumerate(pairwise(body), 1):
        is_apart = row.number > above.number + 1 or (is_apart and is_note(above))
        names = list(filter(None, row.cells))
        if is_apart and len(names) > 1 and is_note(row) and all(map(_is_text, names)):
            is_under = row.cells.index(names[0]) < len(body[0].cells)
            if is_under and "level" not in map(role_of, names) and count_numbers(body[0]) > 1:
                warnings.warn(f"{row.place}: the table that starts here is not used", stacklevel=2)
                return body[:index]
    return body


def table_rows(body: list[Row], columns: dict[str, int]) -> list[Row]:
    """Return `body` without the notes and totals among and under its rows."""
    level, value = columns["level"], columns["value"]
    rows = [row for row in body if not _is_aside(row, columns)]
    while len(rows) > 1:
        last = rows[-1]
        label = next(filter(None, last.cells))
        if is_note(last) or _is_sum(rows, level, value):
            rows.pop()
        elif is_number(last.cell(level)) or not _is_text(label):
            break
        elif not is_numeric(last.cell(value)) or ":" in label or _TOTAL.match(label):
            rows.pop()
        elif label == last.cell(level) and not is_numeric(label):
            # It could also be a level that is spelled out.
            warnings.warn(f"{last.place}: the row {shown(label)} is not used", stacklevel=2)
            rows.pop()
        else:
            break
    return rows


def _is_aside(row: Row, columns: dict[str, int]) -> bool:
    """Whether the row is none of the table's, wherever it stands."""
    level = row.cell(columns["level"])
    if is_number(level):
        return False
    if _TOTAL.match(level) or not any(map(row.cell, columns.values())):
        return True
    return count_filled(row) == 1 and is_note(row) and _is_text(row.cells[-1])


def _is_text(cell: str) -> bool:
    words = _WORD.search(cell) and not _NO_NUMBER.fullmatch(cell) and not is_number(cell)
    return bool(words or _DATE.match(cell))


def _is_unit(cell: str) -> bool:
    return len(cell) < 20 and not re.fullmatch(r"0+|.*[1-9].*", cell) and names_a_scale(cell)


def _is_sum(rows: list[Row], level: int, value: int) -> bool:
    """Whether the last row adds up the values, and either has no level or is called a total."""
    last = rows[-1]
    if last.cell(level) and not any(map(_TOTAL.match, last.cells[:level])):
        return False
    if _FORMULA.match(last.cell(value)):
        return True
    for mark, total in readings(last.cell(value)).items():
        terms = [readings(row.cell(value)).get(mark, Fraction(0)) for row in rows[:-1]]
        if len(terms) > 1 and abs(sum(terms) - total) <= sum(map(abs, terms)) / 10**12:
            return True
    return False
