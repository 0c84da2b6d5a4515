"""`trilattice price`."""

from __future__ import annotations

import argparse
import re
from typing import Any

from .._arguments import shown
from .parser import Subparsers, natural_number
from .tables import print_table
from .waiting import waiting

_MARKET = "--spot 100 --rate 0.05 --vol 20% --maturity 1"
_EXAMPLES = {
    "european": ["--strike 100"],
    "american": ["--strike 110 --right put"],
    "asian": ["--strike 100 --depth 30", "--strike 100 --fixings 12 --json"],
    "barrier": ["--strike 102 --barrier 97 --kind down-in"],
    "lookback": ["--fixings 52"],
}
_SUMMARIES = {
    "european": "a call or put, exercised at expiry",
    "american": "a call or put, exercised at any time",
    "asian": "an option on the average price",
    "barrier": "an option that ends or begins at a barrier",
    "lookback": "an option on the highest or lowest price",
}
_DESCRIPTION = """\
With --depth, the result is the price on that tree, which lower and upper are sure
to hold. Without it, the result is the Black-Scholes limit, and error an estimate."""


def add_parser(subparsers: Subparsers) -> None:
    """Add the subcommand, with one of its own for each kind of option."""
    parser = subparsers.add_parser(
        "price",
        help="price an option",
        description=f"Price an option.\n\n{_DESCRIPTION}",
        epilog=_examples(*_EXAMPLES) + "\n\nSee also trilattice price KIND --help",
    )
    kinds = parser.add_subparsers(title="kinds", metavar="KIND", dest="product", required=True)
    for product, summary in _SUMMARIES.items():
        kind = kinds.add_parser(
            product,
            help=summary,
            description=f"Price {summary}.\n\n{_DESCRIPTION}",
            epilog=_examples(product),
            # What is not given takes the library's default.
            argument_default=argparse.SUPPRESS,
        )
        _add_terms(kind, product)
        kind.add_argument("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(run=_run)


def _examples(*products: str) -> str:
    lines = (
        f"  trilattice price {product} {_MARKET} \\\n      {terms}"
        for product in products
        for terms in _EXAMPLES[product]
    )
    return "\n".join(["examples:", *lines])


def _add_terms(parser: argparse.ArgumentParser, product: str) -> None:
    def number(name: str, metavar: str, help: str, required: bool = False) -> None:
        read = _fraction if metavar == "RATE" else _number
        parser.add_argument(name, metavar=metavar, type=read, required=required, help=help)

    def choice(name: str, help: str, *choices: str) -> None:
        parser.add_argument(name, choices=choices, help=f"{help} (default: {choices[0]})")

    number("--spot", "PRICE", "the price of the underlying now", required=True)
    if product == "lookback":
        number("--strike", "PRICE", "the strike (default: floating)")
    else:
        number("--strike", "PRICE", "the strike", required=True)
    number("--rate", "RATE", "the interest rate per year, as 0.05 or 5%%", required=True)
    number("--vol", "RATE", "the volatility per year", required=True)
    number("--maturity", "YEARS", "the time to expiry, as 0.25 or 3/12", required=True)
    number("--dividend", "RATE", "the dividend yield per year (default: 0)")
    choice("--right", "to buy or to sell", "call", "put")
    if product == "barrier":
        number("--barrier", "PRICE", "the barrier", required=True)
        kinds = ["up-out", "up-in", "down-out", "down-in"]
        parser.add_argument("--kind", choices=kinds, required=True, help="what a hit does")
        number("--rebate", "PRICE", "paid by an out at the hit, by an in at expiry (default: 0)")
    if product in ("asian", "barrier", "lookback"):
        dates = "observe on N equally spaced dates (default: always)"
        parser.add_argument("--fixings", metavar="N", type=natural_number, help=dates)
    if product == "asian":
        number("--first-fixing", "YEARS", "the first of those dates (default: maturity / N)")
        past: dict[str, Any] = {"type": _number, "nargs": "+", "action": "extend"}
        parser.add_argument("--past", metavar="PRICE", **past, help="prices already fixed")
        choice("--average", "the kind of average", "arithmetic", "geometric")
        choice("--exercise", "at expiry or at any time", "european", "american")
        choice("--method", "how a given tree is priced", "auto", "exact", "bracket")
    parser.add_argument("--depth", metavar="N", type=natural_number, help="the steps of the tree")
    number("--tolerance", "PRICE", "the error allowed (default: 1e-5 of the spot)")


def _number(text: str) -> float:
    """Read a decimal, or a quotient such as 1/12."""
    top, slash, bottom = text.replace("−", "-").partition("/")
    try:
        return float(top) / float(bottom) if slash else float(top)
    except (ValueError, ZeroDivisionError):
        hint = (
            ": use a decimal point, and spaces between numbers" if re.search(r"\d,", text) else ""
        )
        raise argparse.ArgumentTypeError(f"{shown(text)} is not a number{hint}") from None


def _fraction(text: str) -> float:
    return _number(text[:-1]) / 100 if text.endswith("%") else _number(text)


def _run(arguments: argparse.Namespace) -> None:
    import dataclasses
    import json

    from .. import pricing

    terms = {name: value for name, value in vars(arguments).items() if name != "run"}
    function, as_json = getattr(pricing, terms.pop("product")), terms.pop("json", False)
    with waiting("pricing"):
        fields = dataclasses.asdict(function(**terms))
    if as_json:
        print(json.dumps(fields))
    else:
        print_table(list(fields), [list(fields.values())])
