"""Tables as the usual programs write them. `written/README.md` tells of the stored ones."""

import io
import math
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from level_tables import read
from trilattice.files import LevelTable, read_table

WRITTEN = Path(__file__).parent / "written"
TABLE = LevelTable(
    values={-1: F(-3, 2), 0: F(0), 1: F(4937, 4)},
    up={-1: F(2, 5), 0: F(1, 200)},
    down={0: F(1, 4), 1: F(3, 10)},
    places={},
)
FRAME = pd.DataFrame(
    {
        "level": [-1, 0, 1],
        "value": [-1.5, 0, 1234.25],
        "up": [0.4, 0.005, None],
        "down": [None, 0.25, 0.3],
    }
)
SERIES = pd.Series(FRAME["value"].to_list(), [-1, 0, 1])


def saved(write, *arguments, **options):
    write(stream := io.BytesIO(), *arguments, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    "name",
    [
        "r-write-csv.csv",
        "r-write-csv2.csv",
        "r-write-table.txt",
        "r-write-table-tabs.txt",
        "r-write-table-commas.csv",
        "r-matrix.csv",
        "xlsxwriter-report.xlsx",
        "libreoffice-report.xlsx",
        "libreoffice-dollars.csv",
        "libreoffice-euros.csv",
        "libreoffice-reais.csv",
    ],
)
def test_stored_files(name):
    assert read_table(WRITTEN / name) == TABLE


def test_row_numbers_without_quotes_are_never_dropped_in_silence():
    with pytest.warns(UserWarning, match="the first column is taken for row numbers"):
        assert read_table(WRITTEN / "r-write-table-unquoted.txt") == TABLE


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("xlsxwriter-formulas.xlsx", r"row 2: '=20\+2\*A2' .* never calculated: open .* save"),
        ("r-lost-unit.csv", r"line 1: the unit of 'Up\.\.\.\.' is unclear"),
        ("libreoffice-report.ods", "no .xlsx workbook: save the table as"),
    ],
)
def test_stored_files_that_cannot_be_read(name, message):
    with pytest.raises(ValueError, match=message):
        read_table(WRITTEN / name)


def test_formulas_once_they_are_calculated():
    assert read_table(WRITTEN / "libreoffice-formulas.xlsx").values == {0: 20, 1: 22}


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ";"])
@pytest.mark.parametrize(
    "header",
    [
        "value,level,down,up",
        "value level down up",
        "value, level, down, up",
        "Costs by level\n\nvalue\tlevel\tdown\tup\nsecond run",
        "columns: Value (EUR) Level P(down) P(up)",
    ],
)
def test_numpy(header, delimiter):
    array = FRAME[["value", "level", "down", "up"]].to_numpy()
    table = read(saved(np.savetxt, array, header=header, footer="3 rows", delimiter=delimiter))
    for role in "values", "up", "down":
        expected = {level: float(x) for level, x in getattr(TABLE, role).items()}
        assert {level: float(x) for level, x in getattr(table, role).items()} == expected


@pytest.mark.parametrize("method", ["to_csv", "to_excel"])
@pytest.mark.parametrize(
    ("frame", "options"),
    [
        (FRAME, {}),
        (FRAME, {"index": False}),
        (FRAME, {"index": False, "header": False}),
        (FRAME, {"na_rep": "NaN"}),
        (FRAME.set_index("level"), {}),
        (pd.DataFrame(FRAME.to_numpy()), {}),
        (pd.DataFrame(FRAME.to_numpy()), {"index": False}),
        (pd.concat([FRAME, FRAME.sum().to_frame("Total").T]), {}),
    ],
)
def test_pandas_frames(method, frame, options):
    engine = {"engine": "openpyxl"} if method == "to_excel" else {}
    assert read(saved(getattr(frame, method), **options, **engine)) == TABLE


@pytest.mark.parametrize(
    "series", [SERIES, SERIES.rename_axis("level"), SERIES.rename_axis("level").rename("value")]
)
def test_pandas_series(series):
    assert read(series.to_csv()).values == TABLE.values
    assert read(series.to_csv(sep=";", decimal=",")).values == TABLE.values
    assert read(saved(series.to_excel, engine="openpyxl")).values == TABLE.values


def test_float32_is_read_as_the_decimals_that_were_typed():
    array = np.float32([[0, 0.1, 0.6, 0.4], [1, 1250.1, 0.9, 0.1]])
    frame = pd.DataFrame(array, columns=["level", "value", "up", "down"])
    text, book = io.BytesIO(), io.BytesIO()
    np.savetxt(text, array)
    frame.to_excel(book, index=False)
    for table in read(text.getvalue()), read(book.getvalue()):
        assert table.values == {0: F(1, 10), 1: F(12501, 10)}
        assert (table.up, table.down) == ({0: F(3, 5), 1: F(9, 10)}, {0: F(2, 5), 1: F(1, 10)})


def test_exact_binary_fractions_are_not_taken_for_float32():
    values = {k: F(math.comb(24, k), 2**24) for k in range(25)}
    assert read("".join(f"{k},{value}\n" for k, value in values.items())).values == values
