"""On a given tree, against sums over every path and the tree that never recombines."""

import math
from fractions import Fraction
from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pricing.path_by_path import SmallTree, assert_holds, fixings_of, markets, strikes
from trilattice import pricing

MARKET = {"spot": 100, "rate": 0.05, "vol": 0.2, "maturity": 1}
levels = st.one_of(st.floats(60, 160), st.just(100))
sides = st.sampled_from(["up", "down"])
shares = st.builds(Fraction, st.integers(0, 12), st.just(12))


def observed(prices, fixings):
    gap = (len(prices) - 1) // (fixings or 1)
    return prices[gap::gap] if fixings else prices


def beyond(prices, barrier, side):
    sign = 1 if side == "up" else -1
    return [sign * (price - barrier) >= -1e-11 for price in prices]


@given(markets(), strikes, levels, sides, st.one_of(shares, st.just(Fraction(9, 8))), st.data())
def test_parisian(market, strike, barrier, side, share, data):
    tree, fixings = SmallTree(**market), data.draw(fixings_of(market["depth"]))
    clock = data.draw(st.sampled_from(["consecutive", "cumulative"]))
    effect = data.draw(st.sampled_from(["in", "out"]))

    def paid(prices):
        dates = beyond(observed(prices, fixings), barrier, side)
        runs = [sum(run) for _, run in groupby(dates)]
        count = max(runs) if clock == "consecutive" else sum(runs)
        is_hit = count > 0 and Fraction(count, len(dates)) >= share
        return tree.payoff(prices[-1], strike) * (is_hit == (effect == "in"))

    terms = {"strike": strike, "barrier": barrier, "kind": f"{side}-{effect}", "fixings": fixings}
    window = float(share) * market["maturity"]
    price = pricing.parisian(**market, **terms, window=window, clock=clock)
    assert_holds(price, tree.european(paid), width=1e-8)


@given(markets(), strikes, levels, sides, st.floats(0, 30), st.booleans(), st.data())
def test_step(market, strike, barrier, side, rate, is_linear, data):
    tree, fixings = SmallTree(**market), data.draw(fixings_of(market["depth"]))

    def paid(prices):
        lost = rate * market["maturity"] * np.mean(beyond(observed(prices, fixings), barrier, side))
        return tree.payoff(prices[-1], strike) * (
            max(1 - lost, 0) if is_linear else math.exp(-lost)
        )

    terms = {"strike": strike, "barrier": barrier, "side": side, "fixings": fixings}
    decay = "linear" if is_linear else "exponential"
    price = pricing.step(**market, **terms, knockout_rate=rate, decay=decay)
    assert_holds(price, tree.european(paid))


@given(markets(), strikes, shares, st.data())
def test_quantile(market, strike, alpha, data):
    tree, fixings = SmallTree(**market), data.draw(fixings_of(market["depth"]))

    def paid(prices):
        seen = observed(prices, fixings)
        enough = [x for x in seen if sum(other <= x for other in seen) >= alpha * len(seen)]
        return tree.payoff(min(enough), strike)

    price = pricing.quantile(**market, strike=strike, alpha=float(alpha), fixings=fixings)
    assert_holds(price, tree.european(paid), width=1e-8)


@given(markets(), st.sets(st.one_of(levels, st.just(0)), min_size=2, max_size=2), st.data())
def test_range_accrual(market, ends, data):
    tree, fixings = SmallTree(**market), data.draw(fixings_of(market["depth"]))
    lower, upper = sorted(ends)

    def paid(prices):
        seen = observed(prices, fixings)
        return 8 * np.mean(np.logical_and(beyond(seen, lower, "up"), beyond(seen, upper, "down")))

    del market["right"]
    price = pricing.range_accrual(**market, lower=lower, upper=upper, coupon=8, fixings=fixings)
    assert_holds(price, tree.european(paid))


@given(markets(), st.floats(80, 120), st.sampled_from([0, 1, 5]))
def test_american_occupation(market, strike, fee):
    def of_profile(counts, prices, price):
        spread = (counts > 0) @ np.abs(prices - price) / counts.sum(axis=1)
        return spread + counts @ (prices < strike) - fee * counts.max(axis=1)

    def of_path(prices):
        spread = sum(abs(price - prices[-1]) for price in set(prices)) / len(prices)
        return spread + sum(p < strike for p in prices) - fee * max(map(prices.count, prices))

    price = pricing.occupation(**market, payoff=of_profile, exercise="american")
    assert_holds(price, SmallTree(**market).american(of_path), width=1e-8)


@pytest.mark.parametrize("vol", [0.2, 0])
def test_american_occupation_on_the_price_alone_is_the_american(vol):
    def put(counts, prices, price):
        return np.full(len(counts), max(105 - price, 0))

    market = MARKET | {"vol": vol, "dividend": 0.1, "depth": 14}
    price = pricing.occupation(**market, payoff=put, exercise="american")
    assert_holds(price, pricing.american(**market, strike=105, right="put").value)


def test_american_occupation_on_the_mean_is_the_american_asian():
    def call(counts, prices, _):
        return np.maximum(counts @ prices / counts.sum(axis=1) - 100, 0)

    price = pricing.occupation(**MARKET, payoff=call, exercise="american", depth=14)
    asian = pricing.asian(**MARKET, strike=100, exercise="american", depth=14, tolerance=1e-5)
    assert asian.lower <= price.value <= asian.upper


@pytest.mark.parametrize("clock", ["consecutive", "cumulative"])
@pytest.mark.parametrize(("fixings", "dates"), [(None, 12), (None, 250), (30, 3), (100, 70)])
def test_a_deep_tree_against_a_forward_pass_that_skips_nothing(clock, fixings, dates):
    market, depth = MARKET | {"depth": 300}, 300
    tree, gap = SmallTree(**market), depth // (fixings or depth)
    prices = np.array(tree.prices(range(-depth, depth + 1)))
    mass, is_beyond = np.zeros((dates, len(prices))), prices >= 97
    mass[0, depth] = 1
    for date in range(depth + 1):
        if date:
            mass = sum(chance * np.roll(mass, jump, 1) for jump, chance in tree.chances.items())
        if date % gap == 0 and (date or not fixings):
            stayed, counted = mass * ~is_beyond, mass[:-1] * is_beyond
            mass = stayed if clock == "cumulative" else np.zeros_like(mass)
            mass[0] = stayed[0] if clock == "cumulative" else stayed.sum(axis=0)
            mass[1:] += counted
    truth = tree.discount**depth * mass.sum(axis=0) @ np.maximum(prices - 80, 0)
    terms = {"strike": 80, "barrier": 97, "kind": "up-out", "clock": clock, "fixings": fixings}
    price = pricing.parisian(**market, **terms, window=dates / (fixings or depth + 1))
    assert_holds(price, truth, width=1e-8)
