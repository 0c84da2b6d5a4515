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
