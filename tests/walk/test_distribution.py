"""`Distribution` against the sorted list of equally likely outcomes."""

import math
import pickle
import statistics
from fractions import Fraction

import numpy as np
import pytest
import trilattice as tl
from hypothesis import given
from hypothesis import strategies as st


@given(st.lists(st.integers(-9, 9), min_size=1, max_size=30), st.sampled_from([1, 0.1]))
def test_summaries(numbers, unit):
    outcomes, n = sorted(number * unit for number in numbers), len(numbers)
    law = tl.Distribution([number * unit for number in numbers], [1 / n] * n)
    assert law.values.tolist() == sorted(set(outcomes))
    assert law.mean() == pytest.approx(statistics.fmean(outcomes))
    assert law.std() == pytest.approx(statistics.pstdev(outcomes))
    for rank, outcome in enumerate(outcomes):
        assert law.cdf(outcome) == pytest.approx(sum(x <= outcome for x in outcomes) / n)
        assert law.cdf(outcome - 0.01) == pytest.approx(outcomes.index(outcome) / n)
        assert law.quantile((rank + 1) / n) == law.quantile((rank + 0.5) / n) == outcome
        assert law.cvar(rank / n) == pytest.approx(statistics.fmean(outcomes[rank:]))
        split = (outcome / 2 + sum(outcomes[rank + 1 :])) / (n - rank - 0.5)
        assert law.cvar((rank + 0.5) / n) == pytest.approx(split)
    assert (law.quantile(0), law.cvar(1)) == (outcomes[0], outcomes[-1])


def test_arrays_fractions_and_infinities():
    law = tl.Distribution([0.1 + 0.2, 1], [0.25, 0.75])
    assert law.cdf([-math.inf, 0.3, Fraction(1, 2), math.inf]).tolist() == [0, 0.25, 0.25, 1]
    assert law.quantile(np.array([0.25, 0.3])).tolist() == law.values.tolist()


def test_the_far_tails_keep_their_digits():
    ends = tl.Walk(100, 0.5, 0.5).ends()
    assert ends.cdf(-100) == pytest.approx(2.0**-100, rel=1e-12, abs=0)
    assert ends.quantile([2.0**-100, 2.0**-99, 1]).tolist() == [-100, -98, 100]
    assert tl.Walk(100, 0.5, 0.5, start=10**18).ends().std() == pytest.approx(10)


def test_integers_that_span_more_than_an_int64():
    law = tl.Distribution([-(2**62) * 3 // 2, 2**62], [0.5, 0.5])
    assert (law.cvar(0), law.std()) == (-(2.0**60), 5 * 2.0**60)


def test_it_never_changes():
    values = np.array([1, 2])
    law = tl.Distribution(values, [0.5, 0.5])
    values[0] = 0
    for each in (law, pickle.loads(pickle.dumps(law))):
        assert repr(each) == "<Distribution: 2 values from 1 to 2, mean 1.5>"
        with pytest.raises(ValueError, match="read-only"):
            each.probabilities[0] = 1


def test_plot():
    axes = pytest.importorskip("matplotlib.figure").Figure().subplots()
    assert tl.Walk(2, 0.5, 0.5).ends().plot(axes) is axes
    assert [bar.get_height() for bar in axes.patches] == [0.25, 0.5, 0.25]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda law: law.quantile(95), ValueError, "q must be from 0 to 1"),
        (lambda law: law.cvar(-0.1), ValueError, "q must be from 0 to 1"),
        (lambda law: law.cdf(math.nan), ValueError, "x must not be NaN"),
        (lambda law: law.cdf("1"), TypeError, "x must be real numbers"),
        (lambda _: tl.Distribution([1, 2], [1]), ValueError, "equally long"),
        (lambda _: tl.Distribution([1, 2], [0.5, 0.6]), ValueError, "add up to 1"),
        (lambda _: tl.Distribution([math.inf], [1]), ValueError, "finite"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call(tl.Walk(2).ends())


def test_point_masses_tails_and_expectations():
    law = tl.Distribution([0.1 + 0.2, 1.0, 2.0], [0.5, 0.5, 1e-200])
    assert law.pmf([0.3, 0.5, 2, 3, -math.inf]).tolist() == [0.5, 0, 1e-200, 0, 0]
    assert (law.pmf(np.float32(0.3)), law.sf(0.3), law.sf(1), law.sf(2)) == (0.5, 0.5, 1e-200, 0)
    assert law.sf([[0], [1.5]]).tolist() == [[1], [1e-200]]
    assert (law.var(), law.expect(lambda x: 10 * x)) == pytest.approx((0.35**2, 6.5))
    assert law.to_dict() == {0.1 + 0.2: 0.5, 1.0: 0.5, 2.0: 1e-200}
    with pytest.raises(ValueError, match=r"g\(1.0\) must be finite"):
        law.expect(lambda x: math.inf if x == 1 else 0)


@pytest.mark.parametrize("depth", [15, 16, 33, 100, 700])
def test_a_quantile_agrees_with_its_own_cdf(depth):
    walk = tl.Walk(depth)
    for law in (walk.ends(), walk.maximum(), tl.Walk(min(depth, 40), 0.3, 0.2).sum_of(abs)):
        shares = law.cdf(law.values)
        assert (np.diff(shares) >= 0).all()
        assert (law.quantile(shares) == law.values[np.searchsorted(shares, shares)]).all()
    assert tl.Walk(15).ends().quantile(tl.Walk(15).ends().cdf(9)) == 9


RARE = tl.Walk(800, 0.1, 0)
STEEP = tl.Walk(400, 0.001, 0.998, floor=0, ceiling=400)


@pytest.mark.parametrize(
    ("make", "least", "greatest"),
    [
        (RARE.ends, 0, 800),
        (RARE.maximum, 0, 800),
        (lambda: RARE.at(700), 0, 700),
        (lambda: tl.Walk(800, 0.9, 0).maximum(), 0, 800),
        (lambda: tl.Walk(800, 0, 0.9).minimum(), -800, 0),
        (lambda: tl.Walk(800, jumps={0: 0.9, 2: 0.1}).ends(), 0, 1600),
        (lambda: STEEP.maximum(end=0), 0, 200),
        (lambda: STEEP.at(200, end=0), 0, 200),
        (lambda: STEEP.sum_of(lambda level: level > 0), 0, 400),
        (lambda: STEEP.sum_of(lambda level: level > 0, end=0), 0, 399),
        (lambda: tl.Walk(4, 1e-200, 0).sum_of(math.sqrt), 0, sum(map(math.sqrt, range(5)))),
    ],
)
def test_the_extremes_survive_underflow_and_pickling(make, least, greatest):
    for law in (make(), pickle.loads(pickle.dumps(make()))):
        assert (law.quantile(0), law.quantile(1), law.cvar(1)) == (least, greatest, greatest)
        assert law.cdf(greatest - 0.5) < 1 == law.cdf(greatest)


def test_narrow_floats_stand_for_the_numbers_near_them():
    thirds = tl.Distribution([1, 2, 3], [1 / 3] * 3)
    assert thirds.quantile(np.float32([1 / 3, 0.34, 2 / 3])).tolist() == [1, 2, 2]
    narrow = tl.Distribution(np.float32([1 / 3, 2 / 3]), [0.5, 0.5])
    for found in narrow, pickle.loads(pickle.dumps(narrow)):
        assert (found.cdf(1 / 3), found.pmf(2 / 3), found.cdf(0.3333)) == (0.5, 0.5, 0)
