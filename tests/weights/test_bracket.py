"""`Walk.bracket` holds the exact value, is narrow enough, and skips what it can."""

import math
from fractions import Fraction

import numpy as np
import pytest
import trilattice as tl
from hypothesis import given
from hypothesis import strategies as st
from walk_cases import walks
from weights.functions import Counted, of_path, rough

MOST = 6 * 3.1**10


def zero(counts, levels, end):
    return np.zeros(len(counts))


@given(walks(), st.sampled_from([3, 0.9, 0.3, 1e-2, 1e-5, 1e-12]), st.sampled_from([0, 1e9]))
def test_brackets_hold_the_exact_value(case, share, offset):
    def f(counts, levels, end):
        return rough(counts, levels, end) + offset

    exact = sum(Fraction(value) * chance for value, chance in case.law_of(of_path(f)).items())
    tolerance = share * 2 * MOST + offset * 1e-14
    lower, upper = case.walk.bracket(f, offset - MOST, offset + MOST, tolerance)
    assert offset - MOST <= lower <= exact <= upper <= offset + MOST
    assert upper - lower <= tolerance


@pytest.mark.parametrize("tolerance", [0.1, 1e-3, 1e-6])
@pytest.mark.parametrize("rare", [0, 1])
def test_brackets_hold_when_f_hides_in_the_skipped_classes(tolerance, rare):
    def far(counts, levels, end):
        return np.where(counts[:, abs(levels) >= 5].any(axis=1), rare, 1 - rare)

    walk = tl.Walk(14, 0.05, 0.1)
    lower, upper = walk.bracket(far, 0, 1, tolerance)
    assert lower <= walk.expect(far) <= upper <= lower + tolerance


@pytest.mark.parametrize(
    ("walk", "tolerance"),
    [
        (tl.Walk(100, 0.1, 0.6, floor=0), 3e-3),
        (tl.Walk(100, 0.6, 0.1, start=7, ceiling=7), 3e-3),
        (tl.Walk(400, 0.01, 0.9, floor=0), 1e-6),
        (tl.Walk(2000, 0.3, 0.4, floor=0, ceiling=1), 1e-9),
        (tl.Walk(60, 0.999, 0.0005), 1e-2),
        (tl.Walk(20, 0.5, 0.5), 1e-12),
    ],
    ids=repr,
)
def test_long_horizons_are_reached_by_skipping(walk, tolerance):
    def odd_share(counts, levels, end):
        return counts @ (levels % 3 == 1) / (walk.depth + 1)

    f = Counted(odd_share)
    lower, upper = walk.bracket(f, 0, 1, tolerance)
    exact = walk.sum_of(lambda level: level % 3 == 1).mean() / (walk.depth + 1)
    assert lower <= exact <= upper <= lower + tolerance
    assert f.rows < 200_000


def test_f_gets_the_columns_of_its_end():
    def checked(counts, levels, end):
        assert levels.tolist() == list(tl.profiles(12, end, start=3, ceiling=4).levels)
        assert all(row in tl.profiles(12, end, start=3, ceiling=4) for row in counts)
        return zero(counts, levels, end)

    assert tl.Walk(12, 0.6, 0.1, start=3, ceiling=4).bracket(checked, 0, 1, 1e-3)[0] == 0


def test_a_range_within_tolerance_needs_no_class():
    assert tl.Walk(5000).bracket(zero, 0, 0, 0) == (0, 0)
    assert tl.Walk(5000).bracket(zero, -1, 1, 2) == (-1, 1)


def test_a_range_too_wide_for_a_float_works():
    lower, upper = tl.Walk(5).bracket(zero, -1.7e308, 1.7e308, 1e300)
    assert lower <= 0 <= upper <= lower + 1e300


def test_the_least_tolerance_that_is_named_can_be_met():
    walk = tl.Walk(12, 0.7, 0.3 - 5e-15)
    with pytest.raises(ValueError, match="tolerance must be at least") as refusal:
        walk.bracket(zero, -1, 1, 0)
    least = float(str(refusal.value).split()[5].rstrip(","))
    lower, upper = walk.bracket(zero, -1, 1, least)
    assert lower <= 0 <= upper <= lower + least < 1e-12


def test_f_out_of_range_is_named_unless_by_rounding():
    with pytest.raises(ValueError, match=r"between low \(1.0\) and high \(2.0\).* 0.0"):
        tl.Walk(4).bracket(zero, 1, 2, 0.1)
    assert tl.Walk(4).bracket(lambda *args: zero(*args) + 0.1 + 0.2, 0, 0.3, 0.1)[1] == 0.3


@pytest.mark.parametrize(("depth", "tolerance"), [(100, 0.01), (3000, 0.01), (500, 0.999)])
def test_a_bracket_that_could_never_finish_is_refused(depth, tolerance):
    with pytest.raises(ValueError, match=r"never finish.*estimate"):
        tl.Walk(depth).bracket(zero, 0, 1, tolerance)


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"f": None}, TypeError),
        ({"low": 2}, ValueError),
        ({"low": "0"}, TypeError),
        ({"high": math.inf}, ValueError),
        ({"tolerance": -1}, ValueError),
        ({"tolerance": math.nan}, ValueError),
    ],
)
def test_bad_arguments_are_named(arguments, error):
    with pytest.raises(error, match=f"^{next(iter(arguments))} "):
        tl.Walk(4).bracket(**{"f": zero, "low": 0, "high": 1, "tolerance": 0.1, **arguments})
