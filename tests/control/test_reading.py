"""How the user's functions are called, and what is said when they are wrong."""

import enum
import itertools
import math
import pickle
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import trilattice as tl

from .problems import most_visits, queue

COIN = {-1: 0.5, 1: 0.5}
NAMES = ["actions", "jumps", "cost", "shift", "per_jump"]


@pytest.mark.parametrize("timed", [(), *itertools.combinations(NAMES, 1), ("jumps", "per_jump")])
def test_each_function_is_called_once_for_each_argument_that_can_occur(timed):
    calls = Counter()

    def counted(name, count, result):
        def note(*arguments):
            calls[name, *arguments] += 1
            return result

        with_time = [lambda x, t: note(x, t), lambda x, a, t: note(x, a, t)]
        with_time.append(lambda x, a, j, t: note(x, a, j, t))
        return with_time[count - 1] if name in timed else note

    problem = tl.Control(
        5,
        counted("actions", 1, ["a", "b", "a"]),
        counted("jumps", 2, {**COIN, 7: 0}),
        cost=counted("cost", 2, 1),
        shift=counted("shift", 2, 0),
        per_jump=counted("per_jump", 3, 2),
        final=counted("final", 1, 3),
        absorbing=counted("absorbing", 1, False),
    )
    assert problem.evaluate(counted("rule", 1, "b")).value == 18
    assert problem.minimize_cvar(0.5).value == 18
    places = [(level, time) for time in range(5) for level in range(-time, time + 1, 2)]
    rests = {name: [("a",), ("b",)] for name in NAMES}
    rests |= {"actions": [()], "absorbing": [()], "rule": [()]}
    rests["per_jump"] = list(itertools.product("ab", COIN))
    expected = {("final", level) for level in range(-5, 6, 2)}
    for name, (level, time) in itertools.product(rests, places):
        expected |= {(name, level, *rest, *[time] * (name in timed)) for rest in rests[name]}
    assert calls == Counter(expected)


def test_any_numbers_mappings_and_sequences_are_taken():
    speed = enum.Enum("speed", "slow fast")
    chances = {np.int8(-1): Fraction(1, 2), True: np.float32(0.5)}
    for actions in (speed, np.array([1, 2]), iter("xy"), {1: 0, 2: 0}.keys(), [None, (1, 2)]):
        problem = tl.Control(4, actions, lambda x, a: chances, cost=lambda x, a: np.float32(0.1))
        assert problem.minimize_tail(0.4).value == 0
        assert problem.levels == range(-4, 5)


def test_of_actions_that_differ_by_rounding_the_first_is_taken():
    costs = {"first": 0.1 + 0.2, "second": 0.3}
    problem = tl.Control(1, list(costs), COIN, cost=lambda level, action: costs[action])
    for policy in (
        problem.minimize_mean(),
        problem.minimize_certainty_equivalent(1),
        problem.minimize_worst_case(),
        problem.minimize_tail(0),
        problem.minimize_cvar(0.5),
        problem.minimize_expectation(most_visits),
        problem.evaluate(lambda level: "second").improved(),
    ):
        assert policy.action(0, 0, spent=0, visits={0: 1}) == "first"


@pytest.mark.parametrize("actions", [["stop", "play"], ["play", "stop"]])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_fair_game_is_a_tie_even_where_gains_and_losses_cancel(actions, sign):
    def jumps(level, action):
        return {0: 1} if action == "stop" else {-1: 0.3, 0: 0.6, 3: 0.1}

    game = tl.Control(6, actions, jumps, final=lambda level: sign * level)
    for policy in (game.minimize_mean(), game.evaluate(lambda level: "play").improved()):
        assert {x for row in policy.table() for x in row.values()} == {actions[0], None}
    by_f = tl.Control(1, actions, jumps).minimize_expectation(
        lambda counts, levels, end: np.full(len(counts), sign * end)
    )
    assert by_f.action(0, 0, visits={0: 1}) == actions[0]


@pytest.mark.parametrize(("rebate", "best"), [(0.1 + 0.2, "idle"), (0.3 + 1e-13, "buy")])
def test_a_rebate_must_beat_the_price_by_more_than_rounding(rebate, best):
    problem = tl.Control(
        1,
        ["idle", "buy", "forbidden"],
        COIN,
        cost=lambda level, action: {"idle": 0, "buy": 0.3, "forbidden": 1e12}[action],
        per_jump=lambda level, action, jump: -rebate * (action == "buy"),
    )
    for policy in (
        problem.minimize_mean(),
        problem.minimize_certainty_equivalent(1),
        problem.minimize_worst_case(),
        problem.minimize_expectation(lambda counts, levels, end: np.zeros(len(counts))),
    ):
        assert policy.action(0, 0, visits={0: 1}) == best


@pytest.mark.parametrize("shift", [2**24, 2**30, -(2**30), 2**40])
def test_a_shift_that_is_too_long_names_its_place(shift):
    with pytest.raises(ValueError, match="shift for action 'go' at level 77 and time 0 must be"):
        tl.Control(2, ["go"], COIN, shift=lambda level, action: shift, start=77)


def at_12(bad, good):
    return lambda level, *_: bad if level == 12 else good


PLACE = "for action 'go' at level 12 and time 2"


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"actions": at_12([], ["go"])}, ValueError, "actions at level 12 and time 2 is empty"),
        ({"actions": at_12([[1]], ["go"])}, TypeError, "level 12 and time 2 must be hashable"),
        ({"actions": at_12(None, ["go"])}, TypeError, "level 12 and time 2 must be a sequence"),
        ({"actions": {"a", "b"}}, TypeError, "actions must have an order"),
        ({"actions": itertools.count()}, ValueError, "actions must have at most"),
        ({"cost": at_12(math.nan, 0)}, ValueError, f"cost {PLACE} must be finite, not nan"),
        ({"cost": at_12(math.inf, 0)}, ValueError, f"cost {PLACE} must be finite"),
        ({"cost": at_12("1", 0)}, TypeError, f"cost {PLACE} must be a real number"),
        ({"cost": at_12(1e308, 0)}, ValueError, "final is too large"),
        ({"cost": lambda level, action: 1 / (level - 12)}, ZeroDivisionError, f"by cost {PLACE}"),
        ({"per_jump": at_12(math.nan, 0)}, ValueError, "'go' and jump -1 at level 12 and time 2"),
        ({"jumps": at_12({0: 0.9}, COIN)}, ValueError, f"{PLACE} must add up to 1, not 0.9"),
        ({"jumps": at_12({0: 2, 1: -1}, COIN)}, ValueError, f"{PLACE} must not be negative"),
        ({"jumps": at_12({0.5: 1}, COIN)}, TypeError, f"{PLACE} must be an integer"),
        ({"jumps": {0: 0.5}}, ValueError, "jumps must add up to 1, not 0.5"),
        ({"shift": at_12(2, 0)}, ValueError, f"shift {PLACE} leads to 14, above the ceiling 13"),
        ({"shift": at_12(-13, 0)}, ValueError, f"shift {PLACE} leads to -1, below the floor 0"),
        ({"shift": at_12(0.5, 0)}, TypeError, f"shift {PLACE} must be an integer"),
        ({"final": at_12(math.nan, 0)}, ValueError, "final at level 12 and time 4 must be finite"),
        ({"discount": -0.1}, ValueError, "discount must not be negative"),
        ({"absorbing": lambda level, time: False}, TypeError, "must not depend on the time"),
    ],
)
def test_a_wrong_model_is_refused_with_its_place(arguments, error, message):
    good = {"actions": ["go"], "jumps": COIN, "start": 10, "floor": 0, "ceiling": 13}
    with pytest.raises(error, match=message):
        tl.Control(4, **good | arguments)


def test_a_rule_may_fail_only_where_it_does_not_lead():
    problem = tl.Control(4, [0, 1], {0: 1}, shift=lambda x, a: a, final=abs, start=10)
    policy = problem.evaluate({10: 1, 11: 0}.__getitem__)
    assert policy.value == policy.total().mean() == 11
    with pytest.raises(ValueError, match="no action at level 12 and time 2"):
        policy.action(12, 2)
    with pytest.raises(ValueError, match="no valid action at level 12 and time 2"):
        policy.improved()
    with pytest.raises(KeyError, match="raised by rule at level 11"):
        problem.evaluate({10: 1}.__getitem__)
    with pytest.raises(ValueError, match="action 2 at level 12 and time 2, which is not among"):
        problem.evaluate(lambda level, time: max(1, time))


def test_a_gap_is_found_when_a_rule_or_the_jumps_change_after_a_long_rest():
    def jumps(level, action, time):
        return {action + (time == 700): 1}

    problem = tl.Control(1000, [0, 1], jumps, ceiling=1)
    with pytest.raises(ValueError, match="action None at level 1 and time 701"):
        problem.evaluate(lambda level: None if level else 0)
    with pytest.raises(ValueError, match="action None at level 1 and time 501"):
        problem.evaluate(lambda level, time: None if level else int(time == 500))


@pytest.mark.parametrize("method", ["minimize_tail", "minimize_cvar"])
def test_costs_off_a_grid_are_refused_where_the_policy_sees_them(method):
    for problem in (queue(5, 5, (0, 2**0.5, math.pi)), queue(30, 5, discount=0.97)):
        with pytest.raises(ValueError, match=f"{method} needs costs on a grid"):
            getattr(problem, method)(0.5)


def test_work_that_is_too_large_is_refused_early():
    calls = itertools.count()
    with pytest.raises(ValueError, match="too large: about"):
        tl.Control(10**7, [0], COIN, cost=lambda x, a: 0 * next(calls), floor=0, ceiling=10**9)
    with pytest.raises(ValueError, match="choices to read"):
        tl.Control(10**7, range(5000), COIN, cost=lambda x, a, t: next(calls), floor=0, ceiling=9)
    assert next(calls) < 20_000
    with pytest.raises(ValueError, match="choices to weigh"):
        tl.Control(10**5, range(20_000), COIN, shift=lambda x, a: a, floor=0, ceiling=10**6)
    with pytest.raises(ValueError, match="too many states"):
        queue(10**7, 100).minimize_cvar(0.9)
    with pytest.raises(ValueError, match="too many states"):
        queue(1000, 100, (0, 1e-6, 3)).minimize_cvar(0.9)
    with pytest.raises(ValueError, match="too many classes"):
        queue(300, 100).minimize_expectation(most_visits)


def test_what_would_outgrow_the_memory_is_refused_early(monkeypatch):
    monkeypatch.setattr("trilattice._memory.available_memory", lambda *_: 10**9)
    with pytest.raises(ValueError, match=r"about 2\.\de10 bytes of choices"):
        tl.Control(10**6, range(1000), {0: 1}, cost=lambda x, a, time: time, floor=0, ceiling=0)
    monkeypatch.setattr("trilattice.control.chain.available_memory", lambda: 10**5)
    with pytest.raises(ValueError, match="bytes for the states of this policy"):
        queue(50, 10).minimize_cvar(0.9).total()


@pytest.mark.parametrize("name", ["cost", "per_jump", "final"])
@pytest.mark.parametrize("divisor", [3, 10])
def test_narrow_floats_stand_for_the_grid_that_they_are_near(name, divisor):
    def policies(kind):
        jumps = {1: kind(0.3), 0: kind(0.3), -1: kind(0.4)}
        costs = {name: lambda level, *_: kind((level + 1) / divisor)}
        problem = tl.Control(3, [0], jumps, **costs, floor=0, ceiling=3)
        problem = pickle.loads(pickle.dumps(problem))
        return problem.minimize_tail(3 / divisor), problem.minimize_cvar(kind(0.9))

    (tail, cvar), (right_tail, right_cvar) = policies(np.float32), policies(float)
    assert [tail.value, tail.total().tail(3 / divisor)] == pytest.approx([right_tail.value] * 2)
    assert cvar.value == pytest.approx(right_cvar.value)
