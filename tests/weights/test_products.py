"""`expect_product` and `most_visits`, against all paths, `expect` and known values."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import trilattice as tl
from walk_models import assert_same, seeded_cases


def mixed(level, visits):
    """Positive, negative and zero."""
    return (5 * level + 3 * visits) % 11 - 3


@seeded_cases(150, most_depth=6)
def test_both_match_the_paths(case):
    for end in case.ends:
        profiles = case.law_of(lambda path: tuple(sorted(Counter(path.levels).items())), end)
        terms = [chance * math.prod(mixed(*x) for x in key) for key, chance in profiles.items()]
        calls = []
        found = case.walk.expect_product(lambda *x, calls=calls: calls.append(x) or mixed(*x), end)
        assert found == pytest.approx(sum(terms), abs=1e-13 * sum(map(abs, terms)))
        assert sorted(calls) == sorted({x for key in profiles for x in key})
        most = case.law_of(lambda path: max(Counter(path.levels).values()), end)
        assert_same(case.walk.most_visits(end), most)


@pytest.mark.parametrize("end", [None, -1, 6])
def test_the_sweep_matches_expect(end):
    walk = tl.Walk(16, lambda level: 0.3 - level / 100, 0.25, floor=-4)

    def product(counts, levels, end):
        return np.where(counts > 0, np.cos(levels + counts / 3) + 0.8, 1).prod(axis=1)

    found = walk.expect_product(lambda level, n: math.cos(level + n / 3) + 0.8, end)
    assert found == pytest.approx(walk.expect(product, end=end), rel=1e-12)
    squares = walk.expect(lambda counts, levels, end: counts.max(axis=1) ** 2, end=end)
    assert walk.most_visits(end).expect(lambda n: n * n) == pytest.approx(squares, rel=1e-13)


def test_known_values():
    means = [tl.Walk(depth, 0.3, 0.25).most_visits().mean() for depth in (40, 100)]
    assert means == pytest.approx([11.893846546827, 20.292708065995], abs=5e-12)
    repelled = tl.Walk(100, 0.3, 0.25).expect_product(lambda x, c: math.exp(-0.002 * c * c))
    assert repelled == pytest.approx(0.097931673800, abs=1e-12)
    wide = tl.Walk(8, jumps={-1: 0.5, 0: 0.2, 2: 0.3}, floor=0, ceiling=4)
    assert wide.most_visits().mean() == pytest.approx(4.77226122, abs=1e-8)


@pytest.mark.parametrize("end", [None, 9])
def test_a_random_start_and_absorption_take_no_classes(end):
    walk = tl.Walk(120, 0.3, 0.25, start={0: 0.25, 7: 0.75}, absorbing=-9)
    total = walk.total(lambda level: level / 100, end=end)
    found = walk.expect_product(lambda level, visits: math.exp(visits * level / 100), end)
    assert math.log(found) == pytest.approx(total.certainty_equivalent(1), rel=1e-12)


def test_tiny_results_keep_their_digits():
    walk = tl.Walk(300, 0.3, 0.25)
    never_back = walk.expect_product(lambda level, visits: visits == 1)
    assert never_back == pytest.approx(0.3**300 + 0.25**300, rel=1e-12, abs=0)
    # The reflection principle: a fair walk gets to 200 as often as it ends there or twice beyond.
    ends = {2 * ups - 300: Fraction(math.comb(300, ups), 2**300) for ups in range(250, 301)}
    fair = tl.Walk(300, 0.5, 0.5)
    huge = fair.expect_product(lambda level, visits: 1e200 if level == 200 else 1)
    assert huge == pytest.approx(1e200 * float(2 * sum(ends.values()) - ends[200]), rel=1e-12)
    most = tl.Walk(80, 0.3, 0.25).most_visits()
    assert most.sf(80) == pytest.approx(0.45**80, rel=1e-12, abs=0)


@pytest.mark.parametrize(("depth", "factor"), [(3, 1e300), (20, 1e50), (200, 1e5), (200, -1e9)])
def test_a_huge_mean_is_never_lost_to_underflow(depth, factor):
    with pytest.raises(OverflowError, match="too large"):
        tl.Walk(depth).expect_product(lambda level, visits: factor)


def test_a_mean_may_be_at_either_end_of_the_floats():
    for base in (1e-3, 1e3):
        found = tl.Walk(100).expect_product(lambda level, visits, base=base: base**visits)
        assert found == pytest.approx(base**101, rel=1e-12, abs=0)


def test_a_mean_may_be_far_under_the_products_over_some_levels():
    walk = tl.Walk(100, 0.3, 0.25)
    assert walk.expect_product(lambda level, visits: 1e30 if level else 0) == 0
    never_moves = walk.expect_product(lambda level, visits: 1e10 if level else visits > 100)
    assert never_moves == pytest.approx(0.45**100, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("end", "bounds"), [(-2, {}), (0, {}), (3, {}), (None, {"floor": -2, "ceiling": 4})]
)
def test_factors_may_span_all_the_floats(end, bounds):
    depth = 13
    walk, counts, chances = tl.Walk(depth, 0.3, 0.25, **bounds), [], []
    for last in walk.levels if end is None else [end]:
        batches = walk.classes(last)
        margins = depth + batches.levels[0], depth - batches.levels[-1]
        for of_batch, probabilities in batches:
            counts.append(np.pad(of_batch, ((0, 0), margins)))
            chances.append(probabilities)
    counts, chances = np.concatenate(counts), np.concatenate(chances)
    for seed in range(150):
        rng = np.random.default_rng(seed)
        logs = rng.uniform(-690, 690, (2 * depth + 1, depth + 2))
        logs[rng.random(logs.shape) < 0.6] = -np.inf
        logs[:, 0] = 0
        terms = np.log(chances / chances.sum()) + logs[np.arange(len(logs)), counts].sum(axis=1)
        with np.errstate(over="ignore"):
            expected = np.exp(np.logaddexp.reduce(terms))
        try:
            found = walk.expect_product(lambda x, n, logs=logs: math.exp(logs[depth + x, n]), end)
        except OverflowError:
            found = math.inf
        assert found == pytest.approx(expected, rel=1e-10, abs=1e-300), seed


def test_extremes_outlast_underflow():
    assert tl.Walk(40, 1e-30, 1e-30).most_visits().quantile([0, 1]).tolist() == [1, 41]
    assert tl.Walk(4, jumps={0: 1.0, 2: 1e-200}).most_visits().quantile(0) == 1


def test_an_end_may_be_too_unlikely_for_a_float():
    assert tl.Walk(800, 0.1, 0).most_visits(end=799).to_dict() == {2: 1.0}


@pytest.mark.parametrize("walk", [tl.Walk(3), tl.Walk(3, jumps={0: 0.5, 2: 0.5})])
def test_bad_arguments_are_named(walk):
    with pytest.raises(TypeError, match="g must be a function"):
        walk.expect_product(2)
    for value in (None, "1", 1j, [1]):
        with pytest.raises(TypeError, match=r"g\(0, 2\) must be a real number"):
            walk.expect_product(lambda *x, value=value: value if x == (0, 2) else 1)
    for value in (math.nan, math.inf, 10**400):
        with pytest.raises(ValueError, match=r"g\(0, 2\) must be finite"):
            walk.expect_product(lambda *x, value=value: value if x == (0, 2) else 1)
    with pytest.raises(KeyError):
        walk.expect_product(lambda level, visits: {}[level])
    with pytest.raises(OverflowError, match="too large"):
        walk.expect_product(lambda level, visits: 1e300)
    with pytest.raises(ValueError, match="end is impossible"):
        walk.most_visits(end=7)


def test_endless_work_is_refused():
    with pytest.raises(ValueError, match="most_visits is out of reach"):
        tl.Walk(5000).most_visits()
