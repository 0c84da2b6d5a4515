"""Exercise, dividends and curves on small trees, against the tree that never recombines."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pricing.path_by_path import SmallTree, assert_holds, fixings_of, markets, strikes
from trilattice import pricing


def induction(tree, value_of, prices=None, drops=()):
    """`value_of(prices so far, what holding on is worth or None at expiry)`, at the start."""
    prices = prices or [tree.spot]
    date = len(prices) - 1
    after = max(0.0, prices[-1] - dict(drops).get(date, 0))
    if date == tree.depth:
        return value_of(prices, None)
    onward = (
        chance * induction(tree, value_of, [*prices, after * tree.u**step], drops)
        for step, chance in tree.chances.items()
    )
    return value_of(prices, tree.discount * sum(onward))


def watched(depth, fixings):
    return range(depth + 1) if fixings is None else range(0, depth + 1, depth // fixings)[1:]


@pytest.mark.parametrize("product", ["european", "bermudan", "american"])
@given(markets(), strikes, st.data())
def test_cash_dividends(product, market, strike, data):
    tree, depth = SmallTree(**market), market["depth"]
    drops = data.draw(
        st.dictionaries(st.integers(1, depth), st.sampled_from([2, 30, 95]), max_size=3)
    )
    dates = data.draw(st.sets(st.integers(0, depth), min_size=1))
    allowed = {"european": (), "bermudan": dates | {depth}, "american": range(depth + 1)}[product]

    def value_of(prices, held):
        date = len(prices) - 1
        after = tree.payoff(max(0.0, prices[-1] - drops.get(date, 0)), strike)
        before = tree.payoff(prices[-1], strike) if date in allowed else 0.0
        return max(after if held is None else held, before, after if product == "american" else 0)

    dt = market["maturity"] / depth
    terms = {"strike": strike, "cash_dividends": [(date * dt, it) for date, it in drops.items()]}
    if product == "bermudan":
        terms["dates"] = [date * dt for date in dates]
    assert_holds(
        getattr(pricing, product)(**market, **terms), induction(tree, value_of, None, drops)
    )


@pytest.mark.parametrize("kind", ["up-out", "up-in", "down-out", "down-in"])
@settings(max_examples=50)
@given(markets(), strikes, st.integers(-9, 9), st.sampled_from([0, 3]), st.data())
def test_american_barrier(kind, market, strike, half_levels, rebate, data):
    tree, fixings = SmallTree(**market), data.draw(fixings_of(market["depth"]))
    barrier, sign = tree.spot * tree.u ** (half_levels / 2), 1 if "up" in kind else -1

    def value_of(prices, held):
        dates = [date for date in watched(tree.depth, fixings) if date < len(prices)]
        hits = [date for date in dates if sign * (prices[date] / barrier - 1) > -1e-14]
        paid = tree.payoff(prices[-1], strike)
        if "in" in kind:
            return max(paid, held or 0) if hits else rebate if held is None else held
        return rebate if hits[:1] == [0] else max(paid, rebate if hits else held or 0)

    terms = {"strike": strike, "barrier": barrier, "rebate": rebate, "fixings": fixings}
    price = pricing.barrier(**market, **terms, kind=kind, exercise="american")
    assert_holds(price, induction(tree, value_of))


@pytest.mark.parametrize("kind", ["out", "in"])
@given(markets(), strikes, st.integers(-9, 3), st.integers(1, 12), st.data())
def test_double_barrier(kind, market, strike, half_levels, apart, data):
    tree, fixings = SmallTree(**market), data.draw(fixings_of(market["depth"]))
    lower, upper = (tree.spot * tree.u ** (it / 2) for it in (half_levels, half_levels + apart))

    def paid(prices):
        stays = all(lower < prices[date] < upper for date in watched(tree.depth, fixings))
        return tree.payoff(prices[-1], strike) * (stays == (kind == "out"))

    terms = {"strike": strike, "lower": lower, "upper": upper, "fixings": fixings, "kind": kind}
    assert_holds(pricing.double_barrier(**market, **terms), tree.european(paid))


@pytest.mark.parametrize("exercise", ["european", "american"])
@given(markets(), st.none() | strikes, st.just(0) | st.floats(-0.5, 0.8), st.data())
def test_lookback_with_an_extremum(exercise, market, strike, distance, data):
    tree, fixings = SmallTree(**market), data.draw(fixings_of(market["depth"]))
    sign = tree.sign * (-1 if strike is None else 1)
    extremum = tree.spot * math.exp(sign * (distance if fixings else abs(distance)))

    def value_of(prices, held):
        seen = [prices[date] for date in watched(tree.depth, fixings) if date < len(prices)]
        record = (max if sign > 0 else min)([extremum, *seen])
        paid = tree.payoff(prices[-1], record) if strike is None else tree.payoff(record, strike)
        return paid if held is None else max(held, paid) if exercise == "american" else held

    terms = {"strike": strike, "extremum": extremum, "fixings": fixings, "exercise": exercise}
    assert_holds(pricing.lookback(**market, **terms), induction(tree, value_of))


@given(markets(), strikes, st.lists(st.floats(-0.03, 0.08), min_size=6, max_size=6), st.data())
def test_curves(market, strike, rates, data):
    depth, dt = market["depth"], market["maturity"] / market["depth"]
    shares = data.draw(st.permutations([1, 1, 0.9, 0.95, 0.9, 1][:depth]))
    times = [dt * (date + 1) for date in range(depth)]
    tree = SmallTree(**market)

    def value(date, price):
        if date == depth:
            return tree.payoff(price, strike)
        # The usual step is taken with this chance, and has to bring all the growth.
        taken = shares[date] ** 2
        growth = 1 + math.expm1((rates[date] - market["dividend"]) * dt) / taken
        chances = SmallTree(**market | {"rate": math.log(growth) / dt, "dividend": 0}).chances
        onward = {step: value(date + 1, price * tree.u**step) for step in chances}
        held = taken * sum(chances[s] * onward[s] for s in chances) + (1 - taken) * onward[0]
        return max(tree.payoff(price, strike), math.exp(-rates[date] * dt) * held)

    vol = pricing.Curve(times, [market["vol"] * share for share in shares])
    terms = market | {"rate": pricing.Curve(times, rates[:depth]), "vol": vol, "strike": strike}
    assert_holds(pricing.american(**terms), value(0, tree.spot))
