"""`sum_of`, `tail` and `path_sums` against path-by-path sums."""

import math
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import trilattice as tl
from hypothesis import given, settings
from hypothesis import strategies as st
from walk_cases import walks

ROOTS = [Fraction(math.sqrt(prime)) for prime in (2, 3, 5)]
# What a small integer k stands for: the exact value, and the one that a user would pass.
KINDS = {
    "int": lambda k: (k, k),
    "sparse int": lambda k: (k**3 * 10**9 + k,) * 2,
    "long int": lambda k: (k**3 * 10**30 + k * 10**29 + (k % 2) * 10**27 + k // 4 * 7**33,) * 2,
    "fraction": lambda k: (Fraction(k, 7 + k % 3),) * 2,
    "Decimal": lambda k: (Fraction(k * 125, 100), Decimal("1.25") * k),
    "decimal": lambda k: (Fraction(2 * k - 7, 20), 0.1 * k - 0.35),
    "third": lambda k: (Fraction(k, 3), k / 3),
    "even real": lambda k: (Fraction(math.pi) * k + Fraction(math.e), math.pi * k + math.e),
    "real": lambda k: (k * ROOTS[k % 3], k * float(ROOTS[k % 3])),
}


@st.composite
def sums(draw):
    """A walk, the exact value of each level, and the values to pass."""
    case, kind = draw(walks(5)), KINDS[draw(st.sampled_from(list(KINDS)))]
    pairs = {level: kind(draw(st.integers(-6, 6))) for level in case.up}
    return case, *({level: pair[i] for level, pair in pairs.items()} for i in (0, 1))


def total(values):
    return lambda path: sum(values[level] for level in path)


def only(values, paths, end):
    """The entries that a user has to give."""
    return {x: values[x] for path in paths if end in (None, path[-1]) for x in path}


@settings(max_examples=200)
@given(sums(), st.data())
def test_sum_of(drawn, data):
    case, exact, values = drawn
    end = data.draw(st.none() | st.sampled_from(case.ends))
    found = case.walk.sum_of(only(values, case.paths, end), end)
    expected = case.law_of(total(exact), end)
    rounding = 1e-14 * max(1, *map(abs, exact.values()))
    assert found.values.tolist() == pytest.approx(list(expected), rel=0, abs=rounding)
    assert found.probabilities.tolist() == pytest.approx(list(expected.values()), rel=1e-12, abs=0)


@settings(max_examples=200)
@given(sums(), st.data())
def test_tail_at_a_sum_and_just_under_it(drawn, data):
    case, exact, values = drawn
    law = case.law_of(total(exact))
    tie = data.draw(st.sampled_from(list(law)))
    above = sum(chance for value, chance in law.items() if value > tie)
    threshold = float(tie) if isinstance(values[case.start], float) else tie
    under = tie - max(abs(tie), 1) * Fraction(1, 10**11) - max(map(abs, law)) * Fraction(1, 10**11)
    between = sum(chance for value, chance in law.items() if under < value <= tie)
    assert case.walk.tail(values, threshold) == pytest.approx(above, rel=1e-12, abs=0)
    assert case.walk.tail(values, under) == pytest.approx(above + between, rel=1e-12, abs=0)


@settings(max_examples=200)
@given(sums(), st.data())
def test_path_sums(drawn, data):
    case, exact, values = drawn
    end = data.draw(st.none() | st.integers(case.start - 4, case.start + 4))
    found = tl.path_sums(only(values, case.all_paths, end), case.depth, end, **case.tree)
    paths = [path for path in case.all_paths if end in (None, path[-1])]
    expected = dict(sorted(Counter(map(total(exact), paths)).items()))
    assert list(found.values()) == list(expected.values())
    if isinstance(values[case.start], float):
        assert list(found) == pytest.approx(list(expected), rel=1e-14, abs=1e-13)
    else:
        assert list(found) == list(expected)
        assert set(map(type, found)) <= {int if type(values[case.start]) is int else Fraction}


def test_the_example_of_the_paper():
    values = {level: 20 + 2 * level for level in range(-2, 3)}
    assert tl.path_sums(values, 4, 0)[102] == 3
    sums = tl.Walk(4).sum_of(values, end=0)
    assert sums.values.dtype == np.int64
    assert sums.cdf(102) - sums.cdf(101) == pytest.approx(3 / 19)


def test_sums_of_decimals_are_the_nearest_floats():
    found = tl.Walk(9, floor=0, ceiling=1).sum_of({0: 0.1, 1: 0.2})
    assert found.values.tolist() == [tenths / 10 for tenths in range(10, 20)]


def test_counts_add_up_to_the_trinomial_and_motzkin_numbers():
    assert sum(tl.path_sums(abs, 29, 0).values()) == 6_186_675_630_819
    assert sum(tl.path_sums(lambda x: x * x, 30, 0, floor=0).values()) == 1_697_385_471_211
    assert sum(tl.path_sums(lambda x: 1.25 * x, 100).values()) == 3**100
    # Real values, with counts past 2**64.
    counts = tl.path_sums(lambda x: math.sqrt(x + 2), 70, floor=0, ceiling=2)
    assert sum(counts.values()) == tl.count_paths(70, floor=0, ceiling=2)
    assert max(counts.values()) > 2**64


@pytest.mark.parametrize("unit", [1, 1.25, math.pi])
def test_a_deep_area_has_the_moments_of_its_steps(unit):
    # Step t moves the depth + 1 - t levels after it.
    depth, up, down = 120, 0.3, 0.2
    area = tl.Walk(depth, up, down).sum_of(lambda level: unit * level)
    assert len(area.values) == depth * (depth + 1) + 1
    assert area.mean() == pytest.approx(unit * (up - down) * sum(range(depth + 1)), rel=1e-12)
    variance = (up + down - (up - down) ** 2) * sum(t * t for t in range(depth + 1))
    assert area.std() == pytest.approx(unit * math.sqrt(variance), rel=1e-12)
    assert area.probabilities[-1] == pytest.approx(up**depth, rel=1e-12, abs=0)


def test_small_values_stay_apart_beside_huge_ones_that_cancel():
    values = {-2: -1e18, -1: math.sqrt(2), 0: 1.0, 1: math.sqrt(3), 2: 1e18}
    found = tl.Walk(7, floor=-2, ceiling=2).sum_of(values).values
    modest = {math.fsum(map(values.get, p)) for p in tl.oracle.paths(7, levels={-1, 0, 1})}
    assert all(np.abs(found - value).min() < 1e-13 for value in modest)


def test_a_tiny_value_is_not_taken_for_zero():
    assert tl.Walk(1, 0.25, 0).tail({0: 0.0, 1: 1e-20}, 0) == 0.25
    assert tl.Walk(1, 0.25, 0.5).tail({-1: -1.5, 0: 0.0, 1: 1e-20}, 0) == 0.25


def test_what_rounding_leaves_of_zero_is_zero():
    excess = tl.Walk(3).sum_of(lambda level: max(0.1 * (level + 3) - 0.3, 0))
    assert excess.values.tolist() == [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]


def irregular(level):
    return math.sin(level * level + 0.5 * level + 1)


@pytest.mark.parametrize("values", [irregular, lambda level: 1.05**level])
def test_tail_agrees_with_all_classes(values):
    walk = tl.Walk(16, lambda level: 0.3 + 0.01 * level, 0.25)
    sums = walk.sum_of(values)
    for q in (0.01, 0.5, 0.9999):
        edge = sums.quantile(q)
        above = sums.probabilities[sums.values > edge].sum()
        assert walk.tail(values, edge) == pytest.approx(above, rel=1e-11)


def test_deep_halves_agree_with_the_recursion_on_a_fine_grid():
    # The nudges take the values off the grid, but no sum across a threshold.
    ticks = {level: round(3000 * irregular(level)) for level in range(-34, 35)}
    walk = tl.Walk(34, 0.3, 0.35)
    sums = walk.sum_of(ticks)
    nudged = {level: tick + 1e-3 * irregular(level + 99) for level, tick in ticks.items()}
    for threshold in (-20_000.5, 9_000.5, 70_000.5):
        above = sums.probabilities[sums.values > threshold].sum()
        assert walk.tail(nudged, threshold) == pytest.approx(above, rel=1e-11)


def test_thresholds_beyond_every_sum():
    for values in (irregular, abs):
        assert tl.Walk(9).tail(values, 10**400) == 0
        assert tl.Walk(9).tail(values, -1e308) == pytest.approx(1)


def test_too_many_sums_are_refused_with_what_would_work():
    with pytest.raises(ValueError, match=r"depth 40 .* tail or estimate"):
        tl.Walk(40).sum_of(irregular)
    with pytest.raises(ValueError, match=r"depth 200.* estimate"):
        tl.Walk(200).tail(irregular, 0)
    with pytest.raises(ValueError, match="coarser grid"):
        tl.Walk(30_000).sum_of(abs)
    with pytest.raises(ValueError, match="to count"):
        tl.path_sums(lambda level: 1, 30_000)
    for values in (irregular, lambda level: Fraction(1, level + 99), lambda level: 7 ** abs(level)):
        with pytest.raises(ValueError, match="too many different sums at depth 60"):
            tl.path_sums(values, 60)


@pytest.mark.parametrize(
    "call", [tl.Walk(2).sum_of, lambda v: tl.Walk(2).tail(v, 0), lambda v: tl.path_sums(v, 2)]
)
def test_bad_values_are_named_with_their_level(call):
    good = dict.fromkeys(range(-2, 3), 0.5)
    with pytest.raises(ValueError, match="values has no entry for level -2"):
        call(dict.fromkeys(range(-1, 3), 1))
    with pytest.raises(ValueError, match="values at level 1 must be finite"):
        call(good | {1: math.nan})
    with pytest.raises(ValueError, match="values at level 1 is too large"):
        call(good | {1: 1e308})
    with pytest.raises(TypeError, match="values at level 2 must be a real number"):
        call(good | {2: "3"})
    with pytest.raises(TypeError, match="values must be a mapping or a function"):
        call([1, 2, 3, 4, 5])
    with pytest.raises(ZeroDivisionError, match="values at level 0"):
        call(lambda level: 1 / level)
