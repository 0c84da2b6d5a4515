"""Calls whose values were found by the independent method that each row names."""

import json
from pathlib import Path

import pytest
from trilattice import pricing

ROWS = json.loads(Path(__file__).with_name("reference_prices.json").read_text())


def rows(wanted):
    chosen = [
        pytest.param(row, id=f"{row['call']}-{n}")
        for n, row in enumerate(ROWS)
        if wanted(row["call"])
    ]
    return pytest.mark.parametrize("row", chosen)


def result(row):
    terms = {k: pricing.Curve(**v) if isinstance(v, dict) else v for k, v in row["args"].items()}
    function = [getattr(pricing, terms.pop("function"))] if "function" in terms else []
    return getattr(pricing, row["call"])(*function, **terms)


@rows(lambda call: call not in ("greeks", "implied_vol"))
def test_price(row):
    price = result(row)
    assert abs(price.value - row["value"]) <= price.error + row["good_to"]
    assert price.error <= 1e-5 * row["args"]["spot"]


@rows("greeks".__eq__)
def test_greeks(row):
    found = result(row)
    assert {name: getattr(found, name) for name in row["value"]} == pytest.approx(
        row["value"], 1e-3
    )


@rows("implied_vol".__eq__)
def test_implied_vol(row):
    assert result(row) == pytest.approx(row["value"], abs=1e-6 + row["good_to"])
