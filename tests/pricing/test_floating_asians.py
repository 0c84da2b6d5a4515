"""Asian options whose strike is the average. The error sweep has more of their limits."""

import math
from statistics import fmean, geometric_mean

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pricing.path_by_path import SmallTree, assert_holds, markets
from pricing.test_asians import schedules
from trilattice import pricing

MARKET = {"spot": 100, "rate": 0.05, "dividend": 0.03, "vol": 0.25, "maturity": 1}
TERMS = MARKET | {"strike": None}
MEANS = {"arithmetic": fmean, "geometric": geometric_mean}
AVERAGES = pytest.mark.parametrize("average", MEANS)
EXERCISES = pytest.mark.parametrize("exercise", ["european", "american"])
RIGHTS = pytest.mark.parametrize("right", ["call", "put"])


@AVERAGES
@EXERCISES
@given(markets(st.integers(1, 5)), st.data())
def test_path_by_path(average, exercise, market, data):
    tree, (fixings, dates) = SmallTree(**market), data.draw(schedules(market))

    def paid(prices):
        fixed = fixings["past"] + [prices[date] for date in dates if date < len(prices)]
        return tree.payoff(prices[-1], MEANS[average](fixed)) if fixed else 0.0

    price = pricing.asian(**market, **fixings, strike=None, average=average, exercise=exercise)
    assert_holds(price, getattr(tree, exercise)(paid), 1e-8)


@EXERCISES
@RIGHTS
@pytest.mark.parametrize("tolerance", [0.5, 1e-5])
def test_bounds_hold_the_price_over_classes(exercise, right, tolerance):
    def paid(counts, prices, price):
        average = (counts @ prices + 95) / (counts.sum(axis=1) + 1)
        return np.maximum((price - average) * (1 if right == "call" else -1), 0)

    terms = {"exercise": exercise, "depth": 15, "right": right, "dividend": -0.04}
    price = pricing.asian(**TERMS | terms, past=[95], tolerance=tolerance)
    assert_holds(price, pricing.occupation(**MARKET | terms, payoff=paid).value, tolerance)


@AVERAGES
@RIGHTS
@pytest.mark.parametrize("depth", [None, 360])
def test_a_fixing_at_the_start_is_a_past_price(average, right, depth):
    terms = TERMS | {"average": average, "right": right, "depth": depth}
    by_symmetry = pricing.asian(**terms, fixings=13, first_fixing=0)
    by_ratio = pricing.asian(**terms, fixings=12, past=[100])
    assert abs(by_symmetry.value - by_ratio.value) <= by_symmetry.error + by_ratio.error


@pytest.mark.parametrize(
    ("terms", "depths"),
    [
        ({}, [100, 200, 400]),
        ({"average": "geometric", "right": "put"}, [100, 200, 400]),
        # Exercise before a fixing leaves an error that oscillates, so only its first order goes.
        ({"fixings": 4}, [800, 1600]),
    ],
)
def test_american_is_the_limit_of_sure_prices(terms, depths):
    terms = TERMS | terms | {"exercise": "american"}
    prices = [pricing.asian(**terms, depth=depth).value for depth in depths]
    limit = np.linalg.solve(np.power.outer(depths, [0.0, -1.0, -1.5][: len(depths)]), prices)[0]
    assert pricing.asian(**terms).value == pytest.approx(limit, abs=3e-3)


@AVERAGES
@EXERCISES
@pytest.mark.parametrize(
    "terms",
    [
        {},
        {"right": "put", "dividend": 0.3},
        {"fixings": 4, "past": [90, 120]},
        # The best time to exercise is between fixings.
        {"fixings": 1, "past": [50], "rate": 0.5, "dividend": 0.2, "maturity": 3},
    ],
)
def test_no_volatility_is_the_limit_of_little(average, exercise, terms):
    terms = TERMS | terms | {"average": average, "exercise": exercise}
    still, calm = (pricing.asian(**terms | {"vol": vol}) for vol in (0, 1e-6))
    assert abs(still.value - calm.value) <= calm.error + 1e-4


def test_no_volatility_on_a_given_tree():
    terms = TERMS | {"vol": 0, "rate": 0.5, "dividend": 0.2, "maturity": 3, "depth": 30}
    price = pricing.asian(**terms, fixings=1, past=[50], exercise="american")
    worths = (100 * math.exp(-0.02 * step) - 50 * math.exp(-0.05 * step) for step in range(30))
    assert_holds(price, max(worths))


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"depth": 8, "method": "exact"}, "method must be 'auto' or 'bracket'"),
        ({"depth": 5001}, "depth must be at most 5,000"),
        ({"depth": 4000, "average": "geometric"}, "depth 4,000 is too great"),
    ],
)
def test_refusals(terms, message):
    with pytest.raises(ValueError, match=message):
        pricing.asian(**TERMS, past=[100], **terms)
