import io
import sys
from datetime import date
from fractions import Fraction as F

import openpyxl
import pytest
from level_tables import read, workbook
from trilattice.files import read_table
from trilattice.files.numerals import readings
from trilattice.files.table import MAX_BYTES

VALUES = {-1: F(-3, 2), 0: F(20), 1: F(4937, 4)}
PLAIN = "level,value\n-1,-1.5\n0,20\n1,1234.25\n"
CELLS = [["level", "value"], [-1, -1.5], [0, 20], [1, 1234.25]]


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.upper(),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", "\r\r\n") + "\x1a",
        PLAIN.replace(",", " , "),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", "   "),
        PLAIN.replace(",", "|"),
        PLAIN.replace("\n", ",,\n"),
        PLAIN.replace("-", "−"),
        PLAIN.replace("0,20", "level,value\n0,20"),
        PLAIN.replace("value", "Value (EUR)\n-,EUR"),
        f"```csv\n{PLAIN}```\n",
        f"Costs, by level; 2025\nDepth,4\n\n,\n{PLAIN}\nSource: own figures\n",
        f"Level,value,and more\n{PLAIN}",
        "1,1234.25\n# the start\n0,20\n-1,-1.5",
        "Costs at 3 or 4 levels\nValue (EUR)\tLevel\tNote\n-1.5\t-1\tlow\n20\t0\n1234.25\t1\n",
        "level value\n-1\t-1.5\n0 20\n1 \t 1234.25\n",
        "Costs\n\n-1,-1.5\n0,20\n1,1234.25\n",
        ",-1,-1.5\n,0,20\n,1,1234.25\n",
        "value,level\n-1.5,-1\n20,0\n1234.25,+1\n",
        ",level,value\n0,-1.0,-1.5\n1,0.0,2e1\n2,1.0,1234.25\n",
        'level,note,value\n-1,"a, b\nc",-1.5\n0,,20\n1,x,1234.25\n',
        "sep=;\nlevel;value\n-1;-1,5\n0;20\n1;1.234,25\n",
        "-1;-1,5\n0;20,0\n1;1234,25\n",
        "-1\t-1,50\u00a0€\n0\t20,00\u00a0€\n1\t1\u202f234,25\u00a0€\n",
        '"level","value"\n"-1","-1,5"\n"0","20"\n"1","1234,25"\n',
        'level,value\n-1,($1.50)\n0,$20.00\n1,"$1,234.25"\n',
    ],
)
def test_the_same_table_as_people_save_it(text):
    assert read(text).values == VALUES
    assert list(read(text).values) == [-1, 0, 1]


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250", "cp1251", "cp1252"],
)
def test_encodings(encoding):
    text = "Čísla, Größe, цена\nlevel;value\n–1;–1,5\n0;20\n1;1\u00a0234,25\n"
    assert read(text.encode(encoding, "ignore")).values == VALUES


def test_chances(tmp_path):
    file = tmp_path / "t.csv"
    file.write_text("P(down),Level,p_up,Value\n25%,0,1/3,5\n,1,,6\n")
    table = read_table(file)
    assert (table.up, table.down, table.places[1]) == ({0: F(1, 3)}, {0: F(1, 4)}, "line 3")
    assert table == read("0 5 1/3 0.25\n1 6\n")
    assert repr(table) == "<LevelTable: value, up, down for levels 0 to 1>"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("k,price\n0,5\n", "line 1: reading 'k' as the level and 'price' as the value"),
        ("cost,level\n5,0\n", "reading 'cost' as the value"),
        ("level,value,rise\n0,5,0.5\n", "line 1: the column 'rise' is not used"),
    ],
)
def test_a_choice_of_columns_is_never_silent(text, message):
    with pytest.warns(UserWarning, match=message):
        assert read(text).values == {0: 5}


@pytest.mark.parametrize(
    ("text", "decimal", "value"),
    [
        ("0,1.250", None, F(5, 4)),
        ("0;1.250\n1;0.5", None, F(5, 4)),
        ("0;1.250\n1;0,5", None, 1250),
        ("0;1,250\n1;0,125", None, F(5, 4)),
        ("0;1.250\n1;1.000.000", None, 1250),
        ("0;1.250", ".", F(5, 4)),
        ("0;1.250", ",", 1250),
    ],
)
def test_other_numbers_or_the_caller_settle_the_decimal_mark(text, decimal, value):
    assert read(text, decimal=decimal).values[0] == value


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows of numbers"),
        ("level,value\n", "no rows of numbers"),
        ("level,value\n0,1\n\n0,1\n", "line 4: level 0 is repeated from line 2"),
        ("level,value\n0,abc\n", "line 2: 'abc' in the value column is not a number"),
        ("O,1\n1,2\n", "line 1: 'O' in the level column is not a number"),
        ("0,NaN\n1,2\n", "line 1: 'NaN' in the value column"),
        ("0,1\n#REF!,2\n", "line 2: '#REF!' in the level column"),
        ("0,1\n1,\n", "line 2: the cell for value is empty"),
        ("0,1\none,2\n2,3\n", "line 2: 'one' in the level column"),
        ("0.5,1\n", "line 1: the level '0.5' is not a whole number"),
        ("0,1e999\n", "line 1: '1e999' in the value column is too large"),
        ("0;1\n1;1.250\n", "line 2: '1.250' in the value column is ambiguous, 1.25 or 1250"),
        ('0,"1,250"\n', "line 1: .* ambiguous"),
        ("0;0.5\n1;0,5\n2;1,250\n", "line 3: .* ambiguous"),
        ("level,value\n0,20,5\n", "line 2: '5' makes more cells than the header"),
        ("0,20\n1,20,5\n", "line 2: '5' makes more cells than line 1"),
        ("0,20\n1,2,500,25\n", "line 2: up must be from 0 to 1"),
        ("0,20,5\n", "line 1: a table with no header needs 2 columns"),
        ("a,b,c,d\n0,1,0.5,0.5\n", "line 1: no column is named level"),
        ("level,value,Value\n0,1,2\n", "line 1: two columns are named value"),
        ("0,1\nlevel,value\n1,2\n", "line 1: numbers above the header"),
        ("0,1,30,20\n", "line 1: up must be from 0 to 1"),
        ("0,1,0.6,0.5\n", "line 1: up and down add up to more than 1"),
        ("level value up down\n0 0.3 0.3\n", "line 2: the cell for down is empty"),
        ("level unit value up down stay\n0 1 0.1 0.2 0.7\n", "line 1: the words of the header"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text nor an .xlsx"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_faults_name_the_line_and_the_cause(text, message):
    with pytest.raises(ValueError, match=f"^t.csv: .*{message}"):
        read(text)


def test_a_given_decimal_mark_is_binding():
    with pytest.raises(ValueError, match=r"line 1: '2\.5' .* with the decimal mark ','"):
        read("0;2.5", decimal=",")


@pytest.mark.parametrize(
    "cell",
    ["", ".", "-", "--1", "-1-", "(1", "1)", "1_000", "2²", "1½", "1,23,4", "1 2", "1/0", "$1%"],
)
def test_near_numbers_are_not_numbers(cell):
    assert readings(cell) == {}


def test_size_limits():
    with pytest.raises(ValueError, match="at most 10 MB"):
        read(b" " * (MAX_BYTES + 1))
    with pytest.raises(ValueError, match="line 100001: a table may have at most 100,000 rows"):
        read("0,1\n" * 100_001)
    with pytest.raises(ValueError, match=r"line 101: .* 1,000,000 cells"):
        read(("0,1" + "," * 9998 + "x\n") * 2 + ("," * 9990 + "x\n") * 200)
    with pytest.raises(ValueError, match="line 1: too long for a table"):
        read("1," * 10**6)
    with pytest.raises(ValueError, match="at most 1,048,577 lines"):
        read("\n" * 2**21)


@pytest.mark.parametrize(
    "sheets",
    [
        {"a": CELLS},
        {"a": CELLS[1:]},
        {"a": [["Costs"], [], *([None, *row] for row in CELLS)]},
        {"a": [["-1", "−1,5"], [0, "20"], [1, 1234.25]]},
        {"cover": [["About", "this book"]], "empty": [], "a": CELLS, "hidden": CELLS[:2]},
    ],
)
def test_workbooks(sheets):
    assert read(workbook(**sheets)).values == VALUES


def test_numbers_stored_in_a_workbook_are_never_ambiguous():
    data = workbook(a=[[0, 1.125], [1, "2,5"], [2, 1e-7]])
    assert read(data).values == {0: F(9, 8), 1: F(5, 2), 2: F(1, 10**7)}
    assert read(data, decimal=",") == read(data)


def test_a_workbook_with_two_tables_needs_a_sheet():
    data = workbook(a=CELLS[:2], b=CELLS)
    with pytest.raises(ValueError, match=r"which sheet to read, .*: 'a', 'b'"):
        read(data)
    with pytest.raises(ValueError, match="sheet must be one of 'a', 'b'"):
        read(data, sheet="c")
    assert read(data, sheet="b").values == VALUES


@pytest.mark.parametrize("cell", [date(2025, 1, 2), True, "#DIV/0!", "=1+1"])
def test_workbook_cells_that_hold_no_number(cell):
    with pytest.raises(ValueError, match=r"sheet 'a', row 3: .*value"):
        read(workbook(a=[*CELLS[:2], [0, cell]]))


def test_a_stray_cell_in_the_far_corner_is_refused_before_it_fills_the_memory():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(stream)
    with pytest.raises(ValueError, match="reaches to cell XFD1048576"):
        read(stream.getvalue())


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(ImportError, match=r"reading \.xlsx needs the extra trilattice\[files\]"):
        read(workbook(a=CELLS))
