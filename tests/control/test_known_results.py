"""Published results, values found by other programs, and QuantEcon on random problems."""

import math
import warnings

import numpy as np
import pytest
import trilattice as tl

from .problems import most_visits, puterman, queue


def close(value):
    return pytest.approx(value, rel=1e-10)


def test_putermans_inventory():
    policies = [puterman(start).minimize_mean() for start in range(4)]
    assert [-policy.value for policy in policies] == [4.1875, 8.0625, 12.125, 14.1875]
    assert policies[0].table() == [
        {0: 3, 1: None, 2: None, 3: None},
        {0: 2, 1: 0, 2: 0, 3: 0},
        {0: 0, 1: 0, 2: 0, 3: 0},
    ]


def test_bold_play():
    game = tl.Control(
        20,
        lambda capital: range(1, min(capital, 100 - capital) + 1),
        lambda capital, stake: {stake: 0.4, -stake: 0.6},
        final=lambda capital: -(capital == 100),
        start=75,
        absorbing={0, 100},
    )
    policy = game.minimize_mean()
    assert policy.value == close(-0.64)
    assert (policy.action(75, 0), policy.action(100, 1)) == (25, None)
    assert policy.walk().ends().cdf(99) == close(0.36)


def test_the_small_queue():
    problem = queue(12, 5)
    assert problem.minimize_mean().value == close(13.560769062990)
    assert problem.minimize_certainty_equivalent(0.2).value == close(24.776958691596)
    assert problem.minimize_worst_case().value == problem.minimize_cvar(1).value == 45
    assert problem.minimize_tail(25).value == close(0.128719360221)
    assert problem.minimize_cvar(0.9).value == close(33.3403072498)


def test_the_queue_that_spreads_its_visits():
    policy = queue(8, 5, (0, 0.1, 0.3), holding=0).minimize_expectation(most_visits)
    assert policy.value == close(5.2199393175)
    paths = policy.sample(20_000, seed=1)
    visits = (paths[:, :, None] == np.arange(6)).sum(axis=1).max(axis=1)
    assert visits.mean() + policy.total().mean() == pytest.approx(policy.value, abs=0.05)


def test_the_large_queue():
    policy = queue(1000, 1000, (0, 5, 20)).minimize_mean()
    assert policy.value == close(8359.367445783)
    assert policy.total().mean() == close(policy.value)


def test_the_risk_of_a_queue():
    problem = queue(50, 10)
    tail, cvar = problem.minimize_tail(150), problem.minimize_cvar(0.95)
    assert [tail.value, tail.total().tail(150)] == close([0.249250261949] * 2)
    assert [cvar.value, cvar.total().distribution().cvar(0.95)] == close([299.355023236] * 2)
    assert cvar.value < problem.minimize_mean().total().distribution().cvar(0.95)


def test_the_stock_has_an_s_S_policy():
    demand = {-n: math.exp(n * math.log(20) - 20 - math.lgamma(n + 1)) for n in range(80)}
    holding = {
        stock: sum(p * max(stock + jump, -10 * (stock + jump)) for jump, p in demand.items())
        for stock in range(-60, 151)
    }
    policy = tl.Control(
        52,
        lambda stock: range(151 - stock),
        demand,
        cost=lambda stock, order: 100 * (order > 0) + holding[stock + order],
        shift=lambda stock, order: order,
        floor=-60,
        ceiling=150,
    ).minimize_mean()
    assert policy.value == pytest.approx(3204.70177, abs=1e-5)
    assert policy.total().mean() == close(policy.value)
    orders = {stock: order for stock, order in policy.table()[10].items() if order}
    assert list(orders) == list(range(-60, max(orders) + 1))
    assert len({stock + order for stock, order in orders.items()}) == 1


def test_the_certainty_equivalent_spans_from_the_mean_to_the_worst_case():
    problem = queue(200, 8)
    mean, worst = problem.minimize_mean().value, problem.minimize_worst_case().value
    for aversion in (0, 5e-324, 1e-18, -1e-15):
        assert problem.minimize_certainty_equivalent(aversion).value == close(mean)
    for aversion in (1e12, 1e308):
        assert problem.minimize_certainty_equivalent(aversion).value == close(worst)


def test_a_long_discount_leaves_late_choices_as_good_as_early_ones():
    problem = queue(20_000, 8, discount=0.9)
    for policy in (problem.minimize_mean(), problem.minimize_certainty_equivalent(1e-9)):
        early, late = ([policy.action(x, time) for x in range(9)] for time in (10, 19_000))
        assert early == late
        assert len(set(late)) > 1


@pytest.fixture(scope="module")
def markov():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return pytest.importorskip("quantecon.markov")


@pytest.mark.parametrize("seed", range(12))
def test_random_problems_match_quantecon(markov, seed):
    random = np.random.default_rng(seed)
    size, count, depth = random.integers([2, 1, 1], [90, 6, 40]).tolist()
    discount, jumps = random.choice([1, 0.95]), random.choice(np.arange(-5, 6), 4, replace=False)
    costs, final = random.normal(size=(size, count)), random.normal(size=size)
    chances = random.dirichlet(np.ones(4), (size if seed % 2 else 1, count))
    chances = np.broadcast_to(chances, (size, count, 4))
    levels = np.arange(size)[:, None]
    shifted = np.clip(
        levels + random.integers(-3, 4, (size if seed % 3 else 1, count)), 0, size - 1
    )
    moves = np.zeros((size, count, size))
    for level, action, index in np.ndindex(chances.shape):
        to = np.clip(shifted[level, action] + jumps[index], 0, size - 1)
        moves[level, action, to] += chances[level, action, index]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that a discount of 1 needs a finite horizon
        theirs = markov.DiscreteDP(-costs, moves, discount)
    values, actions = markov.backward_induction(theirs, depth, -final)

    policy = tl.Control(
        depth,
        range(count),
        lambda level, action: dict(zip(jumps, chances[level, action], strict=True)),
        cost=lambda level, action: costs[level, action],
        shift=lambda level, action: shifted[level, action] - level,
        final=final,
        discount=discount,
        start=dict.fromkeys(range(size), 1 / size),
        floor=0,
        ceiling=size - 1,
    ).minimize_mean()
    assert policy.value == close(-values[0].mean())
    for time, row in enumerate(policy.table()):
        assert all(action in (None, actions[time, level]) for level, action in row.items())
    assert list(policy.table()[0].values()) == actions[0].tolist()
