"""Nonsense, limits, and tolerances that cannot be met."""

import _thread
import math
import pickle
import threading

import numpy as np
import pytest
from trilattice import pricing

MARKET = {"spot": 100, "rate": 0.05, "vol": 0.2, "maturity": 1}
TERMS = {**MARKET, "strike": 100}
MONTHLY = [(month / 12, 0.2) for month in range(1, 13)]
CALM = pricing.Curve([0.5, 1], [0.3, 0.001])
OWN = {
    "european": TERMS,
    "american": TERMS,
    "bermudan": {**TERMS, "dates": 2},
    "double_barrier": {**TERMS, "lower": 80, "upper": 120},
    "asian": TERMS,
    "lookback": TERMS,
    "barrier": {**TERMS, "barrier": 120, "kind": "up-out"},
    "parisian": {**TERMS, "barrier": 90, "kind": "down-out", "window": 0.1},
    "occupation": {**MARKET, "payoff": lambda counts, *_: counts[:, 0], "depth": 4},
}


def price(product, **changes):
    return getattr(pricing, product)(**OWN[product] | changes)


@pytest.mark.parametrize("product", OWN)
@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("spot", [0, -1, math.nan, "100", 1e300]),
        ("vol", [-0.1, math.inf, None]),
        ("maturity", [-1, math.nan, 10_000]),
        ("rate", [math.nan, 5]),
        ("dividend", [1j, -3]),
        ("right", ["Call", 1]),
        ("depth", [0, -1, 2.5, 10**9]),
        ("tolerance", [0, -1, math.nan]),
    ],
)
def test_shared_nonsense_is_named(product, name, values):
    for value in values:
        with pytest.raises((TypeError, ValueError), match=name):
            price(product, **{name: value})


@pytest.mark.parametrize(
    ("product", "changes", "message"),
    [
        ("european", {"strike": -1}, "strike must not be negative"),
        ("european", {"vol": 57.8}, "unit is a fraction per year.* 57.8% is 0.578"),
        ("european", {"cash_dividends": [1, 2]}, r"cash_dividends must be \(time, amount\) pairs"),
        ("european", {"cash_dividends": [(0, 2)]}, "cash_dividends must come after time 0"),
        ("european", {"cash_dividends": [(0.5, -2)]}, "cash_dividends must not be negative"),
        ("european", {"cash_dividends": [(0.5, 2)], "depth": 3}, "cash_dividends must fall on"),
        ("european", {"cash_dividends": MONTHLY, "depth": 120}, "too great for these cash_div"),
        ("european", {"rate": pricing.Curve([0.5], [0.1])}, "rate is a Curve that ends at 0.5"),
        ("european", {"vol": pricing.Curve([0.5, 1], [0.1, 20])}, "vol must be under 5"),
        ("european", {"vol": CALM, "depth": 10}, "depth 10 is too small for these curves"),
        ("barrier", {"vol": CALM}, "vol is a Curve that is too low"),
        ("asian", {"rate": pricing.Curve([1], [0.1])}, "rate must be a number here"),
        ("lookback", {"vol": pricing.Curve([1], [0.1])}, "vol must be a number here"),
        ("lookback", {"cash_dividends": MONTHLY}, "cash_dividends"),
        ("lookback", {"extremum": 99}, "extremum is the highest price so far"),
        ("lookback", {"extremum": 101, "strike": None}, "extremum is the lowest price so far"),
        ("lookback", {"exercise": "american", "depth": 5001}, "at most 5,000"),
        ("lookback", {"exercise": "american", "fixings": 401}, "at most 400"),
        ("bermudan", {"dates": 0}, "dates must be at least 1"),
        ("bermudan", {"dates": 0.5}, "dates must be an integer"),
        ("bermudan", {"dates": []}, "dates must not be empty"),
        ("bermudan", {"dates": [0.5, 1.5]}, "dates must be at most maturity"),
        ("bermudan", {"dates": 4, "depth": 6}, "depth must be a multiple of 4"),
        ("bermudan", {"dates": [0.3], "depth": 6}, "dates must fall on steps"),
        ("double_barrier", {"lower": 130}, "lower must be under upper"),
        ("double_barrier", {"exercise": "american"}, "exercise"),
        ("barrier", {"exercise": "bermudan"}, "exercise must be one of"),
        ("barrier", {"kind": "sideways"}, "kind must be one of"),
        ("barrier", {"barrier": 0}, "barrier must be positive"),
        ("barrier", {"rebate": -1}, "rebate"),
        ("barrier", {"fixings": 12, "depth": 50}, "depth must be a multiple of 12"),
        ("lookback", {"fixings": 0}, "fixings must be at least 1"),
        ("lookback", {"fixings": 10**6}, "fixings must be at most 10,000"),
        ("asian", {"fixings": 12, "depth": 50}, "depth must be a multiple of 12"),
        ("asian", {"fixings": 3, "first_fixing": 0.25, "depth": 4}, "multiple of 8"),
        ("asian", {"fixings": 3, "first_fixing": 1e-7, "depth": 4}, "leave depth out"),
        ("asian", {"fixings": 3, "first_fixing": 2}, "first_fixing must be at most maturity"),
        ("asian", {"fixings": 3, "first_fixing": 1}, "first_fixing must be before maturity"),
        ("asian", {"fixings": 1, "first_fixing": 0.5}, "first_fixing must be maturity"),
        ("asian", {"past": [100]}, "past needs fixings"),
        ("asian", {"past": 100, "fixings": 2}, "past must be a sequence"),
        ("asian", {"past": [-1], "fixings": 2}, "past must be positive"),
        ("asian", {"past": range(1, 10**30), "fixings": 2}, "past must hold at most"),
        ("asian", {"average": "harmonic"}, "average must be one of"),
        ("asian", {"method": "exact"}, "needs depth"),
        ("asian", {"method": "exact", "depth": 51}, "too great for method 'exact'"),
        ("asian", {"method": "exact", "depth": 5, "exercise": "american"}, "method must be"),
        ("asian", {"depth": 1001, "exercise": "american"}, "at most 1,000"),
        ("asian", {"fixings": 401, "exercise": "american"}, "at most 400"),
        ("asian", {"depth": 5001, "average": "geometric"}, "at most 5,000"),
        ("asian", {"depth": 501, "average": "geometric", "exercise": "american"}, "at most 500"),
        ("occupation", {"depth": None}, "depth must be an integer"),
        ("occupation", {"depth": 41}, "depth must be at most 40"),
        ("occupation", {"payoff": 3}, "payoff must be a function"),
        ("occupation", {"payoff": lambda *_: 1}, "payoff must return one number per row"),
        ("occupation", {"payoff": lambda c, *_: c[:, 0] * np.nan}, "payoff returned NaN"),
    ],
)
def test_refusal(product, changes, message):
    with pytest.raises((TypeError, ValueError), match=message):
        price(product, **changes)


@pytest.mark.parametrize(
    ("times", "values", "message"),
    [
        ([], [], "not be empty"),
        ([1, 2], [0.1], "same length"),
        ([1, 1], [0.1, 0.2], "times must ascend"),
        ([0, 1], [0.1, 0.2], "times must be positive"),
        ([1], [math.nan], "values must be finite"),
        (1, 0.1, "times must be a sequence"),
    ],
)
def test_a_curve_is_checked(times, values, message):
    with pytest.raises((TypeError, ValueError), match=message):
        pricing.Curve(times, values)


def test_float32_is_read_as_it_is_written():
    terms = {"spot": 100.1, "strike": 110.3, "rate": 0.05, "vol": 0.2, "maturity": 0.3}
    terms["dates"], terms["cash_dividends"] = [0.1, 0.3], [(0.2, 1.1)]
    narrow = {name: np.array(value, np.float32)[()] for name, value in terms.items()}
    for depth in None, 6:
        assert pricing.bermudan(**narrow, right="put", depth=depth) == pricing.bermudan(
            **terms, right="put", depth=depth
        )


def test_the_least_depth_is_named_and_works():
    with pytest.raises(ValueError, match="depth must be at least 50 "):
        price("european", rate=0.1, vol=0.01, depth=49)
    assert price("european", rate=0.1, vol=0.01, depth=50).value == pytest.approx(9.516258)


@pytest.mark.parametrize(
    ("product", "changes"),
    [
        ("european", {"tolerance": 1e-16}),
        ("asian", {"tolerance": 5e-324, "depth": 8}),
        # The forward ends on the barrier, and no tree can follow so little vol.
        ("barrier", {"vol": 1e-6, "barrier": 100 * math.exp(0.05)}),
    ],
)
def test_a_missed_tolerance_is_reported(product, changes):
    with pytest.warns(pricing.ToleranceWarning, match="was not met") as caught:
        found = price(product, **changes)
    assert caught[0].filename == __file__
    assert found.error > changes.get("tolerance", 2)


@pytest.mark.parametrize(
    ("product", "changes"),
    [
        ("asian", {"depth": 100_000, "tolerance": 1e-7}),
        ("asian", {"strike": None, "exercise": "american", "depth": 5000, "tolerance": 1e-9}),
        ("american", {"depth": 300, "cash_dividends": [(1 / 3, 1), (2 / 3, 1)]}),
        ("lookback", {"strike": 100, "exercise": "american", "depth": 5000}),
        ("parisian", {"window": 0.5, "depth": 10_000}),
        ("occupation", {"exercise": "american", "depth": 20}),
    ],
)
# On a busy machine the interrupt may come between the opening of a file and its `with` block.
@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_ctrl_c_stops_long_work(product, changes):
    timer = threading.Timer(0.05, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        price(product, **changes)
    timer.join()


def test_a_price_pickles_and_shows_the_digits_that_are_known():
    found = price("european", spot=np.float32(100), depth=np.int8(9))
    assert pickle.loads(pickle.dumps(found)) == found
    assert repr(pricing.Price(5.762358897, 4.8e-5, 1000, 5, 6)) == (
        "<Price 5.762359 ± 4.8e-05, at depth 1,000>"
    )
