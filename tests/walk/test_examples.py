"""Runs the examples, and checks what they print against plain simulations of their stories."""

import re
import runpy
from pathlib import Path

import numpy as np
import pytest

RUNS = 40_000


@pytest.fixture
def table(capsys):
    """The numbers of each line that an example prints under its header."""

    def run(name):
        runpy.run_path(str(Path(__file__).parents[2] / "examples" / f"{name}.py"))
        lines = capsys.readouterr().out.splitlines()[1:]
        return [[float(number) for number in re.findall(r"[\d.]+", line)] for line in lines]

    return run


def mean_of(draws, printed_to=0.005):
    error = np.std(draws) / np.sqrt(len(draws))
    return pytest.approx(np.mean(draws), abs=4 * error + printed_to)


def shortfall_of(costs, share):
    edge = np.quantile(costs, share)
    return mean_of(edge + np.maximum(costs - edge, 0) / (1 - share))


def test_buffer(table):
    rows, random = table("buffer"), np.random.default_rng(1)
    assert [row[0] for row in rows] == [8, 12, 16, 20]
    for size, overflow, mean, quantile, cvar, worst in rows:
        jobs, costs, lost = np.zeros(RUNS), np.zeros(RUNS), np.zeros(RUNS, bool)
        for _ in range(200):
            draws = random.random(RUNS)
            jobs += (draws < 0.30) * 1.0 - (draws > 0.62)
            lost |= jobs > size
            jobs = jobs.clip(0, size)
            costs += np.maximum(0.25 * jobs, 0.75 * jobs - 3)
        assert (overflow, mean) == (mean_of(100 * lost), mean_of(costs))
        assert (mean_of(costs > quantile, 1e-4), cvar) == (0.01, shortfall_of(costs, 0.99))
        filling = np.arange(201).clip(max=size)
        assert worst == np.maximum(0.25 * filling, 0.75 * filling - 3).sum()


def test_inventory(table):
    (*rows, least_mean, least_cvar), random = table("inventory"), np.random.default_rng(2)
    assert (len(rows), least_mean, least_cvar) == (7, [3], [6])
    for target, mean, cvar, above in rows:
        stock, costs = np.full(RUNS, target), np.full(RUNS, 1.25 * target)
        for _ in range(60):
            made = (stock < target) & (random.random(RUNS) < 0.6)
            stock += made * 1.0 - (random.random(RUNS) < 0.45)
            costs += np.maximum(1.25 * stock, -9 * stock)
        assert (mean, cvar) == (mean_of(costs), shortfall_of(costs, 0.95))
        assert above == mean_of(100 * (costs > 600))


def test_rollouts(table):
    random = np.random.default_rng(3)
    policies = [lambda wear: 0.55, lambda wear: np.minimum(0.25 + 0.2 * wear, 0.9)]
    for repair, (exact, lower, upper, guess, error) in zip(
        policies, table("rollouts"), strict=True
    ):
        wear = np.zeros((1001, 8000), np.int8)
        for step in range(1000):
            draws = random.random(8000)
            change = (draws < 0.1) * 1 - (draws > 1 - repair(wear[step]))
            wear[step + 1] = np.maximum(wear[step] + change, 0)
        short, long, longest = (
            np.exp(-wear[: steps + 1].mean(axis=0) - wear[: steps + 1].std(axis=0))
            for steps in (16, 60, 1000)
        )
        assert exact == mean_of(short, 0)
        assert 0 <= upper - lower < 1.1e-3
        assert (lower + upper) / 2 == mean_of(long, 6e-4)
        assert guess == mean_of(longest, 4 * error)
