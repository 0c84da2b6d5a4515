"""The arguments of a walk, its end and its extremes."""

import copy
import math
import pickle

import numpy as np
import pytest
import trilattice as tl
from hypothesis import given
from walk_cases import walks


@given(walks())
def test_ends_and_extremes(case):
    walk = case.walk
    for found, statistic in [
        (walk.ends(), lambda path: path[-1]),
        (walk.maximum(), max),
        (walk.minimum(), min),
    ]:
        law = case.law_of(statistic)
        assert found.values.tolist() == list(law)
        assert found.probabilities.tolist() == pytest.approx(list(law.values()), rel=1e-12, abs=0)
    assert list(walk.levels) == sorted({level for path in case.paths for level in path})


def test_without_flat_steps_it_is_a_binomial_tree():
    ends = tl.Walk(200, 0.7, 0.3).ends()
    assert ends.values.tolist() == list(range(-200, 201, 2))
    binomial = [math.comb(200, k) * 0.7**k * 0.3 ** (200 - k) for k in range(201)]
    assert ends.probabilities.tolist() == pytest.approx(binomial, rel=1e-11, abs=0)


def test_a_deep_maximum_obeys_the_reflection_principle():
    walk = tl.Walk(500, 0.3, 0.3)
    ends = walk.ends().probabilities[500:]
    reflected = ends + np.append(ends[1:], 0)
    assert walk.maximum().probabilities == pytest.approx(reflected, rel=1e-11, abs=0)
    assert walk.minimum().probabilities == pytest.approx(reflected[::-1], rel=1e-11, abs=0)


def test_a_long_queue_settles_to_its_stationary_law():
    queue = tl.Walk(30_000, 0.2, 0.4, floor=0, ceiling=5)
    assert queue.ends().probabilities == pytest.approx([2 ** (5 - k) / 63 for k in range(6)])
    assert queue.maximum().quantile(1e-9) == 5


def test_extremes_past_the_limit_are_refused():
    with pytest.raises(ValueError, match="depth 30,000 is too deep"):
        tl.Walk(30_000).minimum()


def test_chances_are_read_only_where_the_walk_steps_from():
    assert tl.Walk(1, {0: 0.5}, {0: 0.25}).ends().mean() == 0.25
    # An urn: beyond its ends the formulas give no chances.
    urn = tl.Walk(50, lambda k: 1 - k / 4, lambda k: k / 4, start=2)
    assert urn.levels == range(5)


@pytest.mark.parametrize(
    ("chances", "error", "message"),
    [
        ({"up": -0.1}, ValueError, "up at level 0 must not be negative"),
        ({"down": math.nan}, ValueError, "down at level 0 must be finite"),
        ({"up": 0.7, "down": 0.4}, ValueError, r"up \+ down at level 0 must be at most 1"),
        ({"up": lambda x: 0.3 + 0.2 * abs(x)}, ValueError, "at level 2 must be at most 1"),
        ({"down": {0: 0.1, 1: 0.1, 2: 0.1}}, ValueError, "down has no entry for level -1"),
        ({"up": "0.3"}, TypeError, "up at level 0 must be a real number"),
        ({"up": [0.3]}, TypeError, "up must be a mapping or a function.* needs floor=0"),
        ({"floor": 1}, ValueError, "floor"),
    ],
)
def test_bad_chances_name_the_level(chances, error, message):
    with pytest.raises(error, match=message):
        tl.Walk(3, **chances)


@pytest.mark.parametrize("end", [3, 8, -2])
def test_an_impossible_end_is_named(end):
    walk = tl.Walk(4, 0.5, 0.5, start=2, floor=-1)
    with pytest.raises(ValueError, match=f"cannot end at level {end}"):
        walk.sum_of(abs, end)
    with pytest.raises(ValueError, match=f"cannot end at level {end}"):
        walk.sample(1, end=end)


def test_repr_and_properties():
    walk = tl.Walk(np.int8(5), lambda _: 0.1, start=2, floor=0)
    assert repr(walk) == "Walk(5, up=<by level>, down=0.333333, start=2, floor=0)"
    assert (walk.depth, walk.start, walk.floor, walk.ceiling) == (5, 2, 0, None)
    with pytest.raises(AttributeError):
        walk.depth = 6


def test_a_walk_of_lambdas_pickles():
    walk = tl.Walk(9, lambda x: 0.5 / (1 + x), 0.2, start=1, floor=0)
    for twin in (pickle.loads(pickle.dumps(walk)), copy.deepcopy(walk)):
        assert repr(twin) == repr(walk)
        assert (twin.maximum().probabilities == walk.maximum().probabilities).all()
    with pytest.raises(ValueError, match="later version"):
        walk.__setstate__((3, "anything"))
