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


@pytest.mark.parametrize(
    ("line", "status", "word"),
    [
        ("price", 2, "KIND"),
        (f"price swap {MARKET}", 2, "swap"),
        (f"price european {MARKET}", 2, "--strike"),
        (f"price european {MARKET} --strike 99,5", 2, "decimal point"),
        (f"price european {MARKET} --strike 99 --barrier 3", 2, "--barrier"),
        (f"price european {MARKET} --strike 99 --vol 20", 1, "percentage"),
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
    assert len(examples) == 6
    assert [main(example.split()) for example in examples] == [0] * 6
