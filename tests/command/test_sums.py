import math
from collections import Counter
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from trilattice import oracle

EXAMPLES = Path(__file__).parents[2] / "examples"
PAPER = "level,value\n-2,16\n-1,18\n0,20\n1,22\n2,24\n"


def test_the_papers_example_needs_only_the_levels_on_its_paths(run):
    outcome = run("sums - --depth 4 --end 0", stdin=PAPER)
    assert outcome.out.startswith("sum,paths,probability\n")
    assert outcome.rows[5][:2] == ("102", "3")
    assert float(outcome.rows[5][2]) == pytest.approx(3 / 19)
    assert outcome.err.split()[:4] == ["paths", "19", "mean", "100"]
    assert run("sums --depth 4 --end 0", EXAMPLES / "values.csv") == outcome


@settings(max_examples=60)
@given(
    values=st.lists(
        st.sampled_from(["0", "1", "-3", "0.1", "0.2", "1/3", "1.25", "2.718281828459045"]),
        min_size=9,
        max_size=9,
    ),
    chances=st.lists(st.tuples(st.integers(1, 5), st.integers(1, 5)), min_size=9, max_size=9),
    depth=st.integers(0, 4),
    end=st.sampled_from([None, 0]),
)
def test_against_path_by_path_sums(run, values, chances, depth, end):
    rows = [f"{x},{values[x]},{chances[x][0]}0%,{chances[x][1]}0%" for x in range(-4, 5)]
    counts, weights = Counter(), Counter()
    for path in oracle.paths(depth, end):
        total = sum(Fraction(values[x]) for x in path)
        tenths = ([10 - sum(chances[x]), *chances[x]][y - x] for x, y in pairwise(path))
        counts[total] += 1
        weights[total] += math.prod(tenths)
    line = f"sums - --depth {depth}" + ("" if end is None else f" --end {end}")
    found = run(line, stdin="\n".join(rows)).rows
    expected = [[x, counts[x], weights[x] / weights.total()] for x in sorted(counts)]
    assert [list(map(float, row)) for row in found] == [pytest.approx(row) for row in expected]


def test_chances_from_options_and_paths_that_cannot_happen(run):
    outcome = run("sums - --depth 1 --up 1/4 --down 75%", stdin=PAPER)
    assert outcome.rows == [("38", "1", "0.75"), ("40", "1", "0.0"), ("42", "1", "0.25")]
    outcome = run("sums - --depth 1 --up 0.25 --down 0.75 --no-paths", stdin=PAPER)
    assert outcome.out == "sum,probability\n38,0.75\n42,0.25\n"


def test_large_integers_stay_exact(run):
    rows = run("sums - --depth 60 --floor 0 --ceiling 1", stdin=f"0,{10**16}\n1,{10**16 + 1}").rows
    assert [row[:2] for row in rows] == [
        (str(61 * 10**16 + k), str(math.comb(60, k))) for k in range(61)
    ]


def test_a_terminal_gets_the_summary_under_the_table(run):
    outcome = run("sums - --depth 1 --up 0.5 --down 0.25", stdin=PAPER, terminal=True)
    assert outcome.err == ""
    assert outcome.out.splitlines()[:7] == [
        "sum  paths  probability",
        " 38      1         0.25",
        " 40      1         0.25",
        " 42      1         0.5",
        "",
        "paths   3",
        "mean    40.5",
    ]


def test_summary_and_plot(run, tmp_path):
    line = "sums --depth 1 --floor 0 --ceiling 5 --summary --plot"
    outcome = run(line, tmp_path / "a.png", EXAMPLES / "buffer.csv")
    assert outcome.out.startswith("paths,mean,std,min,q05,q50,q95,max,cvar95\n")
    expected = [2, 0.5, 1.25 * 0.24**0.5, 0, 0, 0, 1.25, 1.25, 1.25]
    assert list(map(float, *outcome.rows)) == pytest.approx(expected)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("options", "table", "message"),
    [
        ("--depth 3", PAPER, "standard input: level -3 is missing (the nearest is -2, on line 2)"),
        (
            "--depth 2",
            PAPER.replace("1,22\n", ""),
            "level 1 is missing (the nearest is 0, on line 4)",
        ),
        ("--depth 2 --end 3", PAPER, "no path of 2 steps ends at level 3"),
        ("--depth 2 --up 0.3", PAPER, "give --down"),
        ("--depth 2 --up 30 --down 0.1", PAPER, "'30' is not a chance"),
        ("--depth 2 --up 0.7 --down 0.7", PAPER, "at most 1"),
        ("--depth 0 --up 0.3", "0,1,0.1,0.1", "--up cannot be used with a table that has"),
        ("--depth 2 --floor 0 --ceiling 1", "0,1,0.1,0\n1,2", "line 2: the cell for down is empty"),
        ("--depth 0", "0;1.250", "--decimal"),
    ],
)
def test_errors(run, options, table, message):
    outcome = run(f"sums - {options}", stdin=table)
    assert (bool(outcome.status), outcome.out, outcome.err.count("\n")) == (True, "", 1)
    assert message in outcome.err


@pytest.mark.filterwarnings("default")
def test_a_warning_is_one_line(run):
    outcome = run("sums - --depth 0 --summary --decimal ,", stdin="level;price\n0;1,250")
    assert outcome.err == "trilattice: warning: line 1: reading 'price' as the value\n"
    assert outcome.rows[0][1] == "1.25"


def test_other_jumps_land_on_the_bounds_and_are_counted_within_them(run):
    line = "sums - --depth 2 --floor 0 --ceiling 2 --jumps=-1:0.75,2:0.25"
    outcome = run(line, stdin="level,value\n0,0\n1,1\n2,10\n")
    found = [(int(total), int(paths), float(chance)) for total, paths, chance in outcome.rows]
    assert found == [(0, 0, 9 / 16), (10, 0, 3 / 16), (11, 1, 3 / 16), (20, 0, 1 / 16)]


def test_jumps_without_chances_are_equally_likely_and_need_only_their_levels(run):
    outcome = run("sums - --depth 1 --jumps=-2,2", stdin="level,value\n-2,1\n0,0\n2,5\n")
    assert outcome.rows == [("1", "1", "0.5"), ("5", "1", "0.5")]


def test_absorbing_levels_need_no_rows_beyond_them(run):
    line = "sums - --depth 3 --start 1 --up 1/2 --down 1/2 --absorbing 0,2"
    outcome = run(line, stdin="level,value\n0,0\n1,1\n2,4\n")
    assert outcome.out == "sum,probability\n1,0.5\n13,0.5\n"


def test_a_discount_weighs_later_values_less(run):
    outcome = run("sums - --depth 2 --end 0 --discount 0.5", stdin=PAPER)
    assert [row[:2] for row in outcome.rows] == [("34.0", "1"), ("35.0", "1"), ("36.0", "1")]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--jumps=1,1", "repeats a jump"),
        ("--jumps=1:0.5,2", "for every jump"),
        ("--jumps=1:0.5,0:0.4", "add up to 1, not 0.9"),
        ("--jumps=-1,1 --up 0.5", "takes the place of up and down"),
        ("--discount=-1", "not a factor"),
        ("--jumps=3", "level 3 is missing"),
    ],
)
def test_bad_walks_are_refused(run, options, message):
    outcome = run(f"sums - --depth 1 {options}", stdin=PAPER)
    assert outcome.status != 0
    assert message in outcome.err


def test_the_summary_has_the_true_extremes(run):
    line = "sums - --depth 800 --floor 0 --ceiling 1 --up 0.01 --down 0.99 --summary"
    header, row = (x.split(",") for x in run(line, stdin="level,value\n0,0\n1,1\n").out.split())
    assert row[header.index("max")] == "800"
