"""Units in headers and formats, money, and chances that are left blank."""

from fractions import Fraction as F
from types import SimpleNamespace

import pytest
from level_tables import read, workbook
from trilattice.command import main


@pytest.mark.parametrize(
    ("name", "up"),
    [
        *((name, F(1, 200)) for name in ["Up (%)", "Up %", "% up", "up_pct", "P(up) [%]"]),
        *((name, F(1, 200)) for name in ["Up in %", "Up (per cent)", "Up (0-100)", "Up%"]),
        *((name, F(1, 200)) for name in ["upPct", "Up (perc.)", "Up (pc)", "Up (percentuale)"]),
        *((name, F(1, 2_000_000)) for name in ["Up (ppm)", "Up (per million)"]),
        *((name, F(1, 2)) for name in ["pUp", "probup"]),
        *((name, F(1, 2000)) for name in ["Up (‰)", "Up (per 1000)", "Up per mille"]),
        *((name, F(1, 20_000)) for name in ["Up (bp)", "up_bps", "Up (basis points)"]),
        *((name, F(1, 2)) for name in ["Up (0-1)", "Up (per step)", "P.up.", "Up (1 = 100%)"]),
    ],
)
def test_the_unit_of_a_chance(name, up):
    assert read(f"level,value,{name}\n0,1,0.5\n").up == {0: up}


@pytest.mark.parametrize(
    "content",
    [
        "level,value,up,down\n,EUR,%,bp\n0,1,0.5,20\n",
        "level value up down\n- EUR % bp\n0 1 0.5 20\n",
        "level value up (%) down (bp)\n0 1 0.5 20\n",
        "# level value up (%) down (bp)\n0 1 0.5 20\n",
        "# level,value,up,down\n# -,EUR,%,bp\n0,1,0.5,20\n",
        "level,value,up (%),down (%)\n0,1,0.5%,20 bp\n",
        workbook(a=[["level", "value", "up (%)", "down (bp)"], [0, 1, 0.5, 20]]),
        workbook(
            {"C": "0.00%", "D": '0.0"%"'},
            a=[["level", "value", "up (%)", "down"], [0, 1, 0.005, 0.2]],
        ),
    ],
    ids=range(8),
)
def test_a_unit_counts_once_wherever_it_stands(content):
    table = read(content)
    assert (table.values, table.up, table.down) == ({0: 1}, {0: F(1, 200)}, {0: F(1, 500)})


@pytest.mark.parametrize(
    ("name", "scale"),
    [
        ("Value (%)", F(1, 100)),
        ("Value (bp)", F(1, 10_000)),
        *((f"Value {unit}", 1000) for unit in ["(thousands)", "in thousands", "($000)", "('000)"]),
        *((f"Value {unit}", 1000) for unit in ["(k€)", "kEUR", "(TEUR)", "(k)", "(EUR 000s)"]),
        *((f"Value {unit}", 10**6) for unit in ["($m)", "(M€)", "(Mio. EUR)", "(USD millions)"]),
        ("Value (£bn)", 10**9),
        ("value\n,$000", 1000),
    ],
)
def test_values_stay_in_their_unit_unless_some_have_their_own(name, scale):
    assert read(f"level,{name}\n0,5\n1,2\n").values == {0: 5, 1: 2}
    with pytest.warns(UserWarning, match=f"multiplied by the header's, {scale}$"):
        assert read(f"level,{name}\n0,5\n1,2k\n").values == {0: 5 * scale, 1: 2000}


@pytest.mark.parametrize(
    "name",
    ["(m)", "(K)", "(km)", "(kg)", "(incl. 19% VAT)", "(EUR per thousand)", "(per 1 000)", "EUR"],
)
def test_other_units_leave_the_values_alone(name):
    assert read(f"Level (%);Value {name}\n1;5\n").values == {1: 5}


def test_values_that_a_sheet_shows_in_thousands_are_stored_in_full():
    data = workbook({"B": "#,##0,"}, a=[["level", "value (thousands)"], [0, 1_500_250]])
    assert read(data).values == {0: 1_500_250}


@pytest.mark.parametrize(
    "name", ["Up (x100)", "Up (% or bp)", "Up (thousands)", "Up (per 10,000)", "Up (odds)"]
)
def test_an_unclear_unit_is_refused(name):
    with pytest.raises(ValueError, match=r"line 1: the unit of .* is unclear"):
        read(f"level;value;{name}\n0;1;0.5\n")


@pytest.mark.parametrize(
    "head",
    [
        "level,value,up,down,,Chances in %",
        "Chances in %\nlevel,value,up,down",
        "level,value,up,down (%)",
        "# in percent",
    ],
)
def test_a_unit_that_belongs_to_no_column_is_told(head):
    with pytest.warns(UserWarning, match="line 1: .* has a unit, but up is read as a chance"):
        assert read(f"{head}\n0,1,0.5,0.2\n").up == {0: F(1, 2)}


@pytest.mark.parametrize(
    ("value", "cells"),
    [
        (0, ["$-", " $ -   ", "- €", "-   EUR", "R$ -", "£–"]),
        (F(3, 2), ["1,50 EUR", "R$ 1,50", "USD 1.50", "US$1.50", "1,50 zł", "kr. 1,50", "₹1.5"]),
        (F(3, 2), ["1,50\u00a0Kč", "CHF 1.50", "1,50 ₽", "\uffe51.5", "%150", "150 %"]),
        (F(-3, 2), ["$ (1.50)", "(R$ 1,50)", "-R$ 1,50", "(1,50 €)", "1,50- EUR", "€ 1,50-"]),
        (5, ["5,-", "5,- €", "Fr. 5.–", "5,-- Kč", "5円", "KSh 5", "5 GEL", "RD$5"]),
        (-5, ["-5,-", "5-", "5,00-"]),
        (F(246913, 2), ["₹1,23,456.50", "CHF 123'456.50", "123 456,50 kr", "R$ 123.456,50"]),
    ],
)
def test_money(value, cells):
    for cell in cells:
        assert read(f"level;value\n0;{cell}\n").values == {0: value}, cell
        assert read(f'0,"{cell}"\n').values == {0: value}, cell


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("-", "a dash may be a zero or a gap"),
        *((cell, "ambiguous, 1.5 or 1500") for cell in ["R$ 1.500", "1.500 €", "€ 1.500"]),
        *((cell, "is not a number") for cell in ["5 MIO", "M$ 5", "5 k€", "5 CR", "$5 EUR", "NA"]),
    ],
)
def test_money_that_is_unclear(cell, message):
    with pytest.raises(ValueError, match=message):
        read(f"level,value\n0,{cell}\n")


@pytest.mark.parametrize(
    ("page", "cell"),
    [
        ("cp1252", "5 €"),
        ("cp1250", "5 zł"),
        ("cp1250", "5 Kč"),
        ("cp1251", "5 руб."),  # noqa: RUF001
        ("cp1251", "5 €"),
        ("cp932", "5円"),
        ("gbk", "\uffe55"),
    ],
)
def test_money_in_a_windows_code_page(page, cell):
    assert read(f"level;value\r\n0;{cell}\r\n".encode(page)).values == {0: 5}


def test_a_unit_in_a_cell_of_its_own_is_told():
    with pytest.warns(UserWarning, match="line 2: '%' has a unit, but up is read as a chance"):
        read("level,value,up,unit\n0,1,0.5,%\n")


def test_the_unit_of_another_column_says_nothing_of_the_chances():
    with pytest.warns(UserWarning, match="is not used") as caught:
        read("level,value,up,Load (%)\n0,1,0.5,70\n")
    assert len(caught) == 1


def test_a_dash_among_accounts_is_zero():
    assert read("0,(1.50)\n1, -   \n").values == {0: F(-3, 2), 1: 0}


def test_two_currencies_are_told():
    with pytest.warns(UserWarning, match=r"values in \$ and € are read as one"):
        read("0,$1\n1,€2\n")


def summary(tmp_path, capsys, text, options):
    (file := tmp_path / "t.csv").write_text(text)
    status = main(["sums", str(file), "--summary", *options.split()])
    out, err = capsys.readouterr()
    return err if status else float(out.splitlines()[1].split(",")[1])


@pytest.mark.parametrize(
    ("text", "mean"),
    [
        ("# level,value,down,up\n0,0,0.6,0.1\n1,1,0.6,0.1", 0.1),
        ("Level,Value,Up (%),Down (%)\n0,0,0.5,0\n1,1,0,0.2", 0.005),
        *(
            (f"level,value,up,down\n0,1,0.4,{blank}\n1,2,{blank},0.3", 2.4)
            for blank in ["", "NA", "nan", "-", "n/a", "#N/A"]
        ),
    ],
)
def test_the_mean_of_one_step(tmp_path, capsys, text, mean):
    options = "--depth 1 --floor 0 --ceiling 1"
    assert summary(tmp_path, capsys, text, options) == pytest.approx(mean)


def test_a_blank_chance_is_refused_only_where_it_matters(tmp_path, capsys):
    text = "level,value,up,down\n0,1,0.4,\n1,2,,0.3\n2,3,0,0\n"
    mean = summary(tmp_path, capsys, text, "--depth 2 --floor 0 --ceiling 1")
    assert mean == pytest.approx(1 + 1.4 + (1 + 0.6 * 0.4 + 0.4 * 0.7))
    error = summary(tmp_path, capsys, text, "--depth 2 --floor 0 --ceiling 2")
    assert "line 3: the cell for up is empty" in error


def test_a_stderr_that_can_only_write(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr", SimpleNamespace(write=len, flush=lambda: None))
    assert summary(tmp_path, capsys, "0,7", "--depth 0") == 7
