"""Prices that were found by other methods, which `known_prices.json` names."""

import json
from pathlib import Path

import pytest
from pricing.time_spent.transforms import Transforms
from trilattice import pricing

ROWS = json.loads(Path(__file__).with_name("known_prices.json").read_text())


def name(row):
    return f"{row['call']}-{row['value']}"


@pytest.mark.parametrize("row", ROWS, ids=name)
def test_the_default_tolerance(row):
    price = getattr(pricing, row["call"])(**row["args"])
    assert abs(price.value - row["value"]) <= price.error + row["good_to"]
    assert price.error <= 1e-5 * row["args"]["spot"]
    assert price.lower is None


@pytest.mark.parametrize("row", [row for row in ROWS if "strike" in row["args"]], ids=name)
def test_the_transforms_that_other_tests_rely_on(row):
    terms = row["args"]
    value = Transforms(**terms).price(row["call"], **terms)
    assert abs(value - row["value"]) <= row["good_to"] + 1e-8 * terms["spot"]
