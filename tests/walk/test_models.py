"""Walks with any jumps, clocks, starts and absorbing levels, against their paths one by one."""

import math
import pickle
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
import trilattice as tl
from scipy import stats
from walk_models import assert_same, seeded_cases


@seeded_cases(120)
def test_levels_and_extremes(case):
    walk, half = pickle.loads(pickle.dumps(case.walk)), case.depth // 2
    visited = [level for path in case.paths for level in path.levels]
    assert walk.levels == range(min(visited), max(visited) + 1)
    assert_same(walk.ends(), case.law_of(lambda path: path.levels[-1]))
    for end in case.ends:
        assert_same(walk.at(half, end), case.law_of(lambda path: path.levels[half], end))
        assert_same(walk.maximum(end), case.law_of(lambda path: max(path.levels), end))
        assert_same(walk.minimum(end), case.law_of(lambda path: min(path.levels), end))
    for time, row in enumerate(walk.marginals()):
        law = case.law_of(lambda path, time=time: path.levels[time])
        assert row.tolist() == pytest.approx([law.get(level, 0) for level in walk.levels])


@seeded_cases(40, most_depth=4)
def test_samples_follow_the_law_of_the_paths(case):
    for end in case.ends:
        law, n = case.law_of(lambda path: path.levels, end), 4000
        seen = Counter(map(tuple, case.walk.sample(n, seed=1, end=end).tolist()))
        assert set(seen) <= set(law)
        for path, chance in law.items():
            assert abs(seen[path] - n * chance) <= 5 * math.sqrt(n * chance) + 2


@seeded_cases(40)
def test_estimates_are_near_the_sum_over_paths(case):
    first = min(case.start)

    def f(counts, levels, end):
        return (counts**2) @ np.cos(levels - first) + (end - first)

    def of_path(path):
        visits = Counter(path.levels).items()
        return sum(n * n * math.cos(x - first) for x, n in visits) + path.levels[-1] - first

    right = sum(path.chance * of_path(path) for path in case.paths)
    for tilt in (None, 0.1):
        found = case.walk.estimate(f, 3000, seed=2, tilt=tilt)
        assert abs(found.value - right) <= 5 * found.error + 1e-9


def test_wilcoxons_signed_rank():
    walk = tl.Walk(9, jumps=lambda level, time: {0: 0.5, time + 1: 0.5})
    assert walk.ends().sf(39) == pytest.approx(0.01953125, rel=1e-14)


def test_the_ruin_of_a_gambler():
    ruin = tl.Walk(30, 0.45, 0.55, start=3, absorbing=0).ends().pmf(0)
    assert ruin == pytest.approx(0.750061977185, abs=1e-12)


def test_simons_two_stage_trial():
    def responds(responses, patients):
        return 0.0 if patients >= 13 and responses <= 3 else 0.2

    trial = tl.Walk(43, responds, 0)
    size = trial.total(
        lambda responses, patients: patients < 43 and responds(responses, patients) > 0
    )
    assert (round(trial.at(13).cdf(3), 4), round(size.mean(), 2)) == (0.7473, 20.58)


def test_ten_million_steps_settle_to_the_stationary_law():
    queue = tl.Walk(10**7, 0.2, 0.4, floor=0, ceiling=5)
    stationary = [2 ** (5 - k) / 63 for k in range(6)]
    assert queue.ends().probabilities == pytest.approx(stationary, rel=1e-12)
    assert queue.total(lambda k: k).mean() / 1e7 == pytest.approx(57 / 63, rel=1e-6)
    bouncing = tl.Walk(10**7 - 1, jumps=lambda k: {1 - 2 * k: 1}, floor=0, ceiling=1)
    with pytest.raises(ValueError, match="cannot end at level 0"):
        bouncing.sample(1, end=0)


def test_many_jumps_add_up_as_independent_steps():
    jumps = dict(enumerate(stats.binom.pmf(range(41), 40, 0.3)))
    ends = tl.Walk(25, jumps=jumps).ends()
    assert ends.pmf(range(700)) == pytest.approx(stats.binom.pmf(range(700), 1000, 0.3), rel=1e-10)


def test_a_bridge_to_an_end_too_unlikely_for_a_float():
    walk = tl.Walk(3000, jumps={0: 0.999, 2: 0.001})
    paths = walk.sample(200, seed=1, end=3000)
    assert (paths[:, -1] == 3000).all()
    assert paths[:, 1500].mean() == pytest.approx(1500, abs=10)


STORED = Path(__file__).parents[1] / "frozen/walks-2.pickle"


def stored_values():
    """What the fixture was made from. Never regenerate it."""
    return {
        "jumps": tl.Walk(5, jumps={-2: 0.25, 0: 0.25, 3: 0.5}, floor=-1, ceiling=7, absorbing=6),
        "clock": tl.Walk(4, lambda x, t: (t + 1) / (8 + abs(x)), 0.25, start={-3: 0.25, 2: 0.75}),
        "blank": tl.Walk(3, {0: 0.5}, {1: 0.25}, floor=0, ceiling=1),
        "rare": tl.Walk(400, 0.01, 0).ends(),
    }


def test_pickles_of_version_2_keep_their_meaning():
    stored, fresh = pickle.loads(STORED.read_bytes()), stored_values()
    assert stored.pop("rare").quantile(1) == 400
    for name, walk in stored.items():
        assert repr(walk) == repr(fresh[name])
        assert walk.marginals() == pytest.approx(fresh[name].marginals(), rel=1e-14)
    assert stored["jumps"].total(per_jump=lambda x, j: 1).least()[0] == 2
    with pytest.raises(ValueError, match="never given"):
        stored["blank"].total(per_jump=lambda x, j: j)


def test_a_pickle_of_version_1_has_lost_the_steps_through_its_bounds():
    walks = pickle.loads((STORED.parent / "values-0.1.pickle").read_bytes())["walks"]
    assert walks["constant"].total(per_jump=lambda x, j: j).mean() == pytest.approx(6 * 0.05)
    with pytest.raises(ValueError, match="never given"):
        walks["bounded"].total(per_jump=lambda x, j: j)
