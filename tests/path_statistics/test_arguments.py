"""What the statistics accept, and how they refuse the rest."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import trilattice as tl

WALK = tl.Walk(6, 0.3, 0.25)


def rises(count, level, next_level):
    return count + (next_level > level)


STATISTICS = {
    "first_passage": [2],
    "time_in": [2],
    "longest_run": [2],
    "span": [],
    "drawdown": [],
    "level_quantile": [0.5],
    "track": [rises, 0],
}


@pytest.mark.parametrize("name", STATISTICS)
def test_an_end_must_be_possible(name):
    with pytest.raises(ValueError, match="end is impossible"):
        getattr(tl.Walk(6, 0.5, 0.5), name)(*STATISTICS[name], end=1)
    with pytest.raises(ValueError, match="end is too unlikely"):
        getattr(tl.Walk(800, 0.1, 0), name)(*STATISTICS[name], end=800)


@pytest.mark.parametrize("name", STATISTICS)
def test_endless_work_is_refused(name):
    walk = tl.Walk(10**7, start=50_000, floor=0, ceiling=10**5)
    with pytest.raises(ValueError, match=f"too deep for {name}|track gave up"):
        getattr(walk, name)(*STATISTICS[name])


def test_a_set_may_be_given_in_many_ways():
    sets = [[1, 2], range(1, 3), np.array([2, 1]), (1, 2, 10**30), lambda x: np.isin(x, [1, 2])]
    for levels in sets:
        assert WALK.time_in(levels).to_dict() == WALK.time_in({1, 2}).to_dict()
    assert WALK.first_passage([]).to_dict() == {7: pytest.approx(1)}
    assert WALK.longest_run(range(-(10**30), 10**30)).to_dict() == {7: pytest.approx(1)}
    with pytest.raises(TypeError, match="levels must be a level, a set or a predicate"):
        WALK.first_passage(1.5)
    with pytest.raises(TypeError, match="levels at level -6 must be True or False"):
        WALK.time_in(lambda level: level)


@pytest.mark.parametrize("q", [0.07, np.float32(0.07), Fraction(7, 100), Decimal("0.07"), 0.0601])
def test_a_share_is_not_rounded_up_past_a_whole_visit(q):
    assert tl.Walk(99, 1, 0).level_quantile(q).to_dict() == {6: 1}


@pytest.mark.parametrize("q", [-0.1, 1.0001, 50])
def test_a_share_is_from_0_to_1(q):
    with pytest.raises(ValueError, match="q must be from 0 to 1"):
        WALK.level_quantile(q)


def test_states_without_end_are_refused_with_their_number():
    with pytest.raises(ValueError, match=r"track gave up after 1,0\d\d,\d\d\d states"):
        tl.Walk(100).track(lambda word, level, next_level: 3 * word + next_level - level, 1)


def test_a_state_must_be_hashable():
    with pytest.raises(TypeError, match="initial must be a hashable state"):
        WALK.track(rises, [])
    with pytest.raises(TypeError, match=r"update must return a hashable .* from level 0 to -1"):
        WALK.track(lambda state, level, next_level: (state, [level]), 0)


def test_a_result_must_be_a_number():
    with pytest.raises(TypeError, match=r"state \(0, 0\).*pass result"):
        WALK.track(lambda state, level, next_level: state, (0, 0))
    with pytest.raises(ValueError, match=r"result\(0\) is no finite number"):
        WALK.track(rises, 0, lambda count: count or np.nan)


def test_results_are_ints_if_all_are():
    for result, kind in [(bool, "i"), (np.int8, "i"), (Fraction, "f"), (lambda n: n << 70, "f")]:
        assert WALK.track(rises, 0, result).values.dtype.kind == kind


def test_an_exception_of_the_users_arrives_unchanged():
    error = KeyError("mine")

    def fails(state, level=None, next_level=None):
        raise error

    for call in [
        lambda: WALK.track(fails, 0),
        lambda: WALK.track(rises, 0, fails),
        lambda: WALK.longest_run(fails),
    ]:
        with pytest.raises(KeyError) as caught:
            call()
        assert caught.value is error
