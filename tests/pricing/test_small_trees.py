"""The recursions against sums over every path."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pricing.path_by_path import SmallTree, assert_holds, fixings_of, markets, strikes
from trilattice import pricing

KINDS = ["up-out", "up-in", "down-out", "down-in"]


def dates(depth, fixings):
    return range(depth + 1) if fixings is None else range(0, depth + 1, depth // fixings)[1:]


@given(markets(), strikes)
def test_european(market, strike):
    tree = SmallTree(**market)
    price = pricing.european(**market, strike=strike)
    assert_holds(price, tree.european(lambda prices: tree.payoff(prices[-1], strike)))
    assert price.depth == market["depth"]


@given(markets(), strikes)
def test_american(market, strike):
    tree = SmallTree(**market)
    price = pricing.american(**market, strike=strike)
    assert_holds(price, tree.american(lambda prices: tree.payoff(prices[-1], strike)))
    assert price.lower >= tree.payoff(market["spot"], strike)


@pytest.mark.parametrize("kind", KINDS)
@given(markets(), strikes, st.integers(-9, 9), st.sampled_from([0, 3]), st.data())
def test_barrier(kind, market, strike, half_levels, rebate, data):
    tree, fixings = SmallTree(**market), data.draw(fixings_of(market["depth"]))
    barrier = tree.spot * tree.u ** (half_levels / 2)

    def paid(prices):
        past = [price >= barrier if "up" in kind else price <= barrier for price in prices]
        hit = next((date for date in dates(tree.depth, fixings) if past[date]), None)
        if "in" in kind:
            return rebate if hit is None else tree.payoff(prices[-1], strike)
        if hit is None:
            return tree.payoff(prices[-1], strike)
        return rebate / tree.discount ** (tree.depth - hit)

    terms = {"strike": strike, "barrier": barrier, "rebate": rebate, "fixings": fixings}
    assert_holds(pricing.barrier(**market, **terms, kind=kind), tree.european(paid))


@given(markets(), st.none() | strikes, st.data())
def test_lookback(market, strike, data):
    tree, fixings = SmallTree(**market), data.draw(fixings_of(market["depth"]))

    def paid(prices):
        seen = [prices[0], *(prices[date] for date in dates(tree.depth, fixings))]
        best, worst = (max(seen), min(seen))[:: tree.sign]
        return tree.payoff(prices[-1], worst) if strike is None else tree.payoff(best, strike)

    assert_holds(pricing.lookback(**market, strike=strike, fixings=fixings), tree.european(paid))
