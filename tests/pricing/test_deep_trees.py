"""Trees so deep that the recursions leave out levels, against recursions that keep them all."""

import math

import numpy as np
import pytest
from pricing.path_by_path import SmallTree, assert_holds
from trilattice import pricing

DEPTH = 600
MARKETS = [
    {"spot": 100, "maturity": 1, "depth": DEPTH, "right": right, **terms}
    for right in ("call", "put")
    for terms in (
        {"rate": 0.05, "vol": 0.2},
        {"rate": 0.3, "vol": 0.01},
        {"rate": 0.0, "dividend": 0.3, "vol": 0.01},
        {"rate": -0.05, "dividend": 0.02, "vol": 4.0},
    )
]


def roll_back(tree, strike, adjust=lambda values, prices: values):
    prices = tree.spot * tree.u ** np.arange(-DEPTH, DEPTH + 1.0)
    values = adjust(np.maximum(tree.sign * (prices - strike), 0), prices)
    for _ in range(DEPTH):
        prices = prices[1:-1]
        values = adjust(
            tree.discount * np.convolve(values, [*tree.chances.values()], "valid"), prices
        )
    return values[0]


@pytest.mark.parametrize("market", MARKETS)
def test_vanilla(market):
    tree = SmallTree(**market)
    assert_holds(pricing.european(**market, strike=104), roll_back(tree, 104), 1e-8)
    early = roll_back(tree, 104, lambda v, prices: np.maximum(v, tree.sign * (prices - 104)))
    assert_holds(pricing.american(**market, strike=104), early, 1e-8)


@pytest.mark.parametrize("market", MARKETS)
@pytest.mark.parametrize("barrier", [74, 99.9, 101, 135])
def test_barrier(market, barrier):
    tree, sign = SmallTree(**market), 1 if barrier > 100 else -1
    side, terms = "up" if barrier > 100 else "down", {**market, "strike": 104, "barrier": barrier}
    out = roll_back(tree, 104, lambda v, prices: np.where(sign * (prices - barrier) >= 0, 2, v))
    assert_holds(pricing.barrier(**terms, kind=f"{side}-out", rebate=2), out, 1e-8)


@pytest.mark.parametrize("market", MARKETS)
@pytest.mark.parametrize("barrier", [74, 99.9, 101, 135])
def test_knock_in(market, barrier):
    # The library subtracts a knock-out. Here a hit hands over the plain option.
    tree, sign = SmallTree(**market), 1 if barrier > 100 else -1
    plain = []
    roll_back(tree, 104, lambda values, _: plain.append(values) or values)

    def hand_over(waiting, prices):
        at_expiry = len(prices) == 2 * DEPTH + 1
        return np.where(sign * (prices - barrier) >= 0, plain.pop(0), 2 if at_expiry else waiting)

    terms = {"strike": 104, "barrier": barrier, "kind": "up-in" if sign > 0 else "down-in"}
    price = pricing.barrier(**market, **terms, rebate=2)
    assert_holds(price, roll_back(tree, 104, hand_over), 1e-8)


@pytest.mark.parametrize("market", MARKETS)
@pytest.mark.parametrize("strike", [76, 100, 133])
def test_lookback(market, strike):
    # The extremum reaches a level unless the walk, stopped there, never arrives.
    tree, levels = SmallTree(**market), np.arange(DEPTH + 1)
    toward, stay, away = [*tree.chances.values()][:: tree.sign]
    reached = (levels == 0).astype(float)
    for _ in range(DEPTH):
        reached[1:] = np.convolve(np.append(reached, 0), [away, stay, toward], "valid")
    paid = np.maximum(tree.sign * (tree.spot * tree.u ** (tree.sign * levels) - strike), 0)
    truth = tree.discount**DEPTH * (reached * np.diff(paid, prepend=0)).sum()
    assert_holds(pricing.lookback(**market, strike=strike), truth, 1e-8)


@pytest.mark.parametrize("depth", [None, 1, 37, 20_000])
def test_put_call_parity(depth):
    terms = {"spot": 100, "strike": 93, "rate": 0.04, "dividend": 0.01, "vol": 0.3, "maturity": 2}
    call, put = (pricing.european(**terms, depth=depth, right=r) for r in ("call", "put"))
    forward = 100 * math.exp(-0.02) - 93 * math.exp(-0.08)
    assert abs(call.value - put.value - forward) <= call.error + put.error
