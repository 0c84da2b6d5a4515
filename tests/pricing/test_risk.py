"""Greeks against wide differences of sharp prices, and implied volatility there and back."""

import math
from dataclasses import astuple

import numpy as np
import pytest
from trilattice import pricing
from trilattice.pricing import Curve

MARKET = {"spot": 100, "rate": 0.05, "dividend": 0.02, "vol": 0.25, "maturity": 1}
PUT = {**MARKET, "strike": 104, "right": "put"}
ALWAYS = {"exercise": "american"}
CASES = {
    "bermudan": PUT | {"dates": [0.3, 0.7]},
    "american dividends": PUT | {"cash_dividends": [(0.4, 2)]},
    "american curve": PUT | {"dividend": Curve([0.5, 2], [0, 0.04])},
    "barrier american": PUT | ALWAYS | {"barrier": 115, "kind": "up-out"},
    "barrier in": PUT | ALWAYS | {"barrier": 90, "kind": "down-in"},
    "double_barrier": PUT | {"lower": 70, "upper": 125},
    "lookback": MARKET | {"extremum": 90},
    "lookback american": MARKET | ALWAYS | {"extremum": 112, "right": "put"},
    "step": PUT | {"barrier": 90, "side": "down", "knockout_rate": 4},
}


def later(terms, time):
    """The same contract after `time`."""
    moved = {"maturity": terms["maturity"] - time}
    if "dates" in terms:
        moved["dates"] = [date - time for date in terms["dates"]]
    if "cash_dividends" in terms:
        moved["cash_dividends"] = [(date - time, it) for date, it in terms["cash_dividends"]]
    if isinstance(curve := terms["dividend"], Curve):
        moved["dividend"] = Curve([date - time for date in curve.times], curve.values)
    return terms | moved


@pytest.mark.parametrize("case", CASES)
def test_greeks_are_the_derivatives(case):
    function, terms = getattr(pricing, case.split()[0]), CASES[case]

    def differences(changed, step):
        a, b, c, d, e = (function(**changed(n * step), tolerance=2e-4).value for n in range(-2, 3))
        return (a - 8 * b + 8 * d - e) / 12 / step, (16 * (b + d) - a - e - 30 * c) / 12 / step**2

    def moving(name, step):
        return differences(lambda by: terms | {name: terms[name] + by}, step)

    found = pricing.greeks(function, **terms)
    expected = *moving("spot", 2.5), moving("vol", 0.01)[0], moving("rate", 0.005)[0]
    assert (found.delta, found.gamma, found.vega, found.rho) == pytest.approx(expected, 1e-3)
    assert found.theta == pytest.approx(differences(lambda by: later(terms, by), 0.02)[0], 1e-3)
    plain = function(**terms)
    if case == "step":
        # So near its barrier, Greeks take deeper trees.
        assert max(abs(found.price - plain.value), found.error) < plain.error
    else:
        assert (found.price, found.error) == (plain.value, plain.error)


@pytest.mark.parametrize(
    ("product", "changes"),
    [
        ("parisian", {"barrier": 110, "kind": "up-in", "window": 1 / 6, "fixings": 24}),
        ("barrier", {"barrier": 125, "kind": "up-out"}),
    ],
)
def test_gamma_is_smooth_wherever_the_spot_falls_between_levels(product, changes):
    spots = np.linspace(97, 103, 21)
    gammas = [pricing.greeks(product, **PUT | changes | {"spot": spot}).gamma for spot in spots]
    smooth = np.polynomial.Polynomial.fit(spots, gammas, 4)
    assert gammas == pytest.approx(list(smooth(spots)), 1e-3)


def test_gamma_at_a_parisian_barrier():
    terms = MARKET | {"dividend": 0, "vol": 0.2, "strike": 100, "barrier": 100, "window": 0.1}
    # By differences of a Laplace transform.
    found = pricing.greeks(pricing.parisian, **terms, kind="down-out")
    assert found.gamma == pytest.approx(-0.008576, abs=1e-4)


def test_vega_is_not_that_of_an_oscillating_error():
    terms = {"spot": 100, "strike": 97.69, "rate": 0.029, "dividend": 0.04, "maturity": 0.1}
    terms["cash_dividends"] = [(0.04, 2)]
    low, high = (pricing.american(**terms, vol=vol, tolerance=1e-5) for vol in (0.149, 0.159))
    found = pricing.greeks(pricing.american, **terms, vol=0.154)
    assert found.vega == pytest.approx((high.value - low.value) / 0.01, 1e-3)


@pytest.mark.parametrize("spot", [90.0001, 90.05])
def test_a_bump_never_crosses_a_barrier(spot):
    # Without drift, a down-and-out call struck at its barrier is worth the distance to it.
    terms = MARKET | {"spot": spot, "rate": 0, "dividend": 0, "strike": 90, "barrier": 90}
    found = pricing.greeks(pricing.barrier, **terms, kind="down-out")
    assert (found.delta, found.gamma, found.theta) == pytest.approx((1, 0, 0), abs=1e-4)


def test_an_option_that_is_exercised_or_over_does_not_age():
    found = pricing.greeks(pricing.american, **PUT | {"spot": 50})
    assert (found.price, found.delta, found.gamma, found.vega, found.theta) == (54, -1, 0, 0, 0)
    found = pricing.greeks(pricing.barrier, **PUT, barrier=100, kind="up-out", rebate=3)
    assert (found.price, found.delta, found.gamma, found.rho, found.theta) == (3, 0, 0, 0, 0)


def test_a_bump_never_crosses_the_exercise_boundary():
    terms = PUT | {"strike": 100, "dividend": 0, "vol": 0.2, "tolerance": 1e-7}
    # The boundary is at 80.875. Just over it theta is 0, so that gamma is 2rK / (σS)².
    found = pricing.greeks("american", **terms | {"spot": 80.87})
    assert (found.delta, found.gamma, found.vega, found.theta) == (-1, 0, 0, 0)
    found = pricing.greeks("american", **terms | {"spot": 80.88})
    assert found.gamma == pytest.approx(10 / (0.2 * 80.88) ** 2, 1e-3)


def test_prices_that_are_fixed_stay_fixed():
    found = pricing.greeks(pricing.lookback, **MARKET)
    shorter, longer = (
        pricing.lookback(**later(MARKET, by), tolerance=1e-7) for by in (0.01, -0.01)
    )
    assert found.theta == pytest.approx((shorter.value - longer.value) / 0.02, 1e-3)
    assert found.delta == pytest.approx(found.price / 100, 1e-4)
    # Half of this average is known, and the rest is a European option.
    found = pricing.greeks(pricing.asian, **PUT, fixings=2, first_fixing=0)
    plain = pricing.greeks(pricing.european, **PUT | {"strike": 108})
    assert (found.delta, found.theta) == pytest.approx((plain.delta / 2, plain.theta / 2), 1e-4)


@pytest.mark.parametrize("dividend", [0, -0.005])
@pytest.mark.parametrize(
    ("right", "gap"), [("call", 0), ("call", 1e-4), ("put", 0), ("put", -1e-4)]
)
@pytest.mark.parametrize(
    ("early", "late", "changes"),
    [
        ("american", "european", {}),
        ("barrier", "barrier", {"barrier": 90, "kind": "down-in"}),
        ("lookback", "lookback", {"strike": None}),
    ],
)
def test_rho_is_european_where_exercise_only_just_fails_to_pay(
    early, late, changes, right, gap, dividend
):
    terms = PUT | changes | {"right": right, "rate": dividend + gap, "dividend": dividend}
    found = pricing.greeks(early, **terms, **ALWAYS if early == late else {})
    assert found.rho == pytest.approx(pricing.greeks(late, **terms).rho, 1e-3)


@pytest.mark.parametrize("fixings", [None, 4])
@pytest.mark.parametrize("kind", ["down-out", "down-in"])
def test_greeks_where_holding_and_exercising_tie(kind, fixings):
    terms = {"spot": 100, "strike": 100, "rate": 0, "vol": 0.2, "maturity": 1, "barrier": 90}
    terms |= {"kind": kind, "fixings": fixings}
    early, late = (astuple(pricing.greeks("barrier", **terms, **it))[:-1] for it in (ALWAYS, {}))
    assert early == pytest.approx(late, 3e-4)


def test_rho_just_past_the_rate_at_which_exercise_starts_to_pay():
    terms = PUT | {"dividend": 0, "tolerance": 1e-9}
    low, high = (pricing.american(**terms | {"rate": rate}).value for rate in (0.99e-4, 1.01e-4))
    found = pricing.greeks("american", **PUT | {"dividend": 0, "rate": 1e-4})
    assert found.rho == pytest.approx((high - low) / 2e-6, 1e-3)


@pytest.mark.parametrize(("alpha", "right", "strike"), [(1, "call", 90), (0, "put", 104)])
def test_an_extreme_quantile_has_the_greeks_of_a_lookback(alpha, right, strike):
    terms = MARKET | {"right": right, "strike": strike}
    found = astuple(pricing.greeks("quantile", **terms, alpha=alpha))
    assert found[:-1] == pytest.approx(astuple(pricing.greeks("lookback", **terms))[:-1], 1e-3)


def test_greeks_with_no_volatility():
    found = pricing.greeks("european", **PUT | {"vol": 0, "strike": 120})
    expected = -math.exp(-0.02), 0, 0, -120 * math.exp(-0.05)
    assert (found.delta, found.gamma, found.vega, found.rho) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("vol", [0.03, 0.4, 2.5])
@pytest.mark.parametrize(
    ("product", "changes"),
    [
        ("european", {"strike": 95}),
        ("european", {"depth": 30, "right": "call"}),
        ("american", {"strike": 99}),
        ("american", {"right": "call", "dividend": 0, "cash_dividends": [(0.5, 3)]}),
        ("bermudan", {"strike": 99, "dates": 6, "rate": Curve([0.5, 1], [0.01, 0.06])}),
    ],
)
def test_implied_vol_undoes_the_price(product, changes, vol):
    function, terms = getattr(pricing, product), PUT | changes
    price = function(**terms | {"vol": vol}, tolerance=1e-6).value
    del terms["vol"]
    assert pricing.implied_vol(function, price=price, **terms) == pytest.approx(vol, abs=1e-5)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"price": 3}, "no vol gives the price 3: price must be over 4, .* under 10"),
        ({"price": 4}, "no single vol gives the price 4: price must be over 4"),
        ({"price": 104}, "no vol gives the price 104"),
        ({"price": 9, "maturity": 0}, "every vol gives the price 4"),
        ({"price": 9, "vol": 0.2}, "vol must be left out"),
        ({"price": math.nan}, "price must be finite"),
    ],
)
def test_implied_vol_says_which_prices_would_do(changes, message):
    terms = {name: value for name, value in PUT.items() if name != "vol"}
    with pytest.raises((TypeError, ValueError), match=message):
        pricing.implied_vol(pricing.american, **terms | changes)


def test_what_has_no_greeks_or_no_implied_vol_is_named():
    with pytest.raises(ValueError, match=r"function must be one of .*, not occupation"):
        pricing.greeks(pricing.occupation, **MARKET)
    with pytest.raises(ValueError, match="european, american, bermudan, not asian"):
        pricing.implied_vol(pricing.asian, price=3, **PUT)
    with pytest.raises(ValueError, match="depth must be left out"):
        pricing.greeks(pricing.european, **PUT, depth=10)
    with pytest.raises(TypeError, match="strike is missing"):
        pricing.greeks(pricing.european, **MARKET)
