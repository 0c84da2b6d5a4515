"""Textbook problems that several tests use."""

import trilattice as tl

SPEEDS = (0.2, 0.35, 0.5)


def queue(depth, ceiling, prices=(0, 1, 3), holding=1, **rest):
    price = dict(zip(SPEEDS, prices, strict=True))
    return tl.Control(
        depth,
        SPEEDS,
        lambda jobs, speed: {1: 0.3, 0: 0.7 - speed, -1: speed},
        cost=lambda jobs, speed: holding * jobs + price[speed],
        floor=0,
        ceiling=ceiling,
        **rest,
    )


def puterman(start):
    """The inventory of Puterman, Markov Decision Processes (1994), §4.6.1."""
    return tl.Control(
        3,
        lambda stock: range(4 - stock),
        {0: 0.25, -1: 0.5, -2: 0.25},
        cost=lambda stock, order: (4 + 2 * order if order else 0) + stock + order,
        per_jump=lambda stock, order, jump: -8 * min(-jump, stock + order),
        shift=lambda stock, order: order,
        start=start,
        floor=0,
        ceiling=3,
    )


def most_visits(counts, levels, end):
    return counts.max(axis=1)


def one_policy_of_each_kind():
    """With a shift, a cost for each jump, absorption, a random start and a cost that varies."""
    problem = tl.Control(
        5,
        lambda stock: ["wait", ("order", 1), ("order", 2)][: 4 - stock],
        {0: 0.25, -1: 0.5, -2: 0.25},
        cost=lambda stock, action, time: 0.25 * abs(stock) + (action != "wait") * (1 + time % 2),
        per_jump=lambda stock, action, jump: 1.5 * (stock + jump < 0),
        shift=lambda stock, action: 0 if action == "wait" else action[1],
        final=lambda stock: 4 * (stock == -2),
        start={0: 0.5, 2: 0.5},
        floor=-2,
        ceiling=3,
        absorbing=-2,
    )
    return problem, {
        "mean": problem.minimize_mean(),
        "rule": problem.evaluate(lambda stock: ("order", 2) if stock < 1 else "wait"),
        "tail": problem.minimize_tail(7),
        "cvar": problem.minimize_cvar(0.8),
        "visits": problem.minimize_expectation(most_visits),
    }
