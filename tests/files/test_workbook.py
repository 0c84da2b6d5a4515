"""The limits on a workbook, and formulas with no result."""

import io
import zipfile

import pytest
import python_calamine
from level_tables import read, workbook

SHEET, BOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"
with zipfile.ZipFile(io.BytesIO(workbook(a=[["level", "value"], [0, 1]]))) as archive:
    PARTS = {name: archive.read(name).decode() for name in archive.namelist()}
FIRST = "<row><c><v>0</v></c><c><v>1</v></c></row>"
ONE = "<c><v>1</v></c>"
FAR = '<row><c r="XFD1048576"><v>1</v></c></row>'


def sheet(rows):
    return f"<worksheet><sheetData>{rows}</sheetData></worksheet>"


def packed(changes, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
        for name, content in (PARTS | changes).items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.fixture
def no_calamine(monkeypatch):
    """A limit that is missed then fails the test, and does not fill the memory."""
    monkeypatch.setattr(python_calamine, "CalamineWorkbook", None)


@pytest.mark.usefixtures("no_calamine")
@pytest.mark.parametrize(
    ("rows", "corner"),
    [
        (f'<row r="1048576">{"<c/>" * 16383}{ONE}</row>', "XFD1048576"),
        (f'<row r="1048576"><c r="XFC1"/>{ONE}</row>', "XFD1048576"),
        (f'<row><c r="XFD2"><v>1</v></c></row>{"<row/>" * 997}<row>{ONE}</row>', "XFD1000"),
        ('<row><c r="xfd1048576"><v>1</v></c></row>', "XFD1048576"),
        ("<row><c x='>' r = 'XFD1048576'><v>1</v></c></row>", "XFD1048576"),
        ('<x:row><x:c r="XFD000000000001048576"><x:v>1</x:v></x:c></x:row>', None),
        ('<x:row><x:c r="XFD1048576"><x:is><x:t>a</x:t></x:is></x:c></x:row>', "XFD1048576"),
    ],
    ids=range(7),
)
def test_a_far_cell_however_it_is_placed(rows, corner):
    with pytest.raises(ValueError, match=f"reaches to cell {corner}," if corner else "is no cell"):
        read(packed({SHEET: sheet(FIRST + rows)}))


@pytest.mark.usefixtures("no_calamine")
def test_sheets_that_share_a_part_each_count():
    more = "".join(f'<sheet name="s{i}" r:id="rId1"/>' for i in range(5))
    changes = {
        BOOK: PARTS[BOOK].replace("</sheets>", more + "</sheets>"),
        SHEET: sheet('<row><c r="CV10000"><v>1</v></c></row>'),
    }
    with pytest.raises(ValueError, match="at most 5,000,000 cells"):
        read(packed(changes))


@pytest.mark.usefixtures("no_calamine")
def test_a_long_string_counts_for_each_cell_that_shows_it():
    changes = {
        "xl/sharedStrings.xml": f"<sst><si><t>{'x' * 10**6}</t></si></sst>",
        SHEET: sheet('<row><c t="s"><v>0</v></c></row>' * 200),
    }
    with pytest.raises(ValueError, match="at most 100 MB of text"):
        read(packed(changes))


@pytest.mark.usefixtures("no_calamine")
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (packed({SHEET: sheet(FIRST).encode("utf-16")}), "not plain XML"),
        (packed({SHEET: '<!DOCTYPE a [<!ENTITY b "c">]>' + sheet(FIRST)}), "not plain XML"),
        (packed({SHEET: sheet('<row><c><f><row r="1"/></f></c></row>')}), "a stray <row>"),
        (packed({}, zipfile.ZIP_BZIP2), "packed in a way"),
    ],
    ids=range(4),
)
def test_what_cannot_be_measured_is_refused(data, cause):
    with pytest.raises(ValueError, match=f"damaged .*{cause}"):
        read(data)


def test_calamine_gets_no_part_that_was_not_measured(monkeypatch):
    given, real = [], python_calamine.CalamineWorkbook

    class Watched:
        def from_filelike(stream):
            given.extend(zipfile.ZipFile(stream).namelist())
            stream.seek(0)
            return real.from_filelike(stream)

    monkeypatch.setattr(python_calamine, "CalamineWorkbook", Watched)
    others = {"mimetype": "", "content.xml": "", "xl/workbook.bin": "", "xl/far.xml": sheet(FAR)}
    assert read(packed(others)).values == {0: 1}
    assert SHEET in given
    assert not others.keys() & set(given)


def test_cells_with_no_position_and_far_cells_that_are_empty():
    rows = FIRST + '<row><c r="XFD1048576" s="0"></c></row>'
    assert read(packed({SHEET: sheet(rows)})).values == {0: 1}


def formulas(*results, settings):
    cells = (f"<c><v>{k}</v></c><c><f>2*A{k + 1}</f>{v}</c>" for k, v in enumerate(results))
    book = PARTS[BOOK].replace('fullCalcOnLoad="1"', settings)
    return packed({BOOK: book, SHEET: sheet("".join(f"<row>{row}</row>" for row in cells))})


@pytest.mark.parametrize(
    ("result", "settings"),
    [
        ("<v>0</v>", 'fullCalcOnLoad="1"'),
        ("<v>0</v>", 'fullCalcOnLoad="true"'),
        ("<v>0</v>", 'calcMode="manual" calcOnSave="0"'),
        ("<v/>", ""),
        ("", ""),
    ],
)
def test_formulas_with_no_result(result, settings):
    with pytest.raises(ValueError, match=r"row 1: '=2\*A1' .* never calculated"):
        read(formulas(result, result, settings=settings))


def test_formulas_whose_results_are_real():
    assert read(formulas("<v>0</v>", "<v>0</v>", settings="")).values == {0: 0, 1: 0}
    given = formulas("<v>0</v>", "<v>2</v>", settings='fullCalcOnLoad="1"')
    # XlsxWriter stores the same 0 for a formula that was given no result.
    with pytest.warns(UserWarning, match="row 1: a formula is read as 0, but may never"):
        assert read(given).values == {0: 0, 1: 2}


@pytest.mark.parametrize("row", [["=A2+1", "=B2"], [1, 2, "=C2"]])
def test_a_formula_with_no_result_is_neither_a_note_nor_a_blank(row):
    with pytest.raises(ValueError, match=r"row 3: .* never calculated"):
        read(workbook(a=[["level", "value", "up"], [0, 1, 0.5], row]))


@pytest.mark.parametrize("label", ["Total", None])
def test_formulas_outside_the_table_need_no_result(label):
    rows = [["level", "value"], [0, 1, None, "=B2*2"], [1, 2], [label, "=SUM(B2:B3)"]]
    assert read(workbook(a=[[2025, "=A1+1"], *rows, ["=TODAY()"]])).values == {0: 1, 1: 2}
