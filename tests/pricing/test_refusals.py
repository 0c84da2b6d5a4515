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
OWN = {
    "european": TERMS,
    "american": TERMS,
    "asian": TERMS,
    "lookback": TERMS,
    "barrier": {**TERMS, "barrier": 120, "kind": "up-out"},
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


def test_ctrl_c_stops_long_work():
    timer = threading.Timer(0.05, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        price("asian", depth=100_000, tolerance=1e-7)
    timer.join()


def test_a_price_pickles_and_shows_the_digits_that_are_known():
    found = price("european", spot=np.float32(100), depth=np.int8(9))
    assert pickle.loads(pickle.dumps(found)) == found
    assert repr(pricing.Price(5.762358897, 4.8e-5, 1000, 5, 6)) == (
        "<Price 5.762359 ± 4.8e-05, at depth 1,000>"
    )
