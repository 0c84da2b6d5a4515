"""Limits that must meet, and contracts at the edge of their terms."""

import math

import pytest
from pricing import quantlib_prices as quantlib
from pricing.time_spent.transforms import Transforms
from trilattice import pricing

MARKET = {"spot": 100, "rate": 0.05, "dividend": 0.01, "vol": 0.25, "maturity": 1}
PUT = MARKET | {"strike": 102, "right": "put"}
CLOCKS = pytest.mark.parametrize("clock", ["consecutive", "cumulative"])
DECAYS = pytest.mark.parametrize("decay", ["exponential", "linear"])
WATCHING = pytest.mark.parametrize("watch", [{}, {"fixings": 12}, {"depth": 40}], ids=str)


def assert_meet(price, other, slack=1e-11):
    value, error = float(other), getattr(other, "error", 0)
    assert abs(price.value - value) <= price.error + error + slack


@CLOCKS
@WATCHING
@pytest.mark.parametrize("kind", ["down-out", "down-in", "up-out", "up-in"])
@pytest.mark.parametrize("barrier", [90, 100, 108])
def test_no_window_is_a_barrier(clock, watch, kind, barrier):
    terms = PUT | watch | {"barrier": barrier, "kind": kind}
    assert_meet(pricing.parisian(**terms, window=0, clock=clock), pricing.barrier(**terms))


@CLOCKS
@pytest.mark.parametrize("barrier", [90, 100, 101])
def test_a_vanishing_window_is_a_barrier(clock, barrier):
    terms = PUT | {"barrier": barrier, "kind": "down-out"}
    price = pricing.parisian(**terms, window=1e-16, clock=clock)
    assert_meet(price, pricing.barrier(**terms), slack=1e-6)


@CLOCKS
@pytest.mark.parametrize(("window", "barrier"), [(1e-5, 92), (1e-6, 100.01), (1 - 1e-5, 103)])
def test_windows_too_short_to_count_in_steps(clock, window, barrier):
    terms = PUT | {"barrier": barrier, "kind": "down-in", "window": window, "clock": clock}
    truth = Transforms(**terms).price("parisian", **terms)
    assert_meet(pricing.parisian(**terms, tolerance=0.01), truth, slack=2e-6)


@CLOCKS
@WATCHING
def test_a_window_past_the_maturity_is_never_hit(clock, watch):
    terms = PUT | watch | {"barrier": 200, "window": 1.001, "clock": clock}
    european = pricing.european(**PUT, depth=watch.get("depth"))
    assert_meet(pricing.parisian(**terms, kind="down-out"), european)
    assert pricing.parisian(**terms, kind="down-in").value == 0


@CLOCKS
def test_a_window_of_the_maturity_is_hit_by_never_coming_back(clock):
    price = pricing.parisian(**PUT, barrier=110, kind="down-in", window=1, clock=clock)
    assert_meet(price, quantlib.barrier(**PUT, barrier=110, kind="up-out", rebate=0))


@WATCHING
@pytest.mark.parametrize("barrier", [90, 100, 104])
def test_cumulative_out_is_under_consecutive_out(watch, barrier):
    terms = PUT | watch | {"barrier": barrier, "kind": "down-out"}
    cumulative = pricing.parisian(**terms, window=0.2, clock="cumulative").value
    consecutive = pricing.parisian(**terms, window=0.2).value
    assert pricing.barrier(**terms).value < cumulative < consecutive < quantlib.european(**PUT)


@DECAYS
@WATCHING
@pytest.mark.parametrize("rate", [0, 5e-324, 1e-12])
def test_a_step_option_with_no_rate_is_european(decay, watch, rate):
    price = pricing.step(**PUT, **watch, barrier=95, side="down", knockout_rate=rate, decay=decay)
    assert_meet(price, pricing.european(**PUT, depth=watch.get("depth")))


@DECAYS
@WATCHING
def test_a_step_option_with_a_vast_rate_is_a_barrier(decay, watch):
    terms = PUT | watch | {"barrier": 110}
    price = pricing.step(**terms, side="up", knockout_rate=1e300, decay=decay)
    assert_meet(price, pricing.barrier(**terms, kind="up-out"))


@pytest.mark.parametrize(("alpha", "right"), [(1, "call"), (0, "put"), (1e-20, "put")])
@pytest.mark.parametrize("strike", [90, 100, 115])
def test_the_extreme_quantiles_are_lookbacks(alpha, right, strike):
    terms = MARKET | {"strike": strike, "right": right}
    assert_meet(pricing.quantile(**terms, alpha=alpha), quantlib.lookback(**terms), slack=1e-8)


def test_a_quantile_on_fixings_needs_no_deep_tree():
    terms = {"spot": 100, "strike": 105, "rate": 0.05, "vol": 0.4, "maturity": 0.1, "right": "put"}
    assert pricing.quantile(**terms, alpha=0.85, fixings=12).depth < 1000


def test_a_quantile_is_the_limit_of_its_trees():
    terms = MARKET | {"strike": 100, "alpha": 0.25}
    coarse, fine = (pricing.quantile(**terms, depth=depth).value for depth in (2000, 4000))
    assert_meet(pricing.quantile(**terms), 2 * fine - coarse, slack=2e-5)


@WATCHING
def test_a_range_without_ends_pays_the_coupon(watch):
    price = pricing.range_accrual(**MARKET, **watch, lower=0, upper=1e9, coupon=8)
    assert_meet(price, 8 * math.exp(-0.05))


# The forward is at 102 after half of the maturity.
STRAIGHT = {"spot": 100, "rate": 2 * math.log(1.02), "maturity": 1}
WHOLE = 100 - 90 / 1.02**2


@pytest.mark.parametrize("vol", [0, 1e-12, 1e-7])
@pytest.mark.parametrize(
    ("watch", "share"), [({}, 1 / 2), ({"fixings": 5}, 3 / 5), ({"fixings": 1}, 1)], ids=str
)
def test_no_volatility(vol, watch, share):
    market = STRAIGHT | watch | {"vol": vol, "tolerance": 0.01}
    terms = market | {"strike": 90, "barrier": 102}
    for clock in "consecutive", "cumulative":
        for window, left in (0, 0), (share - 0.01, 0), (share + 0.01, 1):
            price = pricing.parisian(**terms, kind="up-out", window=window, clock=clock)
            assert_meet(price, left * WHOLE)
    assert_meet(pricing.step(**terms, side="up", knockout_rate=2), WHOLE * math.exp(-2 * share))
    linear = pricing.step(**terms, side="down", knockout_rate=0.5, decay="linear")
    assert_meet(linear, WHOLE * (1 - (1 - share) / 2))
    accrual = pricing.range_accrual(**market, lower=102, upper=110, coupon=8)
    # The mean time to cross a level moves with the square of the volatility over the drift.
    assert_meet(accrual, 8 * share / 1.02**2, slack=1e-11 + 8 * (vol / STRAIGHT["rate"]) ** 2)


@pytest.mark.parametrize("vol", [0, 1e-12, 1e-7])
@pytest.mark.parametrize(
    ("dividend", "fixings", "time"), [(0, None, 0.3), (0, 5, 0.4), (0.1, None, 0.7), (0.1, 5, 0.8)]
)
def test_a_quantile_with_no_volatility(vol, dividend, fixings, time):
    terms = MARKET | {"vol": vol, "dividend": dividend, "fixings": fixings}
    truth = (100 * math.exp((0.05 - dividend) * time) - 90) * math.exp(-0.05)
    assert_meet(pricing.quantile(**terms, strike=90, alpha=0.3), truth, slack=1e-9)


def test_no_volatility_on_a_given_tree():
    market = STRAIGHT | {"vol": 0, "depth": 4}
    terms = market | {"strike": 90, "barrier": 102, "kind": "up-out"}
    assert pricing.parisian(**terms, window=0.6).value == 0
    assert_meet(pricing.parisian(**terms, window=0.61), WHOLE)
    assert_meet(pricing.range_accrual(**market, lower=100, upper=102, coupon=5), 3 / 1.02**2)
    assert_meet(pricing.quantile(**market, strike=100, alpha=0.5), 2 / 1.02**2)


@WATCHING
def test_no_time(watch):
    market = MARKET | watch | {"maturity": 0}
    terms = market | {"strike": 90, "barrier": 100}
    assert pricing.parisian(**terms, kind="up-out", window=0).value == 0
    assert_meet(pricing.parisian(**terms, kind="up-out", window=1e-9), 10)
    assert_meet(pricing.step(**terms, side="up", knockout_rate=50), 10)
    assert_meet(pricing.quantile(**market, strike=90, alpha=0.3), 10)
    assert_meet(pricing.range_accrual(**market, lower=100, upper=101, coupon=8), 8)
    assert pricing.range_accrual(**market, lower=101, upper=102, coupon=8).value == 0


def test_a_window_that_the_forward_only_just_fills_gives_a_warning():
    terms = STRAIGHT | {"vol": 1e-5, "strike": 90, "barrier": 102, "kind": "up-out"}
    with pytest.warns(pricing.ToleranceWarning):
        price = pricing.parisian(**terms, window=0.5)
    assert price.value - price.error <= 0 < WHOLE <= price.value + price.error


@pytest.mark.parametrize("changes", [{}, {"fixings": 5}, {"depth": 9}, {"vol": 0}])
def test_two_open_ranges_add_up_to_the_coupon(changes):
    terms = {"spot": 100, "rate": 0.05, "vol": 0.2, "maturity": 1, "coupon": 8} | changes
    under = pricing.range_accrual(**terms, lower=0, upper=103)
    over = pricing.range_accrual(**terms, lower=103, upper=math.inf)
    assert under.value + over.value == pytest.approx(8 * math.exp(-0.05), 1e-12)
