"""Published prices, and cases that have gone wrong in other libraries."""

import csv
import math
from pathlib import Path

import pytest
from trilattice import pricing

# The sources are as QuantLib's tests and other public code cite them.
with Path(__file__).with_name("published.csv").open() as file:
    ROWS = list(csv.DictReader(file))
TERMS = {"spot": 100, "strike": 100, "rate": 0.05, "vol": 0.2, "maturity": 1}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['kind']}-{row['value']}")
def test_published_price(row):
    numbers = ["spot", "strike", "rate", "dividend", "vol", "maturity", "barrier", "rebate"]
    terms = {name: float(row[name]) for name in numbers if row[name]}
    if row["fixings"].isdigit():
        terms |= {"fixings": int(row["fixings"]), "first_fixing": float(row["first_fixing"])}
    if row["kind"] == "asian":
        terms["average"] = row["variant"].removesuffix("-fixed")
    if row["kind"] == "barrier":
        terms["kind"] = row["variant"]
    price = getattr(pricing, row["kind"])(**terms, right=row["right"])
    rounding = 10.0 ** -len(row["value"].partition(".")[2]) / 2
    assert abs(price.value - float(row["value"])) <= 1e-5 * terms["spot"] + rounding
    assert price.error <= 1e-5 * terms["spot"]


@pytest.mark.parametrize(
    ("product", "changes", "value"),
    [
        pytest.param("european", {"rate": 0.1, "vol": 0.01}, 9.516258, id="drift outruns the step"),
        pytest.param("american", {"right": "put", "spot": 90, "vol": 0}, 10, id="no vol"),
        pytest.param("asian", {"maturity": 0.5, "vol": 0}, 1.229361, id="no vol, averaged"),
        *(
            pytest.param(product, {"spot": 110, "maturity": 0, "depth": depth}, 10, id="no time")
            for product in ("european", "american", "asian", "lookback")
            for depth in (None, 5)
        ),
        pytest.param("asian", {"dividend": 0.05}, 4.377796, id="rate equals dividend"),
        pytest.param("barrier", {"spot": 90, "barrier": 95, "kind": "down-out"}, 0, id="crossed"),
        pytest.param(
            "barrier", {"spot": 90, "barrier": 95, "kind": "down-in"}, 5.091222, id="crossed"
        ),
        pytest.param(
            "barrier", {"strike": 102, "barrier": 97, "kind": "down-in"}, 5.954941, id="off level"
        ),
        pytest.param(
            "asian", {"past": [105] * 6, "fixings": 6, "maturity": 0.5}, 3.762284, id="past"
        ),
        pytest.param(
            "american", {"strike": 80, "rate": -0.05, "vol": 0.03, "maturity": 3}, 20, id="negative"
        ),
    ],
)
def test_known_fault(product, changes, value):
    price = getattr(pricing, product)(**TERMS | changes)
    assert abs(price.value - value) <= price.error + 5e-7
    assert price.error <= 1e-3


@pytest.mark.parametrize(
    ("fixings", "value"),  # By quadrature.
    [(12, 6.1560407664), (52, 5.8538633822), (250, 5.7819742891)],
)
@pytest.mark.parametrize("tolerance", [1e-3, 1e-4, 1e-7])
def test_arithmetic_asian(fixings, value, tolerance):
    price = pricing.asian(**TERMS, fixings=fixings, tolerance=tolerance)
    assert abs(price.value - value) <= price.error <= tolerance


@pytest.mark.parametrize("depth", [None, 12])
@pytest.mark.parametrize("right", ["call", "put"])
@pytest.mark.parametrize(
    ("product", "changes"),
    [
        ("american", {"strike": 99}),
        ("lookback", {"strike": None}),
        ("lookback", {"fixings": 3}),
        ("barrier", {"kind": "up-out", "barrier": 101, "rebate": 2, "fixings": 4}),
        ("barrier", {"kind": "down-in", "barrier": 90, "rebate": 2}),
        ("asian", {"fixings": 3, "past": [120], "average": "geometric"}),
        ("asian", {"first_fixing": 0.5, "strike": 103}),
        ("asian", {"fixings": 4, "past": [120, 90], "exercise": "american", "tolerance": 0.01}),
    ],
)
def test_no_vol_is_the_limit_of_little_vol(product, changes, right, depth):
    terms = {**TERMS, "right": right, "depth": depth, **changes}
    # A given tree has valid probabilities at so little vol only if there is no drift.
    terms["dividend"] = 0.05 if depth else 0.02
    still, moving = (getattr(pricing, product)(**terms | {"vol": vol}) for vol in (0, 1e-7))
    assert still.value == pytest.approx(moving.value, abs=moving.error + 1e-4)


def test_no_vol_exercises_at_the_best_time_in_between():
    # 100 (exp(-0.1 t) - exp(-0.2 t)) peaks at t = 10 log 2.
    terms = {**TERMS, "vol": 0, "rate": 0.2, "dividend": 0.1, "maturity": 10}
    assert pricing.american(**terms).value == pytest.approx(25, abs=1e-11)
    assert pricing.american(**terms, depth=2).value == pytest.approx(
        100 * (math.exp(-0.5) - math.exp(-1))
    )
