"""`trilattice price`."""

import dataclasses
import json
import re

import pytest
from trilattice import pricing
from trilattice.command import main

MARKET = "--spot 100 --rate 5% --vol 0.2 --maturity 6/12"
TERMS = {"spot": 100, "rate": 0.05, "vol": 0.2, "maturity": 0.5}


@pytest.mark.parametrize(
    ("product", "options", "keywords"),
    [
        ("european", "--strike 90 --dividend -1%", {"strike": 90, "dividend": -0.01}),
        (
            "american",
            "--strike 90 --right put --depth 9",
            {"strike": 90, "right": "put", "depth": 9},
        ),
        (
            "bermudan",
            "--strike 90 --right put --dates 3",
            {"strike": 90, "right": "put", "dates": 3},
        ),
        (
            "bermudan",
            "--strike 90 --dates 0.1 1/4 --cash-dividends 0.3:4 --dividend 0.2:1%,1:9%",
            {
                "strike": 90,
                "dates": [0.1, 0.25],
                "cash_dividends": [(0.3, 4)],
                "dividend": pricing.Curve([0.2, 1], [0.01, 0.09]),
            },
        ),
        (
            "double_barrier",
            "--strike 90 --lower 80 --upper 120 --kind in",
            {"strike": 90, "lower": 80, "upper": 120, "kind": "in"},
        ),
        ("lookback", "--extremum 90 --exercise american", {"extremum": 90, "exercise": "american"}),
        ("lookback", "--fixings 6 --tolerance 1e-6", {"fixings": 6, "tolerance": 1e-6}),
        (
            "barrier",
            "--strike 90 --barrier 120 --kind up-in --rebate 2",
            {"strike": 90, "barrier": 120, "kind": "up-in", "rebate": 2},
        ),
        (
            "asian",
            "--strike 90 --fixings 3 --first-fixing 0 --past 99 98 --average geometric",
            {
                "strike": 90,
                "fixings": 3,
                "first_fixing": 0,
                "past": [99, 98],
                "average": "geometric",
            },
        ),
    ],
)
def test_json_and_csv_agree_with_the_library(capsys, product, options, keywords):
    fields = dataclasses.asdict(getattr(pricing, product)(**TERMS, **keywords))
    line = f"price {product} {MARKET} {options}".split()
    assert main([*line, "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == fields
    assert main(line) == 0
    header, row = capsys.readouterr().out.splitlines()
    assert header == "value,error,depth,lower,upper"
    assert [float(cell) if cell else None for cell in row.split(",")] == list(fields.values())


def test_greeks_and_implied_vol(capsys):
    line = "price american --spot 100 --rate 5% --maturity 6/12 --strike 99 --right put --json"
    terms = {**TERMS, "strike": 99, "right": "put"}
    expected = dataclasses.asdict(pricing.greeks(pricing.american, **terms))
    assert main([*line.split(), "--vol", "20%", "--greeks"]) == 0
    assert json.loads(capsys.readouterr().out) == expected
    assert main([*line.split(), "--price", str(expected["price"])]) == 0
    assert json.loads(capsys.readouterr().out) == pytest.approx({"vol": 0.2})
    assert main([*line.split(), "--price", str(expected["price"]), "--greeks"]) == 0
    assert json.loads(capsys.readouterr().out)["delta"] == pytest.approx(expected["delta"], 1e-5)


@pytest.mark.parametrize(
    ("line", "status", "word"),
    [
        ("price", 2, "KIND"),
        (f"price swap {MARKET}", 2, "swap"),
        (f"price european {MARKET}", 2, "--strike"),
        (f"price european {MARKET} --strike 99,5", 2, "decimal point"),
        (f"price european {MARKET} --strike 99 --barrier 3", 2, "--barrier"),
        (f"price european {MARKET} --strike 99 --vol 20", 1, "percentage"),
        (f"price european {MARKET} --strike 99 --price 3", 2, "--price"),
        (f"price european {MARKET} --strike 99 --greeks --depth 9", 1, "depth"),
        (f"price european {MARKET} --strike 99 --cash-dividends 3", 2, "YEARS:AMOUNT"),
        (f"price european {MARKET} --strike 99 --rate 0.1:5%", 1, "before maturity"),
        (f"price lookback {MARKET} --rate 1:5%", 1, "take a Curve"),
        (f"price european {MARKET} --strike nan", 1, "strike"),
        (f"price european {MARKET} --strike 99 --tolerance 1e-16", 0, "warning: tolerance"),
    ],
)
@pytest.mark.filterwarnings("default")
def test_a_fault_is_one_line(capsys, line, status, word):
    assert main(line.split()) == status
    (message,) = capsys.readouterr().err.splitlines()
    assert word in message


def test_the_examples_in_the_help_run(capsys):
    with pytest.raises(SystemExit):
        main(["price", "--help"])
    examples = re.findall(r"^  trilattice (.*)", capsys.readouterr().out.replace("\\\n", ""), re.M)
    assert len(examples) == 13
    assert [main(example.split()) for example in examples] == [0] * 13
