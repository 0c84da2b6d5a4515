"""Tiny seeded problems, and a list of all their policies that see the whole history.

Nothing here is a dynamic programme: each policy is written out as its paths, and then scored.
"""

import itertools
import math
import random
from collections import Counter
from typing import NamedTuple


class Path(NamedTuple):
    chance: float
    total: float
    levels: tuple


def tiny_problem(seed):
    """Return the arguments of `Control`. Each function takes the time or not, at random."""
    pick = random.Random(seed)
    floor = pick.choice([0, -3, 10**12])
    ceiling = floor + pick.randint(1, 5)

    def drawn(name, arguments, make):
        def at(*place):
            return make(random.Random(f"{seed} {name} {place}"), place[0])

        with_time = {2: lambda x, t: at(x, t), 3: lambda x, a, t: at(x, a, t)}
        with_time[4] = lambda x, a, j, t: at(x, a, j, t)
        return with_time[arguments + 1] if pick.random() < 0.3 else at

    def jumps(own, level):
        chance = own.choice([0, 0.1, 0.25, 0.5, 0.7])
        return dict(zip(own.sample(range(-2, 3), 2), [chance, 1 - chance], strict=True))

    def cost(own, level):
        return own.randint(-3, 8) / unit

    unit, depth = pick.choice([1, 4, 10]), pick.choice([0, 1, 2, 3, 3, 3, 3])
    starts = pick.sample(range(floor, ceiling + 1), 2)
    optional = {
        "cost": drawn("cost", 2, cost),
        "per_jump": drawn("per_jump", 3, cost),
        "shift": drawn("shift", 2, lambda own, x: own.randint(floor, ceiling) - x),
        "final": lambda level: cost(random.Random(f"{seed} {level}"), level),
    }
    return {
        "depth": depth,
        "actions": drawn("actions", 1, lambda own, x: own.sample("abc", own.choice([1, 2, 2]))),
        "jumps": drawn("jumps", 2, jumps),
        "discount": pick.choice([1, 1, 0.5, 0.9, 2, 0]),
        "start": {starts[0]: 0.3, starts[1]: 0.7} if depth < 3 else starts[0],
        "floor": floor,
        "ceiling": ceiling,
        "absorbing": pick.choice([(), (), [starts[1]]]),
        **{name: function for name, function in optional.items() if pick.random() < 0.75},
    }


def call(problem, name, *place, time):
    if (function := problem.get(name)) is None:
        return 0
    return (
        function(*place, time) if function.__code__.co_argcount > len(place) else function(*place)
    )


def all_policies(problem, choose=None):
    """Return each policy as a list of paths, or only that of `choose(levels, spent)`."""

    def combined(branches):
        """Return every way to pick one policy for each (chance, policies)."""
        chances, options = zip(*branches, strict=True)
        return [
            [p._replace(chance=c * p.chance) for c, ps in zip(chances, x, strict=True) for p in ps]
            for x in itertools.product(*options)
        ]

    def after(levels, spent):
        time, level = len(levels) - 1, levels[-1]
        weight = problem["discount"] ** time
        if time == problem["depth"]:
            return [[Path(1, spent + weight * call(problem, "final", level, time=time), levels)]]
        if level in problem["absorbing"]:
            return after((*levels, level), spent)
        policies, actions = [], call(problem, "actions", level, time=time)
        if choose:
            chosen = choose(levels, spent)
            assert chosen in actions
            actions = [chosen]
        for action in actions:
            branches = []
            for jump, chance in call(problem, "jumps", level, action, time=time).items():
                to = level + call(problem, "shift", level, action, time=time) + jump
                to = max(problem["floor"], min(to, problem["ceiling"]))
                paid = call(problem, "cost", level, action, time=time)
                paid += call(problem, "per_jump", level, action, jump, time=time)
                if chance:
                    branches.append((chance, after((*levels, to), spent + weight * paid)))
            policies += combined(branches)
        return policies

    start = problem["start"] if isinstance(problem["start"], dict) else {problem["start"]: 1}
    return combined((chance, after((level,), 0)) for level, chance in start.items())


def paths_of(problem, policy):
    """Return the paths of a `Policy`, from nothing but its `action`."""

    def choose(levels, spent):
        return policy.action(levels[-1], len(levels) - 1, spent=spent, visits=Counter(levels))

    return all_policies(problem, choose)[0]


def mean(paths):
    return sum(path.chance * path.total for path in paths)


def certainty_equivalent(paths, aversion):
    return math.log(sum(p.chance * math.exp(aversion * p.total) for p in paths)) / aversion


def worst_case(paths):
    return max(path.total for path in paths)


def tail(paths, threshold):
    return sum(path.chance for path in paths if path.total > threshold + 1e-9)


def cvar(paths, q):
    left, total = 1 - q, 0
    for path in sorted(paths, key=lambda path: -path.total):
        share = min(left, path.chance)
        left, total = left - share, total + share * path.total
    return total / (1 - q)
