"""The forms that chances and values may take, and how they are read."""

import math
from collections import Counter

import numpy as np
import pandas as pd
import pytest
import trilattice as tl
from walk_models import seeded_cases

UP = [0.5, 0.25, 0.125, 0.0]
QUEUE = {"floor": 0, "ceiling": 3}


@pytest.mark.parametrize(
    "up",
    [
        UP,
        np.array(UP, np.float32),
        pd.Series(UP),
        dict(enumerate(UP[:3])),
        [*UP[:3], None],
        pd.Series([*UP[:3], math.nan]),
        [UP] * 7,
        np.array([UP] * 7),
        lambda level, time: UP[level],
        lambda level, unused=None: UP[level],
    ],
)
def test_every_form_gives_the_same_walk(up):
    right = tl.Walk(6, UP.__getitem__, 0.25, **QUEUE)
    assert tl.Walk(6, up, 0.25, **QUEUE).marginals() == pytest.approx(right.marginals(), rel=1e-14)


def test_a_table_by_time_has_a_row_for_each_visit():
    walk = tl.Walk(2, 1, 0, **QUEUE)
    assert walk.total(np.arange(12).reshape(3, 4)).mean() == 0 + 5 + 10
    with pytest.raises(ValueError, match="values has no entry for level 2 and time 2"):
        walk.total(np.zeros((2, 4)))


@seeded_cases(40)
def test_functions_are_called_once_and_only_where_the_walk_can_be(case):
    calls = {name: Counter() for name in ("jumps", "absorbing", "values", "timed", "per_jump")}

    def noted(name, arguments, result=0):
        calls[name][arguments] += 1
        return result

    walk = tl.Walk(
        case.depth,
        jumps=lambda x, t: noted("jumps", (x, t), case.jumps(x, t)),
        absorbing=lambda x: noted("absorbing", x, x in case.absorbing),
        **{"start": case.start, "floor": case.floor, "ceiling": case.ceiling},
    )
    walk.total(lambda x: noted("values", x), per_jump=lambda x, j: noted("per_jump", (x, j))).std()
    walk.total(lambda x, t: noted("timed", (x, t))).distribution()
    visits = {(x, t) for path in case.paths for t, x in enumerate(path.levels)}
    steps = {pair for path in case.paths for pair in zip(path.levels, path.jumps, strict=False)}
    assert calls == {
        "jumps": Counter({(x, t) for x, t in visits if t < case.depth and x not in case.absorbing}),
        "absorbing": Counter({x for x, _ in steps}),
        "values": Counter({x for x, _ in visits}),
        "timed": Counter(visits),
        "per_jump": Counter({(x, jump) for x, jump in steps if jump is not None}),
    }


def test_a_chance_by_level_is_read_once_beside_one_by_time():
    calls = Counter()
    tl.Walk(9, lambda x: calls.update([x]) or 0.25, lambda x, t: 1 / (t + 2))
    assert calls == Counter(range(-8, 9))


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"jumps": {0: 0.5, 1: 0.4}}, ValueError, "jumps must add up to 1, not 0.9"),
        ({"jumps": {}}, ValueError, "jumps must add up to 1, not 0"),
        ({"jumps": {0.5: 1}}, TypeError, "each jump of jumps must be an integer"),
        ({"jumps": [0.5, 0.5]}, TypeError, "jumps must be a mapping from jump to chance"),
        ({"jumps": {0: 1}, "up": 0.2}, TypeError, "jumps takes the place of up and down"),
        ({"jumps": {10**7: 1}}, ValueError, "floor and a ceiling, shorter jumps"),
        (
            {"jumps": lambda x, t: {1: 1 + t}},
            ValueError,
            "level 1 and time 1 must add up to 1, not 2",
        ),
        (
            {"jumps": lambda x, t: {0: 2, 1: -1}},
            ValueError,
            "level 0 and time 0 must not be negative",
        ),
        ({"jumps": lambda x: {x: math.nan}}, ValueError, "jumps at level 0 must be finite"),
        ({"up": lambda x, t: 0.5 * t}, ValueError, r"up \+ down at level \S+ and time 2"),
        ({"up": [0.1] * 9, "floor": -1}, TypeError, "needs floor=0"),
        ({"up": pd.DataFrame({"up": UP})}, TypeError, "pick a column"),
        ({"up": pd.Series(UP, list("abcd"))}, ValueError, "up has no entry for level 0"),
        ({"start": {0: 0.5}}, ValueError, "start must add up to 1"),
        ({"start": {0: 0.5, 9: 0.5}, "ceiling": 5}, ValueError, r"start \(9\)"),
        ({"absorbing": lambda x, t: True}, TypeError, "absorbing must not depend on the time"),
        ({"absorbing": np.array([True, False])}, TypeError, "absorbing must hold levels"),
        ({"absorbing": lambda x: None}, TypeError, "absorbing at level 0 must be True or False"),
        ({"depth": 30_001, "floor": 0}, ValueError, "both a floor and a ceiling"),
        ({"depth": 10**7 + 1, **QUEUE}, ValueError, "depth must be at most 10,000,000"),
    ],
)
def test_bad_arguments_are_named(arguments, error, message):
    with pytest.raises(error, match=message):
        tl.Walk(**{"depth": 3} | arguments)


def test_an_exception_in_a_function_arrives_unchanged():
    class OwnError(Exception):
        pass

    def fail(*_):
        raise (raised.append(OwnError()) or raised[-1])

    raised, walk = [], tl.Walk(3)
    for call in (
        lambda: tl.Walk(3, jumps=lambda x, t: fail()),
        lambda: tl.Walk(3, absorbing=fail),
        lambda: walk.total(fail),
        lambda: walk.total(lambda x, t: fail()),
        lambda: walk.total(per_jump=fail),
    ):
        with pytest.raises(OwnError) as caught:
            call()
        assert caught.value is raised[-1]


def test_a_table_as_values_says_to_pick_a_column():
    for call in (tl.Walk(1).sum_of, lambda values: tl.path_sums(values, 1)):
        with pytest.raises(TypeError, match=r"values .* pick a column"):
            call(pd.DataFrame({"value": UP}))


def test_infinite_bounds_are_none():
    walk = tl.Walk(3, floor=-math.inf, ceiling=math.inf)
    assert (walk.floor, walk.ceiling, walk.levels) == (None, None, range(-3, 4))


@pytest.mark.parametrize("narrow", [np.float32, np.float16])
@pytest.mark.parametrize("p", [0.6, 0.1, 0.7, 1 / 3, 1 / 7, math.exp(-1)])
def test_narrow_chances_that_add_up_make_a_binomial_walk(narrow, p):
    for up, down in [(narrow(p), narrow(1 - p)), (narrow(p), 1 - narrow(p))]:
        for walk in (
            tl.Walk(10, up, down),
            tl.Walk(10, jumps=pd.Series({1: up, -1: down}, dtype=narrow)),
        ):
            assert walk.ends().values.tolist() == list(range(-10, 11, 2))
            assert walk.ends().mean() == pytest.approx(
                10 * (2 * p - 1), abs=20 * float(np.finfo(narrow).eps)
            )


@pytest.mark.parametrize("unit", [0.1, 1 / 3, 0.07, math.pi])
def test_narrow_values_tie_as_the_numbers_that_they_stand_for(unit):
    walk, single = tl.Walk(3, 0.3, 0.4, **QUEUE), np.float32(unit)
    right = walk.sum_of(lambda k: k + 1)
    for values in (lambda k: np.float32((k + 1) * unit), single * np.arange(1, 5, dtype="f")):
        assert walk.sum_of(values).probabilities == pytest.approx(right.probabilities)
        for threshold in (4 * unit, 4 * single):
            assert walk.tail(values, threshold) == pytest.approx(0.657)
        assert walk.tail(values, 7 * unit) == pytest.approx(right.sf(7))
        assert len(tl.path_sums(values, 3, **QUEUE)) == len(right.values)


def test_repr():
    walk = tl.Walk(5, jumps={2: 0.25, -1: 0.75}, start={0: 0.5, 1: 0.5}, absorbing=3)
    assert repr(walk) == "Walk(5, jumps={2: 0.25, -1: 0.75}, absorbing=3, start={0: 0.5, 1: 0.5})"
    assert repr(tl.Walk(1, lambda x, t: 0, 0.5)) == "Walk(1, up=<by level and time>, down=0.5)"


@pytest.mark.parametrize("levels", [pd.DataFrame({0: [2], 1: [3]}), {1: True, 2: False}, np.eye(2)])
def test_a_table_or_a_mask_is_no_set_of_levels(levels):
    with pytest.raises(TypeError, match="absorbing must"):
        tl.Walk(3, absorbing=levels)
