"""`sample` and `estimate`. Every draw is seeded, and every bound is a stated quantile."""

import math
from collections import Counter

import numpy as np
import pytest
import trilattice as tl
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from trilattice.walk import estimation
from trilattice.walk.sampling.strata import Strata
from walk_cases import walks


@settings(max_examples=60)
@given(walks(5), st.data())
def test_samples_follow_the_law_of_the_paths(case, data):
    end, n = data.draw(st.none() | st.sampled_from(case.ends)), 5000
    law = case.law_of(lambda path: path, end)
    seen = Counter(map(tuple, case.walk.sample(n, 1, end).tolist()))
    assert set(seen) <= set(law)
    counts, chances = [seen[path] for path in law], [float(chance) for chance in law.values()]
    assert stats.binom.cdf(counts, n, chances).min() > 1e-7
    assert stats.binom.sf(np.array(counts) - 1, n, chances).min() > 1e-7


def test_an_end_too_unlikely_for_a_float():
    # Either one step goes down, or two are flat.
    walk = tl.Walk(1000, 0.05, 0.5)
    steps = np.diff(walk.sample(4000, seed=2, end=998))
    assert (steps.sum(axis=1) == 998).all()
    one_down, two_stays = 1000 * 0.05 * 0.5, math.comb(1000, 2) * 0.45**2
    expected = one_down / (one_down + two_stays)
    assert stats.binomtest(int((steps == -1).sum()), 4000, expected).pvalue > 1e-3
    assert stats.kstest(np.nonzero(steps == 0)[1] / 1000, "uniform").pvalue > 1e-3
    with pytest.raises(ValueError, match="too unlikely to condition on: level 998"):
        walk.sum_of(abs, 998)


def test_seeds_and_shapes():
    walk = tl.Walk(20)
    assert (walk.sample(5, 7) == walk.sample(5, np.random.default_rng(7))).all()
    assert (walk.sample(5, 7) != walk.sample(5, 8)).any()
    assert walk.estimate(area, 500, 7) == walk.estimate(area, 500, np.random.default_rng(7))
    assert walk.sample(0).shape == walk.sample(0, end=3).shape == (0, 21)
    assert tl.Walk(0, start=4).sample(2, end=4).tolist() == [[4], [4]]


def area(counts, levels, end):
    return counts @ levels


@settings(max_examples=60)
@given(walks(), st.sampled_from([1, 3, 40]))
def test_stratum_weights_are_exact(case, most):
    strata = Strata.of(case.walk._model, most)
    labels = strata.locate(np.array(list(case.paths)).T - case.start)
    weights = np.bincount(labels, [float(chance) for chance in case.paths.values()])
    assert strata.weights == pytest.approx(weights, rel=1e-12)
    assert strata.weights.min() > 0.999 / most


@settings(max_examples=60)
@given(walks(), st.sampled_from([None, 0.3, -0.2]))
def test_estimates_are_near_the_sum_over_paths(case, tilt):
    def f(counts, levels, end):
        assert counts.dtype == np.int64
        assert list(levels) == list(tl.profiles(case.depth, end, **case.tree).levels)
        return (counts**2) @ np.cos(levels - case.start) + (end - case.start)

    def of_path(path):
        visits = Counter(level - case.start for level in path)
        return sum(n * n * math.cos(x) for x, n in visits.items()) + (path[-1] - case.start)

    truth = sum(chance * of_path(path) for path, chance in case.paths.items())
    found = case.walk.estimate(f, 5000, seed=3, tilt=tilt)
    assert abs(found.value - truth) <= 5 * found.error + 1e-12


def call(counts, levels, end):
    return np.maximum(counts @ levels - 20, 0)


def mean_call(walk):
    areas = walk.sum_of(lambda level: level)
    return np.maximum(areas.values - 20, 0) @ areas.probabilities


@pytest.mark.parametrize(("n", "tilt"), [(150, None), (1000, None), (1000, 0.2)])
def test_error_bars_cover_at_their_stated_rate(n, tilt):
    walk, runs = tl.Walk(20, 0.35, 0.3), 400
    truth = mean_call(walk)
    found = [walk.estimate(call, n, seed, tilt) for seed in range(runs)]
    scores = np.array([(each.value - truth) / each.error for each in found])
    for width, rate in [(1, 0.6827), (2, 0.9545)]:
        assert stats.binomtest(int((abs(scores) < width).sum()), runs, rate).pvalue > 1e-3
    assert stats.ttest_1samp([each.value for each in found], truth).pvalue > 1e-3


def test_strata_remove_most_of_the_variance():
    walk, n = tl.Walk(60), 20_000
    plain = np.maximum(walk.sample(n, 1).sum(axis=1) - 20, 0).var() / n
    assert walk.estimate(call, n, 1).error ** 2 < plain / 10


def test_a_tilt_reaches_what_plain_sampling_never_sees():
    def far(counts, levels, end):
        return np.full(len(counts), end >= 800)

    walk = tl.Walk(1000)
    ends = walk.ends()
    truth = ends.probabilities[ends.values >= 800].sum()
    assert truth < 1e-200
    assert walk.estimate(far, 500, 1).value == 0
    found = walk.estimate(far, 4000, 1, tilt=1.75)
    assert abs(found.value - truth) < 4 * found.error < truth


def test_f_sees_exactly_n_paths_in_bounded_batches(monkeypatch):
    monkeypatch.setattr(estimation, "_BATCH_CELLS", 1)
    walk, seen = tl.Walk(3), []

    def f(counts, levels, end):
        seen.append(np.random.default_rng(len(seen)).normal(size=len(counts)) * 2.0 ** len(seen))
        return seen[-1]

    monkeypatch.setattr(estimation, "_MOST_STRATA", 1)
    found = walk.estimate(f, 1999, seed=1)
    results = np.concatenate(seen)
    assert len(results) == found.n == 1999
    assert max(map(len, seen)) <= 500
    assert (found.value, found.error) == pytest.approx((results.mean(), stats.sem(results)))


def test_a_constant_has_no_error():
    found = tl.Walk(30).estimate(lambda counts, levels, end: counts.sum(axis=1), 5000, seed=1)
    assert (float(found), found.error) == (31, 0)
    assert repr(found) == "<Estimate: 31 ± 0 from 5,000 paths>"


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((area, 1), ValueError, "n must be at least 2"),
        ((area, 10**30), ValueError, "n must be at most"),
        ((area, 1e3), TypeError, "n must be an integer"),
        ((None, 10), TypeError, "f must be a function"),
        ((area, 10, -1), ValueError, "seed"),
        ((area, 10, 1, math.nan), ValueError, "tilt must be finite"),
        ((area, 10, 1, 1000), ValueError, "tilt must be from"),
        ((lambda c, levels, end: c, 10), ValueError, "one number per row"),
        ((lambda c, levels, end: c[:, 0] * math.nan, 10), ValueError, "f returned NaN"),
        ((lambda c, levels, end: None, 10), TypeError, "f must return real numbers"),
        ((lambda c, levels, end: 1 / 0, 10), ZeroDivisionError, "division"),
    ],
)
def test_bad_arguments_of_estimate(arguments, error, message):
    with pytest.raises(error, match=message):
        tl.Walk(5).estimate(*arguments)


def test_estimate_shows_progress_if_asked(capsys):
    tl.Walk(5).estimate(area, 100)
    assert capsys.readouterr() == ("", "")
    tl.Walk(5).estimate(area, 100, progress=True)
    assert "paths" in capsys.readouterr().err
    with pytest.raises(TypeError, match=r"^progress "):
        tl.Walk(5).estimate(area, 100, progress="yes")


def test_bad_arguments_of_sample():
    with pytest.raises(ValueError, match="n must be at least 0"):
        tl.Walk(5).sample(-1)
    with pytest.raises(MemoryError, match="a sample of"):
        tl.Walk(5).sample(10**15)
