"""Seeded random contracts against independent prices. `.error` must cover the difference."""

import math

import pytest
from pricing import quantlib_prices as quantlib
from pricing.quadrature import Model
from trilattice import pricing

TOLERANCES = pytest.mark.parametrize("tolerance", [1e-5, 1e-7])


def contracts(count):
    for seed in range(count):
        draw, terms = quantlib.random_contract(seed)
        yield draw, terms, terms["vol"] * math.sqrt(terms["maturity"])


def assert_covers(function, terms, tolerance, truth, its_error=1e-12):
    price = function(**terms, tolerance=tolerance * terms["spot"])
    assert abs(price.value - truth) <= price.error + its_error * terms["spot"], terms
    assert price.error <= tolerance * terms["spot"]
    assert price.lower is None


@TOLERANCES
def test_european(tolerance):
    for _, terms, _ in contracts(200):
        assert_covers(pricing.european, terms, tolerance, quantlib.european(**terms))


def test_american():
    for _, terms, _ in contracts(50):
        assert_covers(pricing.american, terms, 1e-5, quantlib.american(**terms), its_error=3e-8)


@pytest.mark.parametrize("strike", [120, 123, 123.4, 123.5, 123.6, 123.65, 123.7, 125])
def test_american_by_the_exercise_boundary(strike):
    terms = {"spot": 100, "rate": 0.05, "dividend": 0, "vol": 0.2, "maturity": 1, "right": "put"}
    terms["strike"] = strike
    # QuantLib is 3e-7 over the payoff even at 123.7, where the holder exercises at once.
    assert_covers(pricing.american, terms, 1e-6, quantlib.american(**terms), its_error=4e-9)


def test_american_by_the_boundary_of_a_long_maturity():
    terms = {"spot": 45.87, "strike": 100, "rate": 0.047, "dividend": 0.052, "vol": 0.27}
    terms |= {"maturity": 10, "right": "put"}
    assert_covers(pricing.american, terms, 1e-5, 54.168887, its_error=1e-7)


@TOLERANCES
def test_barriers_far_and_very_near(tolerance):
    for draw, terms, deviation in contracts(200):
        kind = draw.choice(list(quantlib.KINDS))
        distance = deviation * draw.choice([draw.uniform(0, 2.5), 10 ** draw.uniform(-6, 0)])
        barrier = terms["spot"] * math.exp(distance if "up" in kind else -distance)
        terms |= {"kind": kind, "barrier": barrier, "rebate": draw.choice([0, terms["spot"] / 30])}
        # The formula for a rebate needs a square root that negative rates can make imaginary.
        if terms["rate"] > 0:
            assert_covers(pricing.barrier, terms, tolerance, quantlib.barrier(**terms))


@TOLERANCES
def test_lookback(tolerance):
    for draw, terms, _ in contracts(200):
        terms["strike"] = draw.choice([None, terms["strike"]])
        assert_covers(pricing.lookback, terms, tolerance, quantlib.lookback(**terms), 1e-10)


@TOLERANCES
def test_geometric_asian(tolerance):
    for draw, terms, _ in contracts(100):
        fixings = draw.choice([None, 1, 3, 12])
        past = [terms["spot"] * draw.uniform(0.9, 1.1) for _ in range(draw.choice([0, 4]))]
        terms |= {"fixings": fixings, "past": past if fixings else (), "average": "geometric"}
        assert_covers(pricing.asian, terms, tolerance, quantlib.geometric_asian(**terms))


@TOLERANCES
def test_two_fixings_by_quadrature(tolerance):
    for draw, terms, deviation in contracts(60):
        model, strike = Model(**terms), terms["strike"]
        terms["fixings"] = 2
        assert_covers(pricing.lookback, terms, tolerance, model.lookback(strike))

        first = terms["maturity"] * draw.choice([1e-4, draw.uniform(0, 0.9)])
        truth = model.asian(strike, first)
        assert_covers(pricing.asian, {**terms, "first_fixing": first}, tolerance, truth, 1e-9)

        kind = draw.choice(["up-out", "down-out"])
        barrier, rebate = terms["spot"] * math.exp(draw.gauss(0, deviation)), terms["spot"] / 50
        terms |= {"kind": kind, "barrier": barrier, "rebate": rebate}
        truth = model.knock_out(strike, barrier, kind == "up-out", rebate)
        assert_covers(pricing.barrier, terms, tolerance, truth)


@pytest.mark.parametrize("gap", [1e-9, 3e-6, 5e-6, 1e-4, 1e-3])
def test_fixings_that_crowd_the_expiry(gap):
    # At 3e-6 and 5e-6 the trees agree with each other more closely than with the truth.
    terms = {"spot": 100, "rate": 0.05, "dividend": 0, "vol": 0.2, "maturity": 1, "right": "call"}
    truth = Model(**terms).late_asian(103, 1 - gap)
    terms |= {"strike": 103, "fixings": 2, "first_fixing": 1 - gap}
    assert_covers(pricing.asian, terms, 1e-4, truth)


def test_arithmetic_asian_errors_cover_a_far_tighter_price():
    for draw, terms, _ in contracts(40):
        terms["fixings"] = draw.choice([None, 3, 12, 52])
        terms["first_fixing"] = terms["maturity"] * draw.choice([0, draw.random()])
        tight = pricing.asian(**terms, tolerance=1e-7 * terms["spot"])
        assert_covers(pricing.asian, terms, 1e-4, tight.value, tight.error / terms["spot"])


@pytest.mark.parametrize("terms", [{}, {"average": "geometric", "right": "put"}, {"fixings": 4}])
def test_american_asian_is_the_limit_of_sure_prices(terms):
    terms = {"spot": 100, "strike": 100, "rate": 0.05, "vol": 0.2, "maturity": 1, **terms}
    limit = pricing.asian(**terms, exercise="american", tolerance=0.03)
    coarse, fine = (pricing.asian(**terms, exercise="american", depth=n).value for n in (64, 128))
    assert limit.value > fine > coarse > pricing.asian(**terms).value
    assert limit.value == pytest.approx(2 * fine - coarse, abs=0.015)


@pytest.mark.parametrize("vol", [1e-2, 1e-3, 1e-4, 1e-6, 1e-12])
@pytest.mark.parametrize("right", ["call", "put"])
def test_a_drift_that_dwarfs_the_vol(vol, right):
    terms = {"spot": 100, "strike": 105, "rate": 0.05, "dividend": 0, "vol": vol, "maturity": 1}
    terms["right"] = right
    european = quantlib.european(**terms)
    assert_covers(pricing.european, terms, 1e-5, european)
    assert_covers(pricing.american, terms, 1e-5, european if right == "call" else 5)
    assert_covers(pricing.barrier, {**terms, "kind": "down-out", "barrier": 90}, 1e-5, european)
    assert_covers(pricing.barrier, {**terms, "kind": "up-in", "barrier": 100.001}, 1e-5, european)
    # The lowest price falls short of the spot by an exponential variable.
    dip = vol**2 / (vol**2 + 2 * (0.05 - vol**2 / 2))
    floating = {**terms, "strike": None, "right": "call"}
    assert_covers(pricing.lookback, floating, 1e-5, 100 - 100 * (1 - dip) * math.exp(-0.05), 1e-9)
