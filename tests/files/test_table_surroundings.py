"""What people put above, beside and under a table."""

from fractions import Fraction as F

import pytest
from level_tables import read, workbook

VALUES = {0: F(3, 2), 1: F(2), 2: F(4)}
HEADER, ROWS = [["level", "value"]], [[0, 1.5], [1, 2], [2, 4]]


def every_form(rows):
    texts = [
        "".join(separator.join("" if x is None else str(x) for x in row) + "\n" for row in rows)
        for separator in ",;\t"
    ]
    return [*texts, workbook(a=rows)]


@pytest.mark.parametrize("header", [HEADER, []])
@pytest.mark.parametrize(
    "rows",
    [
        [[0, 1.5, "the start"], *ROWS[1:]],
        [[0, 1.5, "2 spare parts"], [1, 2, None, "see page 3"], ROWS[2]],
        [[*row, "checked"] for row in ROWS],
        [*ROWS, [None, None, None, "a note further down"]],
        [ROWS[0], ["Upper levels"], *ROWS[1:]],
        [*ROWS, ["Total", 7.5]],
        [*ROWS, [None, 7.5]],
        [[0, "1.5 # a guess"], *ROWS[1:]],
        [*ROWS[:2], ["Subtotal", 3.5], ROWS[2], ["Summe", 7.5], ["Average", 2.5]],
        [*ROWS, [], ["Source: own figures", 2025], ["Discount rate:", 0.05]],
        [*ROWS, ["1) estimated"], ["(3 rows)"], ["2025-01-31"], ["* 2025 prices"]],
    ],
)
def test_notes_and_totals(header, rows):
    for content in every_form(header + rows):
        assert read(content).values == VALUES


def test_a_calculation_beside_the_table():
    rows = [["level", "value", None, "Inputs"], [0, 1.5, None, "rate", 0.05], *ROWS[1:]]
    for content in every_form([*rows, [None, None, None, "years", 3]]):
        assert read(content).values == VALUES


@pytest.mark.parametrize(
    "text",
    [
        "# value,level\n1.5,0\n2,1\n4,2\n",
        "#value level\n1.5 0\n# 7 7\n2 1\n4 2\n",
        "# value of each level\n0 1.5\n1 2\n2 4\n",
        "value,level\n1.5 0\n2 1\n4 2\n",
        "value level\n1.5,0\n2,1\n4,2\n",
        "% level value\n0 1.5\n1 2\n2 4\n",
        "Upper levels\n0,1.5\n1,2\n2,4\n",
        "# Costs, as of last week\n0,1.5\n1,2\n2,4\n",
        "Steps up and down\n0,1.5,0,0\n1,2,0,0\n2,4,0,0\n",
        "# value,level\nlevel,value\n0,1.5\n1,2\n2,4\n",
        "level value\n0 1.5 the start\n1 2\n2 4\nTotal 7.5\n",
        "note,level,value\nAll empty,0,1.5\n,1,2\nTotal loss,2,4\n",
    ],
)
def test_comments_and_words_that_only_look_like_them(text):
    assert read(text).values == VALUES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1.5\n1,2\n2,4\nthree,5\n", "line 4: the row 'three' is not used"),
        ("# cost,level\n1.5,0\n2,1\n4,2\n", "line 1: reading 'cost' as the value"),
        ("# value table\n0 1.5\n1 2\n2 4\n", "line 1: the comment is no header"),
        ("# level value a b\n0 1.5 0 0\n1 2 0 0\n2 4 0 0\n", "reading 'a' as up and 'b' as down"),
        (",k,cost\n0,0,1.5\n1,1,2\n2,2,4\n", "reading 'k' as the level and 'cost' as the value"),
        ("# level value\n1 0 1.5\n2 1 2\n3 2 4\n", "the column '#' is not used"),
        ("# k,cost,mu,lambda\n0,1.5,0,0\n1,2,0,0\n2,4,0,0\n", "line 1: the comment is no header"),
        ("state,cost\n0 1.5\n1 2\n2 4\n", "line 1: the comment is no header"),
        ("0,1.5\n1,2\n2,4\nAll others,5\n", "line 4: the row 'All others' is not used"),
        ("0,1.5\n1,2\n2,4\n\nPlans\nYear,Budget\n2030,5\n", "line 6: the table that starts here"),
        ("k,0\n0,1.5\n1,2\n2,4\n", "reading 'k' as the level"),
        ("level,cost,note\n0,1.5,low\n1,2\n2,4\n", "reading 'cost' as the value"),
    ],
)
def test_a_guess_is_never_silent(text, message):
    with pytest.warns(UserWarning, match=message):
        assert read(text).values == VALUES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("level,value\n0,1\n1,2\n,4\n", "line 4: the cell for level is empty"),
        ("level,value\n0,1\nNaN,4\n", "line 3: 'NaN' in the level column"),
        ("level,value\n0,1\n1 or more,4\n", "line 3: '1 or more' in the level column"),
        ("note,level,value\na,0,1\nhigh,,4\n", "line 3: the cell for level is empty"),
        ("level,value\n0,1,50 EUR\n", "line 2: '50 EUR' makes more cells"),
        ("level,value\n0,1,50 EUR a day\n", "line 2: '50 EUR a day' makes more cells"),
        ("level,value\n1,20,5\n2,21,5\n", "line 2: '5' makes more cells"),
        ("level value\n0 1 234\n", "line 2: '234' makes more cells"),
        ("level value\n0 5 %\n", "line 2: '%' makes more cells"),
        ("level;value\n0;1;0.3;0.2\n", "line 2: '0.3' makes more cells .* name its column"),
        ("# the last two are down and up\n0,1,0.6,0.1\n", "line 1: the comment names down before"),
        ("# level,value\n0,1\n# value,level\n2,1\n", "line 3: this header differs from line 1"),
        ("0,1,0.6,0.1\n# level,value,down,up\n", "line 2: the comment names down before"),
        ("First down then up\n0,1,0.6,0.1\n", "line 1: the comment names down before"),
        ("level,0,1,2\nvalue,5,6,7\n", "line 1: the levels run across"),
    ],
)
def test_what_may_be_part_of_the_table_is_not_passed_over(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)
