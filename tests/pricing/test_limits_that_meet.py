"""Contracts that are others in disguise, and prices that need no tree."""

import math
import pickle

import pytest
from trilattice import pricing
from trilattice.pricing import Curve

PUT = {"spot": 100, "strike": 104, "rate": 0.05, "vol": 0.25, "maturity": 1, "right": "put"}
CURVES = {"rate": Curve([0.3, 1], [0.08, 0.01]), "vol": Curve([0.55, 2], [0.15, 0.3])}
OWN = {
    "european": {},
    "american": {},
    "bermudan": {"dates": 4},
    "barrier": {"barrier": 115, "kind": "up-out"},
    "double_barrier": {"lower": 70, "upper": 115},
}


def assert_meet(one, other, slack=0.0):
    assert abs(one.value - other.value) <= one.error + other.error + slack


@pytest.mark.parametrize("product", OWN)
@pytest.mark.parametrize("depth", [None, 20])
def test_a_flat_curve_is_its_constant(product, depth):
    flat = {"rate": Curve([0.37, 1, 2], [0.05, 0.05, 0.1]), "vol": Curve([5], [0.25])}
    function, terms = getattr(pricing, product), PUT | OWN[product] | {"depth": depth}
    assert function(**terms | pickle.loads(pickle.dumps(flat))) == function(**terms)


@pytest.mark.parametrize("product", OWN)
def test_curves_on_a_deep_tree_come_near_the_limit(product):
    function, terms = getattr(pricing, product), PUT | OWN[product] | CURVES
    terms |= {"fixings": 2} if "barrier" in product else {}
    assert_meet(
        function(**terms, depth=4004), function(**terms), 0.05 if "fixings" in terms else 3e-3
    )


def test_a_bermudan_runs_from_european_to_american():
    assert_meet(pricing.bermudan(**PUT, dates=1), pricing.european(**PUT))
    few, many = (pricing.bermudan(**PUT, dates=count).value for count in (200, 400))
    assert 2 * many - few == pytest.approx(pricing.american(**PUT).value, abs=1e-4)
    assert pricing.bermudan(**PUT | {"strike": 200}, dates=[0]).value == pytest.approx(100)


@pytest.mark.parametrize("fixings", [None, 5])
@pytest.mark.parametrize("market", [{}, CURVES])
def test_far_barriers_do_nothing(market, fixings):
    terms = PUT | market | {"fixings": fixings}
    far = pricing.barrier(**terms, barrier=1e4, kind="up-out", exercise="american")
    assert_meet(far, pricing.american(**PUT | market))
    single = pricing.barrier(**terms, barrier=115, kind="up-in")
    assert_meet(pricing.double_barrier(**terms, lower=1e-3, upper=115, kind="in"), single)


@pytest.mark.parametrize("width", [1e-12, 1e-3, 0.03])
def test_no_path_survives_a_narrow_corridor(width):
    terms = PUT | {"lower": 100 * (1 - width), "upper": 100 * (1 + width)}
    assert pricing.double_barrier(**terms).value == pytest.approx(0, abs=1e-12)
    assert_meet(pricing.double_barrier(**terms, kind="in"), pricing.european(**PUT))


def test_dividends_at_and_after_expiry():
    paid = pricing.european(**PUT, cash_dividends=[(1, 2), (1, 1), (1.01, 50)])
    assert_meet(paid, pricing.european(**PUT | {"strike": 107}))
    call = PUT | {"right": "call"}
    assert_meet(pricing.american(**call, cash_dividends=[(1, 3)]), pricing.european(**call))


def test_a_dividend_can_take_the_whole_price():
    ruined = pricing.european(**PUT, cash_dividends=[(0.5, 1e4)])
    assert ruined.value == pytest.approx(104 * math.exp(-0.05), abs=ruined.error)


@pytest.mark.parametrize(
    ("product", "terms", "value"),
    [
        (
            "european",
            {"cash_dividends": [(0.5, 10)]},
            104 / math.e**0.05 - 100 + 10 / math.e**0.025,
        ),
        ("american", {"cash_dividends": [(0.5, 10)]}, 114 / math.e**0.025 - 100),
        ("bermudan", {"dates": [0.25, 0.5]}, 104 / math.e**0.0125 - 100),
        ("american", {"rate": Curve([0.5, 1], [-0.1, 0.1])}, 104 * math.e**0.05 - 100),
        # Interest and dividends balance when the price has fallen to 52.
        ("american", {"dividend": 0.1, "maturity": 20}, 52 * 0.52),
        ("double_barrier", {"lower": 90, "upper": 105, "strike": 120}, 0),
        ("double_barrier", {"lower": 90, "upper": 106, "strike": 120}, 120 / math.e**0.05 - 100),
        ("barrier", {"barrier": 102, "kind": "up-in", "exercise": "american"}, 2 / 1.02),
        (
            "barrier",
            {"barrier": 102, "kind": "up-out", "exercise": "american", "rebate": 9},
            9 / 1.02,
        ),
        ("lookback", {"strike": None, "extremum": 110, "exercise": "american"}, 10),
        ("lookback", {"strike": None, "extremum": 110}, 110 / math.e**0.05 - 100),
    ],
)
def test_no_volatility(product, terms, value):
    assert getattr(pricing, product)(**PUT | {"vol": 0} | terms).value == pytest.approx(value)
