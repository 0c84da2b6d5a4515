"""The cells of one table as numbers: its decimal mark, its units and its blanks."""

from __future__ import annotations

import re
import struct
import warnings
from fractions import Fraction

from .._arguments import shown
from .layout import Layout
from .numerals import currency, has_scale, plain, readings

# Sums over the deepest tree then stay within a float.
_LARGEST = 10**300
_BLANK = re.compile(r"|-+|\.|#?n/?a|n\.a\.|<na>|nan|null|none", re.IGNORECASE)


def is_blank(cell: str) -> bool:
    """Whether `cell` is empty, or says so as R's NA and NumPy's nan do."""
    return bool(_BLANK.fullmatch(plain(cell)))


class Numbers:
    """The numbers of one table. Unambiguous cells decide the decimal mark for the others.

    If there are none, a number with the `usual_mark` is taken for a decimal.
    """

    def __init__(self, layout: Layout, decimal: str | None, usual_mark: str | None) -> None:
        cells = {row.cell(column) for row in layout.rows for column in layout.columns.values()}
        self._readings = {cell: readings(cell) for cell in cells}
        marks = {mark for found in self._readings.values() if len(found) == 1 for mark in found}
        self._given = decimal
        # The chances go together, or their sum could change.
        groups = [("value",), ("up", "down")]
        self._narrow = {
            role for roles in groups if self._are_float32(layout, roles) for role in roles
        }
        self._mark = decimal or (marks.pop() if len(marks) == 1 else None)
        self._usual_mark = None if marks else usual_mark
        values = {row.cell(layout.columns["value"]) for row in layout.rows}
        self._currencies = sorted(set(filter(None, map(currency, values))))
        self._is_accounts = bool(self._currencies) or any(
            self._readings[cell] and cell.endswith(")") for cell in values
        )
        # Values stay in the header's unit, unless some carry a scale that the others must match.
        scaled = set(map(has_scale, values))
        self._scales = layout.scales | ({} if len(scaled) == 2 else {"value": Fraction(1)})

    def warn_of_units(self) -> None:
        """Say what is done with the values, where the user may expect otherwise."""
        if (scale := self._scales["value"]) != 1:
            message = f"values with no unit of their own are multiplied by the header's, {scale}"
            warnings.warn(message, stacklevel=2)
        if len(self._currencies) > 1:
            message = f"values in {' and '.join(self._currencies)} are read as one currency"
            warnings.warn(message, stacklevel=2)

    def read(self, role: str, cell: str) -> Fraction:
        """Return the number in a cell of the column for `role`."""
        if role == "value" and self._is_accounts and plain(cell) == "-":
            return Fraction(0)
        if not cell:
            raise ValueError(f"the cell for {role} is empty, or holds a spreadsheet error")
        try:
            number = self._number(cell)
        except ValueError as error:
            raise ValueError(f"{shown(cell)} in the {role} column {error}") from None
        if role in self._narrow:
            number = _six_digits(number)
        # 40% under "Up (%)" is not divided twice.
        return number if self._scales[role] == 1 or has_scale(cell) else number * self._scales[role]

    def _are_float32(self, layout: Layout, roles: tuple[str, ...]) -> bool:
        """Whether these columns are copies of float32, in which 0.6 is 0.6000000238418579."""
        columns = [layout.columns[role] for role in roles if role in layout.columns]
        cells = {row.cell(column) for row in layout.rows for column in columns}
        numbers = [number for cell in cells for number in self._readings[cell].values()]
        return any(n.denominator > 100 for n in numbers) and all(map(_is_float32, numbers))

    def _number(self, cell: str) -> Fraction:
        if not (found := self._readings[cell]):
            raise ValueError(_why_no_number(cell))
        if self._given and self._given not in found:
            raise ValueError(f"is not a number with the decimal mark {self._given!r}")
        if len(set(found.values())) == 1:
            number = next(iter(found.values()))
        elif self._mark:
            number = found[self._mark]
        elif (mark := self._usual_mark) and mark in plain(cell) and not _is_local_money(cell):
            number = found[mark]
        else:
            low, high = sorted(found.values(), key=abs)
            raise ValueError(
                f"is ambiguous, {float(low):g} or {float(high):g}: give the decimal mark,"
                " as decimal= or --decimal"
            )
        if abs(number) > _LARGEST:
            raise ValueError("is too large")
        return number


def _six_digits(number: Fraction) -> Fraction:
    return Fraction(f"{float(number):.6g}")


def _is_float32(number: Fraction) -> bool:
    """Whether it is, to 15 digits, what a float32 makes of a decimal of six digits."""
    if abs(number) > 1e38:
        return False
    (narrow,) = struct.unpack("f", struct.pack("f", _six_digits(number)))
    return abs(number - Fraction(narrow)) <= abs(number) / 10**14


def _is_local_money(cell: str) -> bool:
    """Whether a spreadsheet has formatted it for some locale: R$ 1.250 is seldom a decimal."""
    # Only where the decimal mark is a point does the euro sign come right before the digits.
    return currency(cell) not in (None, "$", "£", "¥") and not re.search(r"€\d", cell)


def _why_no_number(cell: str) -> str:
    if cell.startswith("="):
        return (
            "is a formula that was never calculated: open the file in a spreadsheet, recalculate"
            " all of it and save it"
        )
    if plain(cell) == "-":
        return "is not a number: a dash may be a zero or a gap, so write 0 for a zero"
    return "is not a number"
