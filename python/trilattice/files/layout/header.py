"""Finding the header: a row of names, a comment, or the labels that a program makes up."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator

from ..._arguments import shown
from ..grid import CellGrid, Row
from ..numerals import is_number
from .names import CHANCES, ROLES, role_of
from .rows import count_filled, count_numbers, is_note, is_numeric, is_units

# A word, with the unit after it.
_NAME = re.compile(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?(?:\s+%(?!\S))?")
_MOST_COMMENTS, _LONGEST_COMMENT = 100, 1000


def header_index(rows: list[Row]) -> int | None:
    """Return the index of the header that names both the level and the value, if any does."""
    found = None
    for index, row in enumerate(rows):
        # A title may name them too, so the last one before the numbers counts.
        if {"level", "value"} <= {role_of(cell) for cell in row.cells if not is_number(cell)}:
            found = index
        elif found is not None and count_numbers(row):
            break
    return found


def find_header(grid: CellGrid) -> tuple[Row | None, list[Row]]:
    """Return the header if there is one, and the rows under it."""
    rows = grid.rows
    first = next((i for i, row in enumerate(rows) if count_numbers(row) > 1), len(rows))
    if (index := header_index(rows)) is not None:
        if first < index and all(map(is_number, filter(None, rows[first].cells))):
            raise ValueError(f"{rows[first].place}: numbers above the header ({rows[index].place})")
        return rows[index], rows[index + 1 :]
    if first == len(rows):
        return None, []
    if {"level", "value"} <= {role_of(row.cells[0]) for row in rows[first : first + len(ROLES)]}:
        raise ValueError(f"{rows[first].place}: the levels run across: give each a row of its own")
    for index in range(max(first - 1, 0), min(first + 1, len(rows) - 1)):
        if header := _default_labels(rows[index], rows[index + 1]):
            return header, rows[index + 1 :]
    # A row with one number is likelier a first row with a slip in it than a title.
    while first and count_numbers(rows[first - 1]) and not any(map(role_of, rows[first - 1].cells)):
        first -= 1
    above = rows[first - 1] if first else None
    if above and any(map(role_of, above.cells)):
        return above, rows[first:]
    if commented := _commented_header(grid, rows[first:]):
        return commented[0], [*commented[1:], *rows[first:]]
    if above and count_filled(above) > 1:
        return above, rows[first:]
    _check_order(grid, rows[first:])
    return None, rows[first:]


def join_units(header: Row) -> Row:
    """Return a header that was split at spaces, with each unit back beside its name."""
    if any(" " in name for name in header.cells):
        return header
    return header._replace(cells=_NAME.findall(" ".join(header.cells)))


def _default_labels(row: Row, below: Row) -> Row | None:
    """Return as a header the 0, 1, ... of pandas or the V1, V2, ... of R for unnamed columns."""
    index, *labels = row.cells
    numbers = [str(number) for number in range(len(row.cells))]
    if row.cells == numbers and len(numbers) == 4:  # no chance is 2, but "0,1" may be a row
        return row._replace(cells=list(ROLES))
    in_r = [f"V{number + 1}" for number in range(len(row.cells))]
    if row.cells == in_r and len(in_r) in (2, 4):
        return row._replace(cells=list(ROLES[: len(in_r)]))
    # A lone O, I or l is a mistyped level, not the name of an index.
    if is_numeric(index) or index in ("O", "o", "I", "l") or not is_numeric(below.cell(0)):
        return None
    if labels not in (numbers[:-1], in_r[:-1]):
        return None
    if len(labels) in (1, 3):
        return row._replace(cells=[index or "level", *ROLES[1 : len(labels) + 1]])
    if len(labels) in (2, 4) and not index:
        return row._replace(cells=["", *ROLES[: len(labels)]])
    return None


def _commented_header(grid: CellGrid, body: list[Row]) -> list[Row]:
    """Return the comment that names the columns, as `np.savetxt` writes it, and one of units."""
    comments, width = _lines_above(grid, body), _width(body)
    for index in reversed(range(len(comments))):
        if header := _as_header(comments[index], width, grid.separator):
            for later in [row for row in grid.comments if row.number > body[0].number]:
                other = _as_header(later, width, grid.separator)
                if other and other.cells != header.cells:
                    raise ValueError(f"{later.place}: this header differs from {header.place}")
            units = [
                row._replace(cells=names)
                for row in comments[index + 1 : index + 2]
                for names, _ in _splittings(row, width, grid.separator)
            ]
            return [header, *filter(is_units, units[:1])]
    return []


def _lines_above(grid: CellGrid, body: list[Row]) -> list[Row]:
    """Return the comments and titles. A header with a separator of its own looks like a title."""
    lines = (row for row in [*grid.comments, *grid.rows] if row.number < body[0].number)
    return sorted(lines, key=lambda row: row.number)[-_MOST_COMMENTS:]


def _width(body: list[Row]) -> int:
    if not any(map(is_number, body[0].cells)):
        return len(body[0].cells)
    return max(c + 1 for row in body for c, cell in enumerate(row.cells) if is_number(cell))


def _as_header(comment: Row, width: int, separator: str | None) -> Row | None:
    for names, by_spaces in _splittings(comment, width, separator):
        roles = list(map(role_of, names))
        # "value table", "per level" and "steps up and down" are prose.
        chances = roles[-2:] if by_spaces else roles
        sure = {"level", "value"} <= set(roles) or set(CHANCES) <= set(chances)
        if sure or (not by_spaces and "level" in roles[1:]):
            if width == 4 and roles == ["level", "value", None, None]:
                taken = f"{shown(names[2])} as up and {shown(names[3])} as down"
                warnings.warn(f"{comment.place}: reading {taken}", stacklevel=2)
                names = [*names[:2], f"up ({names[2]})", f"down ({names[3]})"]
            return comment._replace(cells=names)
    return None


def _splittings(row: Row, width: int, separator: str | None) -> Iterator[tuple[list[str], bool]]:
    """Yield each way to split a comment into a name for each column, and whether it is by spaces.

    Its separator need not be the table's: `np.savetxt` writes the header as it is given.
    """
    text = (separator or "\t").join(row.cells)
    if len(text) > _LONGEST_COMMENT:
        return
    for names in text.lstrip("#%/!; "), text.partition(":")[2], text:
        if len(cells := re.split(r"[,;|\t](?![^(]*\))", names)) >= width:
            yield [cell.strip(' "') for cell in cells], False
        elif len(words := _NAME.findall(names)) == width:
            yield words, True


def _check_order(grid: CellGrid, body: list[Row]) -> None:
    """Object if the text around a table with no header may give its columns another order."""
    above, width = _lines_above(grid, body), _width(body)
    below = [*grid.comments[-_MOST_COMMENTS:], *filter(is_note, body[-_MOST_COMMENTS:])]
    words = [
        (word, row.place)
        for row in [*above, *below]
        for word in map(role_of, re.findall(r"[^\W_]+", " ".join(row.cells)[:_LONGEST_COMMENT]))
        if word in CHANCES
    ]
    if width == 4 and len(dict(words)) == 2 and words[0][0] == "down":
        raise ValueError(
            f"{words[0][1]}: the comment names down before up, but is no header: add a line that"
            " names each column"
        )
    for row in [*above[-1:], *grid.comments[-1:]]:
        if _may_name_columns(row, row in grid.comments, width, grid.separator):
            message = f"the comment is no header, so the columns are {', '.join(ROLES[:width])}"
            warnings.warn(f"{row.place}: {message}", stacklevel=2)
            return


def _may_name_columns(row: Row, is_comment: bool, width: int, separator: str | None) -> bool:
    """Whether `row` has a word for each column, and they are not known to be in the usual order."""
    for names, by_spaces in _splittings(row, width, separator):
        if by_spaces and not is_comment:
            continue
        roles = list(map(role_of, names))
        if any(role not in (None, usual) for role, usual in zip(roles, ROLES, strict=False)):
            return True
        # Prose too often has two or four words.
        is_list = not by_spaces and len(names) == width and all(map(_NAME.fullmatch, names))
        if is_list and not any(map(is_numeric, names)) and roles.count(None) > 1:
            return True
    return False
