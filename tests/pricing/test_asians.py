"""Asian options and payoffs of the profile on a given tree."""

import math
from statistics import fmean, geometric_mean

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pricing.path_by_path import SmallTree, assert_holds, markets, strikes
from trilattice import pricing

TERMS = {"spot": 100, "strike": 100, "rate": 0.05, "vol": 0.2, "maturity": 1}


@st.composite
def schedules(draw, market):
    """Keywords for the fixings, and the steps that they fall on."""
    depth, past = market["depth"], draw(st.lists(st.floats(70, 140), max_size=2))
    every = draw(st.integers(1, depth))
    dates = range(depth % every, depth + 1, every)
    dates = dates[draw(st.integers(0, len(dates) - 1)) :]
    if draw(st.booleans()):
        return {"past": past}, range(depth + 1)
    first_fixing = market["maturity"] * dates[0] / depth
    return {"past": past, "fixings": len(dates), "first_fixing": first_fixing}, dates


@pytest.mark.parametrize(
    ("average", "exercise", "method"),
    [
        ("arithmetic", "european", "auto"),
        ("arithmetic", "european", "exact"),
        ("arithmetic", "european", "bracket"),
        ("arithmetic", "american", "auto"),
        ("geometric", "european", "auto"),
        ("geometric", "american", "auto"),
    ],
)
@given(markets(st.integers(1, 5)), strikes, st.sampled_from([1, 1e-4]), st.data())
def test_path_by_path(average, exercise, method, market, strike, tolerance, data):
    tree, (fixings, dates) = SmallTree(**market), data.draw(schedules(market))
    mean = fmean if average == "arithmetic" else geometric_mean

    def paid(prices):
        fixed = fixings["past"] + [prices[date] for date in dates if date < len(prices)]
        return tree.payoff(mean(fixed), strike) if fixed else 0.0

    how = {"average": average, "exercise": exercise, "method": method, "tolerance": tolerance}
    price = pricing.asian(**market, **fixings, **how, strike=strike)
    is_bracket = method == "bracket" or (average, exercise) == ("arithmetic", "american")
    assert_holds(price, getattr(tree, exercise)(paid), tolerance if is_bracket else 1e-8)


@pytest.mark.parametrize(
    ("depth", "value"),
    # By brute force to depth 13, and by an independent join of halves beyond.
    [
        (4, 5.594938703953),
        (8, 5.679367245024),
        (13, 5.709643909208),
        (20, 5.727381974097),
        (30, 5.738849037413),
        (40, 5.744746307185),
    ],
)
def test_known_trees(depth, value):
    assert_holds(pricing.asian(**TERMS, depth=depth, method="exact"), value)
    assert_holds(pricing.asian(**TERMS, depth=depth, method="bracket", tolerance=1e-6), value, 1e-6)


@given(
    markets(st.sampled_from([12, 24])), strikes, st.sampled_from([None, 3, 12]), st.integers(-5, 1)
)
def test_brackets_hold_the_exact_price(market, strike, fixings, power):
    terms = {**market, "strike": strike, "fixings": fixings}
    bracket = pricing.asian(**terms, method="bracket", tolerance=10.0**power)
    assert_holds(bracket, pricing.asian(**terms, method="exact").value, 10.0**power)


@pytest.mark.parametrize("right", ["call", "put"])
@pytest.mark.parametrize("vol", [0.05, 0.3, 1.2])
def test_coarse_shooting_grids_hold_fine_ones(right, vol):
    terms = {**TERMS, "vol": vol, "right": right, "depth": 40, "exercise": "american"}
    fine = pricing.asian(**terms, tolerance=1e-3)
    for tolerance in (10, 0.02):
        coarse = pricing.asian(**terms, tolerance=tolerance)
        assert max(coarse.lower, fine.lower) <= min(coarse.upper, fine.upper)


def test_a_deep_bracket_is_as_narrow_as_asked():
    wide, narrow = (pricing.asian(**TERMS, depth=1000, tolerance=t) for t in (1e-2, 1e-4))
    assert narrow.upper - narrow.lower <= 1e-4
    assert wide.lower <= narrow.lower <= narrow.upper <= wide.upper


def test_a_deep_geometric_tree_nears_its_limit():
    terms = {**TERMS, "average": "geometric", "fixings": 20}
    assert pricing.asian(**terms, depth=2000).value == pytest.approx(
        pricing.asian(**terms).value, abs=1e-3
    )


@pytest.mark.parametrize("depth", [None, 24, 240])
def test_put_call_parity(depth):
    terms = {**TERMS, "fixings": 12, "past": [90, 95], "depth": depth}
    call, put = (pricing.asian(**terms, right=right) for right in ("call", "put"))
    mean = (185 + sum(100 * math.exp(0.05 * month / 12) for month in range(1, 13))) / 14
    assert abs(call.value - put.value - math.exp(-0.05) * (mean - 100)) <= call.error + put.error


@given(markets(st.integers(1, 5)))
def test_occupation_path_by_path(market):
    tree = SmallTree(**market)

    def of_profile(counts, prices, final_price):
        return (counts**2) @ prices / 10 - final_price

    def of_path(prices):
        return sum(prices.count(price) * price for price in prices) / 10 - prices[-1]

    assert_holds(pricing.occupation(**market, payoff=of_profile), tree.european(of_path))


@pytest.mark.parametrize("vol", [0, 0.2])
@pytest.mark.parametrize("rate", [-0.02, 0, 0.05])
def test_occupation_prices_an_asian(vol, rate):
    market = {"spot": 100, "rate": rate, "vol": vol, "maturity": 1, "depth": 14}
    price = pricing.occupation(**market, payoff=lambda c, p, _: np.maximum(c @ p / 15 - 97, 0))
    assert_holds(price, pricing.asian(**market, strike=97).value)
