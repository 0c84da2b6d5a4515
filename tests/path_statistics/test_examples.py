"""Runs the examples, and checks what they print against plain simulations of their stories."""

import re
import runpy
import sys
from pathlib import Path

import numpy as np
import pytest

RUNS = 20_000


@pytest.fixture
def table(tmp_path, monkeypatch, capsys):
    """The numbers of each line that an example prints under its header. It must draw, too."""
    pytest.importorskip("matplotlib").use("agg")

    def run(name):
        monkeypatch.setattr(sys, "argv", [name, str(tmp_path)])
        runpy.run_path(str(Path(__file__).parents[2] / "examples/statistics" / f"{name}.py"))
        assert (tmp_path / f"{name}.png").stat().st_size > 10_000
        lines = capsys.readouterr().out.splitlines()[1:]
        return [[float(x) for x in re.findall(r"\d[\d.e-]*", line)] for line in lines]

    return run


def mean_of(draws):
    return pytest.approx(np.mean(draws), abs=4 * np.std(draws) / np.sqrt(len(draws)) + 0.005)


def test_cusum(table):
    rows, random = table("cusum"), np.random.default_rng(1)
    assert [row[0] for row in rows] == [4, 5, 7]
    for rate, mean, median, soon in rows:
        charts, alarms = np.zeros(RUNS, int), []
        while len(charts):
            charts = np.maximum(charts + random.poisson(rate, len(charts)) - 5, 0)
            alarms.append((charts >= 9).sum())
            charts = charts[charts < 9]
        days = np.repeat(np.arange(1, len(alarms) + 1), alarms)
        assert (mean, soon) == (mean_of(days), mean_of(100 * (days <= 30)))
        assert median == pytest.approx(np.median(days), rel=0.05)


def test_bankroll(table):
    rows, random = table("bankroll"), np.random.default_rng(2)
    assert [row[0] for row in rows] == [10, 20, 30]
    for stakes, ruin, mean, quantile in rows:
        money = high = np.full(RUNS, stakes)
        fall = np.zeros(RUNS)
        for _ in range(200):
            money = money + (money > 0) * np.where(random.random(RUNS) < 0.36, 2, -1)
            high = np.maximum(high, money)
            fall = np.maximum(fall, high - money)
        assert (ruin, mean) == (mean_of(100 * (money == 0)), mean_of(fall))
        assert quantile == pytest.approx(np.quantile(fall, 0.95), abs=1)


def test_two_stage_trial(table):
    rows, random = table("two_stage_trial"), np.random.default_rng(3)
    assert rows[0][:3] == [0.2, 0.7473, 20.58]
    for rate, early, size, promising in rows:
        first, second = random.binomial([13, 30], rate, (RUNS, 2)).T
        assert (early, size) == (mean_of(first <= 3), mean_of(np.where(first <= 3, 13, 43)))
        assert promising == mean_of((first > 3) & (first + second > 12))


def test_most_visited(table):
    steps = np.random.default_rng(4).choice([1, 0, -1], (RUNS, 100), p=[0.3, 0.45, 0.25])
    paths = np.pad(steps.cumsum(axis=1), ((0, 0), (1, 0)))
    most = np.array([np.bincount(path + 100).max() for path in paths])
    for row, draws in zip(table("most_visited"), [most, most[paths[:, -1] == 0]], strict=True):
        assert row[:2] == [mean_of(draws), pytest.approx(np.median(draws), abs=1)]
