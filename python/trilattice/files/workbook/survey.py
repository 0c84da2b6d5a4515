"""What calamine does not tell of a sheet: the memory it will take, its formulas and its formats."""

from __future__ import annotations

import re
from fractions import Fraction

from .archive import Archive, Attributes, LimitError, parse

#: A row and a column, each from 0.
Position = tuple[int, int]
#: What a stored number is multiplied by when it is shown, and the unit that follows it.
Display = tuple[Fraction, str]

STRINGS, STYLES = "xl/sharedStrings.xml", "xl/styles.xml"

_MOST_CELLS = 5_000_000
_MOST_TEXT = 100_000_000
_REFERENCE = re.compile(r"([A-Za-z]{1,7})([0-9]{1,10})")
_BUILT_IN = {"9": "0%", "10": "0.00%"}


class Budget:
    """The cells and the text of all sheets so far. Calamine fills a rectangle from A1."""

    def __init__(self) -> None:
        self.cells = self.text = 0


class Survey:
    """One pass over a sheet, which places each cell as calamine does.

    A row or a cell with no `r` follows the one before it. Each cell gets a copy of its shared
    string, whose lengths are `strings`.
    """

    def __init__(
        self, content: bytes, strings: list[int], styles: list[Display | None], budget: Budget
    ) -> None:
        self.height = self.width = 0
        #: The text of each formula, and its stored result: None if there is none.
        self.formulas: dict[Position, tuple[str, str | None]] = {}
        self.displays: dict[Position, Display] = {}
        self._strings, self._styles, self._budget = strings, styles, budget
        self._row = self._column = 0
        self._cell: Attributes | None = None
        self._children: dict[str, str] = {}
        self._child = ""
        parse(content, self._start, self._end, self._text)
        budget.cells += self.height * self.width

    def uncalculated(self, awaits_calculation: bool) -> dict[Position, str]:
        """Return the formulas that have no result.

        XlsxWriter stores a 0 unless it is given the result. So in a workbook that awaits
        calculation, results count only in a column where some are not 0.
        """
        given = {
            column
            for (_, column), (_, result) in self.formulas.items()
            if result not in (None, "", "0")
        }
        return {
            position: formula
            for position, (formula, result) in self.formulas.items()
            if result is None or (awaits_calculation and position[1] not in given)
        }

    def doubtful_zeros(self) -> list[Position]:
        """Return the formulas that have a 0 in a column where others have results."""
        missing = self.uncalculated(awaits_calculation=True)
        zeros = (position for position, (_, result) in self.formulas.items() if result == "0")
        return [position for position in zeros if position not in missing]

    def _start(self, tag: str, attributes: Attributes) -> None:
        if self._cell is not None:
            if tag in ("row", "c") or (tag == "v" and tag in self._children):
                raise ValueError(f"a stray <{tag}> inside a cell")
            self._child = tag
            self._children.setdefault(tag, "")
        elif tag == "row" and "r" in attributes:
            self._row = int(attributes["r"].lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")) - 1
        elif tag == "c":
            self._cell, self._children = attributes, {}

    def _text(self, text: str) -> None:
        if self._child in ("v", "f"):
            self._children[self._child] += text

    def _end(self, tag: str) -> None:
        self._child = ""
        if tag == "row":
            self._row, self._column = self._row + 1, 0
        elif tag == "c" and self._cell is not None:
            row = self._row
            if "r" in self._cell:
                row, self._column = _position(self._cell["r"])
            if self._children:
                self._note(self._cell, (row, self._column))
            self._cell = None
            self._column += 1

    def _note(self, cell: Attributes, position: Position) -> None:
        self.height, self.width = (
            max(self.height, position[0] + 1),
            max(self.width, position[1] + 1),
        )
        if self._budget.cells + self.height * self.width > _MOST_CELLS:
            raise LimitError(
                f"a sheet reaches to cell {_letters(self.width)}{self.height}, but a workbook may"
                f" span at most {_MOST_CELLS:,} cells: delete the stray ones, or save the table"
                " alone"
            )
        stored, kind = self._children.get("v", "").strip(), cell.get("t")
        if kind == "s" and stored:
            self._budget.text += self._strings[_index(stored)]
            if self._budget.text > _MOST_TEXT:
                raise LimitError(f"a workbook may hold at most {_MOST_TEXT // 10**6} MB of text")
        if "f" in self._children:
            has_result = stored or kind in ("str", "inlineStr")
            self.formulas[position] = self._children["f"], stored if has_result else None
        style = int(cell.get("s") or 0)
        if 0 <= style < len(self._styles) and (display := self._styles[style]):
            self.displays[position] = display


def string_lengths(archive: Archive) -> list[int]:
    """Return the length of each shared string."""
    lengths: list[int] = []
    depth = 0

    def start(tag: str, _attributes: Attributes) -> None:
        nonlocal depth
        if tag == "si":
            if depth:
                raise ValueError("a string inside a string")
            depth = 1
            lengths.append(0)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= tag == "si"

    def text(piece: str) -> None:
        if depth:
            lengths[-1] += len(piece.encode())

    parse(archive.part(STRINGS), start, end, text)
    return lengths


def displays(archive: Archive) -> list[Display | None]:
    """Return for each style the unit that it shows a number in, if any."""
    codes = dict(_BUILT_IN)
    formats: list[str] = []
    section = ""

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal section
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[attributes["numFmtId"]] = attributes.get("formatCode", "")[:255]
        elif (section, tag) == ("cellXfs", "xf"):
            formats.append(attributes.get("numFmtId", "0"))

    parse(archive.part(STYLES), start)
    by_format = {key: _display(code) for key, code in codes.items()}
    return [by_format.get(key) for key in formats]


def _display(code: str) -> Display | None:
    symbols = re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", code).partition(";")[0]
    if "%" in symbols:
        return Fraction(100), "%"
    # A comma after the last digit shows thousands.
    if re.search(r"[0#],+(?![0#?,])", symbols):
        return Fraction(1, 1000), "k"
    if unit := re.search(r'\\(%)|" ?(%|bps?|‰)"', code):
        return Fraction(1), unit[1] or unit[2]
    return None


def _index(text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text):
        raise ValueError(f"{text[:20]!r} is no index of a string")
    return int(text)


def _position(reference: str) -> Position:
    if not (parts := _REFERENCE.fullmatch(reference)):
        raise ValueError(f"{reference[:20]!r} is no cell")
    column = 0
    for letter in parts[1].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(parts[2]) - 1, column - 1


def _letters(count: int) -> str:
    """Return the name of the last of `count` columns."""
    return _letters((count - 1) // 26) + chr(ord("A") + (count - 1) % 26) if count else ""
