"""Problems too large to list their policies, against a memoised recursion over the cost so far."""

import functools
import math
import random

import pytest
import trilattice as tl


def middling_problem(seed):
    """Up to six actions, with whole costs. Some levels absorb, and some have fewer actions."""
    pick = random.Random(seed)
    ceiling, count = pick.randint(3, 20), pick.randint(1, 6)
    counts = [pick.choice([count] * 5 + [pick.randint(1, 6)]) for _ in range(ceiling + 1)]
    shifts = [pick.choice([0, 0, -2, 1, 3]) for _ in range(6)]
    jumps = [dict(zip(pick.sample(range(-3, 4), 3), (0.2, 0.3, 0.5), strict=True)) for _ in shifts]
    return {
        "depth": pick.randint(6, 10),
        "actions": lambda level: range(counts[level]),
        "jumps": lambda level, action: jumps[action],
        "cost": lambda level, action: (seed + 5 * level + 3 * action * (level + 1)) % 4 - 1,
        "per_jump": lambda level, action, jump: level + jump < 0,
        "shift": lambda level, action: max(-level, min(shifts[action], ceiling - level)),
        "final": lambda level: level % 3,
        "start": ceiling // 2,
        "floor": 0,
        "ceiling": ceiling,
        "absorbing": pick.choice([(), (0, ceiling), (1,)]),
    }


def least(problem, loss, mix=lambda pairs: sum(chance * value for chance, value in pairs)):
    @functools.cache
    def value(time, level, spent):
        if time == problem["depth"] or level in problem["absorbing"]:
            return loss(spent + problem["final"](level))
        return min(mix(outcomes(time, level, spent, a)) for a in problem["actions"](level))

    def outcomes(time, level, spent, action):
        for jump, chance in problem["jumps"](level, action).items():
            to = max(0, min(level + problem["shift"](level, action) + jump, problem["ceiling"]))
            paid = problem["cost"](level, action) + problem["per_jump"](level, action, jump)
            yield chance, value(time + 1, to, spent + paid)

    return value(0, problem["start"], 0)


@pytest.mark.parametrize("seed", range(10))
def test_each_objective_and_its_forward_pass(seed):
    arguments = middling_problem(seed)
    problem = tl.Control(**arguments)

    def check(policy, score, right):
        assert [policy.value, score(policy.total())] == pytest.approx([right] * 2, 1e-10, 1e-12)

    mean = least(arguments, lambda total: total)
    check(problem.minimize_mean(), lambda total: total.mean(), mean)
    check(
        problem.minimize_certainty_equivalent(0.5),
        lambda total: total.certainty_equivalent(0.5),
        2 * math.log(least(arguments, lambda total: math.exp(total / 2))),
    )
    worst = least(arguments, lambda total: total, lambda pairs: max(value for _, value in pairs))
    check(problem.minimize_worst_case(), lambda total: total.greatest()[0], worst)
    tail = least(arguments, lambda total: total > mean)
    check(problem.minimize_tail(mean), lambda total: total.tail(mean), tail)
    # The best threshold is a quantile of the total, and so no greater than the least worst case.
    thresholds = range(-arguments["depth"], worst + 1)
    cvar = min(t + 5 * least(arguments, lambda total, t=t: max(total - t, 0)) for t in thresholds)
    check(problem.minimize_cvar(0.8), lambda total: total.distribution().cvar(0.8), cvar)
