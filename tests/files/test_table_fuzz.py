"""Whatever the bytes, the reader gives the right table or a ValueError of one line."""

import csv
import io
import zipfile
from decimal import Decimal
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from trilattice.files.numerals import is_number, readings
from trilattice.files.table import read_stream

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TOKENS = [
    *"0159,;\t\n\r .-+−\"'e%$€()/#|\0\u00a0\ufeff",
    *["level", "value", "up", "down", "000", "0,5", "\n0,1\n", "\n1;2\n", "level,value\n"],
]


def outcome(data, decimal=None):
    """Return the values, or else the message."""
    try:
        table = read_stream(io.BytesIO(data), "t", decimal)
    except ValueError as error:
        message = str(error)
    else:
        assert table.values
        assert table.values.keys() == table.places.keys()
        return table.values
    assert message.startswith("t: ")
    assert "\n" not in message
    assert len(message) < 1000
    return message


@given(st.binary() | st.lists(st.sampled_from(TOKENS), max_size=40).map("".join).map(str.encode))
def test_any_bytes(data):
    outcome(data)


@given(
    values=st.dictionaries(
        st.integers(-1500, 1500),
        st.builds(Decimal.scaleb, st.integers(-(10**8), 10**8).map(Decimal), st.integers(-4, 0)),
        min_size=1,
        max_size=6,
    ),
    separator=st.sampled_from(",;\t"),
    marks=st.sampled_from(
        [(".", ""), (".", ","), (".", "\u2019"), (",", ""), (",", "."), (",", "\xa0")]
    ),
    minus=st.sampled_from("-–"),
    head=st.sampled_from(
        [[], [["Level", "VALUE"]], [["Größe für 2 von 3 Fällen"], [], ["level", "value (in €)"]]]
    ),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_a_saved_table_is_read_right_or_called_ambiguous(
    values, separator, marks, minus, head, encoding
):
    spelling = str.maketrans({".": marks[0], ",": marks[1], "-": minus})
    rows = [[level, f"{value:,f}".translate(spelling)] for level, value in values.items()]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(head + rows)
    data = text.getvalue().encode(encoding)
    expected = {level: Fraction(value) for level, value in values.items()}
    assert outcome(data, marks[0]) == expected
    # Between commas, a lone 1.250 is a decimal, as every program that writes CSV means it.
    if (separator, marks) != (",", (",", ".")):
        found = outcome(data)
        assert found == expected or "is ambiguous" in found


@given(st.lists(st.sampled_from([*"0019.,/-% €", "000"]), max_size=8).map("".join))
def test_the_short_way_to_tell_a_number_agrees_with_reading_it(cell):
    assert is_number(cell) == bool(readings(cell))


def workbook_members():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in ["level", "value"], [0, 1.5], [1, "2"]:
        book.active.append(row)
    book.save(stream)
    archive = zipfile.ZipFile(stream)
    return {name: archive.read(name) for name in archive.namelist()}


MEMBERS = workbook_members()


@given(
    name=st.sampled_from([None, *sorted(MEMBERS)]) | st.just("xl/worksheets/sheet1.xml"),
    where=st.integers(0, 10**4),
    cut=st.integers(0, 8),
    patch=st.binary(max_size=4) | st.text('09AZ<>"/ -', max_size=8).map(str.encode),
)
def test_a_damaged_workbook(name, where, cut, patch):
    def damaged(data):
        at = where % len(data)
        return data[:at] + patch + data[at + cut :]

    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for member, content in MEMBERS.items():
            archive.writestr(member, damaged(content) if member == name else content)
    outcome(stream.getvalue() if name else damaged(stream.getvalue()))
