import re
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import trilattice as tl
from hypothesis import given, settings
from hypothesis import strategies as st
from trilattice import oracle


def test_count(run):
    assert run("count 7 2") == (0, "paths,profiles\n266,76\n", "")
    assert run("count 7 -2") == run("count 7 −2") == run("count 7 7 --start 5")
    assert run("count 40").integers == [(3**40, 8_786_708_639_876)]
    assert run("count 30 0 --floor 0").integers[0][0] == 1_697_385_471_211
    assert run("count 8 0 --jumps=-1,1").integers == [(70, 28)]
    assert "jumps must be distinct" in run("count 8 --jumps=1,1").err
    assert run("count 3 9").integers == [(0, 0)]


def test_counts_longer_than_python_prints(run):
    assert Decimal(run("count 10000").rows[0][0]) == 3**10_000
    assert run("count 1e4", terminal=True).out.split()[:2] == ["paths", str(Decimal(3**10_000))]


@pytest.mark.parametrize(
    ("line", "sequence"),
    [
        ("profiles 7 2", tl.profiles(7, 2)),
        ("profiles 5 1 --jumps=-2,-1,0,1,2", tl.profiles(5, 1, jumps=range(-2, 3))),
        ("profiles 7 -2 --jumps 3,-1,0 --floor -inf", tl.profiles(7, -2, jumps=(-1, 0, 3))),
        ("paths 6 0 --jumps -1,1 --floor 0", tl.paths(6, 0, jumps=(-1, 1), floor=0)),
        ("paths 3 --jumps=-1000,0,1 --steps", tl.paths(3, jumps=(-1000, 0, 1), steps=True)),
        ("profiles 7 -2 --order shift --floor -3", tl.profiles(7, -2, order="shift", floor=-3)),
        ("profiles 0 0", tl.profiles(0, 0)),
        ("profiles 0 1", tl.profiles(0, 1)),
        ("profiles 100 0 --skip 1e20 --limit 3", tl.profiles(100, 0)[10**20 :][:3]),
        ("paths 3", tl.paths(3)),
        ("paths 3 --skip 1,000", tl.paths(3)[:0]),
        ("paths 3 --limit 0", tl.paths(3)[:0]),
        ("paths 5 1 --order flip --steps", tl.paths(5, 1, order="flip", steps=True)),
        ("paths 4 --start 1000 --ceiling 1001", tl.paths(4, start=1000, ceiling=1001)),
        ("paths 3000 --limit 2", tl.paths(3000)[:2]),
    ],
)
def test_rows_are_those_of_the_sequence(run, line, sequence):
    piped, table = run(line), run(line, terminal=True)
    assert (piped.status, piped.err) == (0, "")
    assert piped.out.splitlines()[0] == ",".join(sequence.columns)
    assert piped.integers == list(sequence)
    lines = table.out.splitlines()
    assert [tuple(map(int, line.split())) for line in lines[1:]] == list(sequence)
    column_ends = {tuple(word.end() for word in re.finditer(r"\S+", line)) for line in lines}
    assert len(column_ends) <= 1


def test_a_wide_table_shortens_its_names(run):
    assert run("profiles 2 0 --limit 1", terminal=True).out.split()[:2] == ["level_-1", "level_0"]
    assert run("profiles 12 0 --limit 1", terminal=True).out.split()[:2] == ["level_-6", "-5"]


@settings(max_examples=25)
@given(st.integers(1, 6), st.integers(0, 12), st.integers(0, 12))
def test_the_shards_in_order_are_the_whole_output(run, n, skip, limit):
    line = f"profiles 4 0 --multiplicity --skip {skip} --limit {limit}"
    later = (run(f"{line} --shard {i}/{n} --no-header").out for i in range(2, n + 1))
    assert run(f"{line} --shard 1/{n}").out + "".join(later) == run(line).out


def test_multiplicities_are_the_oracles(run):
    rows = run("profiles 7 2 --multiplicity").integers
    assert {row[:-1]: row[-1] for row in rows} == oracle.profiles(7, 2)


@pytest.mark.parametrize("suffix", [".csv", ".npy", ".parquet"])
def test_files_hold_what_is_printed(run, tmp_path, suffix):
    line, file = "profiles 7 2 --multiplicity --shard 2/3", tmp_path / f"rows{suffix}"
    assert run(line, "-o", file) == (0, "", "")
    read = {".csv": pd.read_csv, ".npy": np.load, ".parquet": pd.read_parquet}[suffix]
    assert np.array_equal(read(file), run(line).integers)


def test_large_multiplicities_are_never_rounded(run, tmp_path):
    classes, profile = tl.profiles(70, 0), (0,) * 33 + (7, 19, 19, 19, 7) + (0,) * 33
    expected = classes.multiplicity(profile)
    assert expected > 2**64
    line = f"profiles 70 0 --multiplicity --limit 1 --skip {classes.index(profile)}"
    assert run(line).integers == [(*profile, expected)]
    run(line, "-o", tmp_path / "a.parquet")
    assert pd.read_parquet(tmp_path / "a.parquet")["multiplicity"].tolist() == [expected]
    assert "does not fit" in run(line, "-o", tmp_path / "a.npy").err
