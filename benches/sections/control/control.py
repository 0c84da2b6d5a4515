"""Control

Every time includes the building of the model: for us the calls of the Python functions, and for
the others their arrays. QuantEcon gets sparse matrices of state-action pairs, built by NumPy, and
runs `backward_induction`. Numba's loops, ours here and QuantEcon's, are compiled beforehand.

The queue has arrivals with chance 0.3, and service with chance 0.2, 0.35 or 0.5 at a price; each
step also costs its level. The large one has prices 0, 5, 20 and a ceiling of 1,000. The one for
CVaR has prices 0, 1, 3, a ceiling of 10 and 50 steps. The stock has levels -60 to 150, 52 periods,
Poisson(20) demand, and costs of 100 an order, 1 a unit held and 10 a unit owed.

For `minimize_expectation`, `f` is the visits to the most visited level, and a state is a time, a
level and a profile. The Python recursion runs at depth 13, as depth 30 would take it minutes and
gigabytes. Its states are counted by its cache, and ours by `count_profiles`.
"""

from __future__ import annotations

import functools
import math
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import trilattice as tl
from harness import Ratio, Result, best_times, check, peak_megabytes

ARRIVAL, SPEEDS = 0.3, (0.2, 0.35, 0.5)
DEAR, CHEAP = (0.0, 5.0, 20.0), (0.0, 1.0, 3.0)
FLOOR, CEILING, PERIODS = -60, 150, 52


def queue(depth: int, ceiling: int, prices: tuple[float, ...], holding: int = 1) -> tl.Control:
    price = dict(zip(SPEEDS, prices, strict=True))
    jumps = {speed: {-1: speed, 0: 1 - ARRIVAL - speed, 1: ARRIVAL} for speed in SPEEDS}
    return tl.Control(
        depth,
        SPEEDS,
        lambda jobs, speed: jumps[speed],
        cost=lambda jobs, speed: holding * jobs + price[speed],
        floor=0,
        ceiling=ceiling,
    )


def by_quantecon(costs: Any, moves: Any, states: Any, actions: Any, depth: int) -> Any:
    from quantecon.markov import DiscreteDP, backward_induction

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that a discount of 1 needs a finite horizon
        return -backward_induction(DiscreteDP(-costs, moves, 1.0, states, actions), depth)[0][0]


def queue_by_quantecon(depth: int, ceiling: int) -> float:
    from scipy import sparse

    states, actions = np.divmod(np.arange(3 * (ceiling + 1)), 3)
    speeds = np.array(SPEEDS)[actions]
    chances = np.c_[speeds, 1 - ARRIVAL - speeds, np.full(len(states), ARRIVAL)]
    targets = np.clip(states[:, None] + [-1, 0, 1], 0, ceiling)
    moves = sparse.csr_matrix((chances.ravel(), (np.arange(chances.size) // 3, targets.ravel())))
    return float(by_quantecon(states + np.array(DEAR)[actions], moves, states, actions, depth)[0])


def queue_by_loops(depth: int, ceiling: int) -> tuple[float, Any]:
    """For Numba to compile."""
    now, later = np.zeros(ceiling + 1), np.zeros(ceiling + 1)
    policy = np.empty((depth, ceiling + 1), np.int8)
    for time in range(depth - 1, -1, -1):
        now, later = later, now
        for jobs in range(ceiling + 1):
            down, stay, up = later[max(jobs - 1, 0)], later[jobs], later[min(jobs + 1, ceiling)]
            best, chosen = np.inf, 0
            for action in range(3):
                speed = SPEEDS[action]
                value = DEAR[action] + speed * down + (1 - ARRIVAL - speed) * stay + ARRIVAL * up
                if value < best:
                    best, chosen = value, action
            now[jobs], policy[time, jobs] = jobs + best, chosen
    return now[0], policy


def demand_and_holding() -> tuple[Any, Any]:
    """Return the chances of the demands, and the mean cost after them from each level."""
    demand = np.array([math.exp(n * math.log(20) - 20 - math.lgamma(n + 1)) for n in range(70)])
    left = np.arange(FLOOR, CEILING + 1)[:, None] - np.arange(len(demand))
    return demand, np.maximum(left, -10 * left) @ demand


def stock() -> float:
    demand, mean_costs = demand_and_holding()
    holding = dict(enumerate(mean_costs.tolist(), FLOOR))
    problem = tl.Control(
        PERIODS,
        lambda level: range(CEILING - level + 1),
        {-n: chance for n, chance in enumerate(demand.tolist())},
        cost=lambda level, order: holding[level + order] + (100 if order else 0),
        shift=lambda level, order: order,
        floor=FLOOR,
        ceiling=CEILING,
    )
    return problem.minimize_mean().value


def stock_by_quantecon() -> float:
    from scipy import sparse

    demand, holding = demand_and_holding()
    size = len(holding)
    rows, demands = np.divmod(np.arange(size * len(demand)), len(demand))
    after = sparse.csr_matrix((demand[demands], (rows, np.maximum(rows - demands, 0))))
    states, filled = np.triu_indices(size)
    costs = holding[filled] + 100 * (filled > states)
    return float(by_quantecon(costs, after[filled], states, filled - states, PERIODS)[-FLOOR])


def cvar_by_numpy(depth: int, ceiling: int, q: float) -> float:
    """One backward pass over level and budget, which keeps the policy as ours does."""
    step = ceiling + int(max(CHEAP))
    budgets, levels = np.arange(depth * step + 1), np.arange(ceiling + 1)
    speeds = np.array(SPEEDS)[:, None, None]
    costs = levels[None, :, None] + np.array(CHEAP, int)[:, None, None]
    left, overdrawn = np.maximum(budgets - costs, 0), np.maximum(costs - budgets, 0)
    places = left + len(budgets) * np.arange(3 * len(levels)).reshape(3, -1, 1)
    down, up = np.maximum(levels - 1, 0), np.minimum(levels + 1, ceiling)
    excess, policy = np.zeros((len(levels), len(budgets))), []
    for _ in range(depth):
        later = speeds * (excess[down] - excess) + ((1 - ARRIVAL) * excess + ARRIVAL * excess[up])
        values = later.take(places) + overdrawn
        policy.append(values.argmin(axis=0))
        excess = values.min(axis=0)
    return float((budgets + excess[0] / (1 - q)).min())


def even_visits(depth: int) -> float:
    problem = queue(depth, 5, tuple(price / 10 for price in CHEAP), holding=0)
    return problem.minimize_expectation(lambda counts, levels, end: counts.max(axis=1)).value


def even_visits_by_recursion(depth: int) -> tuple[float, int]:
    """Return the value, and the number of states."""
    offers = [(p / 10, s, 1 - ARRIVAL - s) for p, s in zip(CHEAP, SPEEDS, strict=True)]

    @functools.cache
    def value(left: int, level: int, visits: tuple[int, ...]) -> float:
        if not left:
            return max(visits)
        down, stay, up = [
            value(left - 1, to, (*visits[:to], visits[to] + 1, *visits[to + 1 :]))
            for to in (max(level - 1, 0), level, min(level + 1, 5))
        ]
        return (
            min([price + fall * down + rest * stay for price, fall, rest in offers]) + ARRIVAL * up
        )

    return value(depth, 0, (1, 0, 0, 0, 0, 0)), value.cache_info().currsize


def states(depth: int) -> int:
    places = ((time, end) for time in range(depth + 1) for end in range(6))
    return sum(tl.count_profiles(time, end, floor=0, ceiling=5) for time, end in places)


def large(depth: int) -> float:
    return queue(depth, 1000, DEAR).minimize_mean().value


def race(ours: Callable[[], float], theirs: Callable[[], float]) -> tuple[float, float]:
    """Check that both give one answer, and return their seconds."""
    check(math.isclose(ours(), theirs(), rel_tol=1e-10), "the least cost")
    first, second = best_times(ours, theirs, repeats=9)
    return first, second


def measure() -> Iterator[Result]:
    import numba

    times = race(lambda: large(1000), lambda: queue_by_quantecon(1000, 1000))
    yield Ratio("the large queue, 1,000 steps", "QuantEcon", *times, must=1 / 5, goal=1 / 20)
    loops = numba.njit(queue_by_loops)
    times = race(lambda: large(10_000), lambda: loops(10_000, 1000)[0])
    yield Ratio("the large queue, 10,000 steps, with its policy", "Numba", *times, must=1, goal=0.4)
    yield Ratio("the stock", "QuantEcon", *race(stock, stock_by_quantecon), must=1 / 3, goal=1 / 10)
    times = race(
        lambda: queue(50, 10, CHEAP).minimize_cvar(0.95).value, lambda: cvar_by_numpy(50, 10, 0.95)
    )
    yield Ratio("the least CVaR of a queue", "NumPy", *times, must=1 / 5, goal=1 / 15)

    value, count = even_visits_by_recursion(13)
    check(math.isclose(even_visits(13), value) and count == states(13), "the even visits")
    ours, theirs = best_times(
        lambda: even_visits(30), lambda: even_visits_by_recursion(13), repeats=3
    )
    work, beside = "`minimize_expectation`, 30 steps, for each state", "a memoised recursion"
    yield Ratio(work, beside, ours / states(30), theirs / count, must=1 / 30, goal=1 / 100)

    work, beside = "the large queue, 100,000 steps", "10,000 steps"
    deep, shallow = best_times(lambda: large(100_000), lambda: large(10_000))
    yield Ratio(work, beside, deep, shallow, must=12)
    program = "from sections.control import control"
    deep, shallow = (peak_megabytes(f"{program}; control.large({n})") for n in (100_000, 10_000))
    yield Ratio(f"{work}: peak memory", beside, deep, shallow, unit="MB", must=12)
