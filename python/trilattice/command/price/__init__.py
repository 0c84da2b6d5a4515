"""`trilattice price`."""

from __future__ import annotations

import argparse
from typing import Any

from ..parser import Subparsers
from ..tables import print_table
from ..waiting import waiting
from .products import MARKET, PRODUCTS, add_terms
from .values import Knots

_DESCRIPTION = """\
With --depth, the result is the price on that tree, which lower and upper are sure
to hold. Without it, the result is the Black-Scholes limit, and error an estimate."""


def add_parser(subparsers: Subparsers) -> None:
    """Add the subcommand, with one of its own for each kind of option."""
    parser = subparsers.add_parser(
        "price",
        help="price an option",
        description=f"Price an option.\n\n{_DESCRIPTION}",
        epilog=_examples(*PRODUCTS) + "\n\nSee also trilattice price KIND --help",
    )
    kinds = parser.add_subparsers(title="kinds", metavar="KIND", dest="product", required=True)
    for name, product in PRODUCTS.items():
        kind = kinds.add_parser(
            name,
            aliases=[name.replace("-", "_")] if "-" in name else [],
            help=product.summary,
            description=f"Price {product.summary}.\n\n{_DESCRIPTION}",
            epilog=_examples(name),
            # What is not given takes the library's default.
            argument_default=argparse.SUPPRESS,
        )
        add_terms(kind, product)
        kind.add_argument("--greeks", action="store_true", help="print the Greeks too")
        kind.add_argument("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(run=_run)


def _examples(*names: str) -> str:
    lines = (
        f"  trilattice price {name} {MARKET} \\\n      {terms}"
        for name in names
        for terms in PRODUCTS[name].examples
    )
    return "\n".join(["examples:", *lines])


def _run(arguments: argparse.Namespace) -> None:
    import json

    terms = {name: value for name, value in vars(arguments).items() if name != "run"}
    as_json = terms.pop("json", False)
    with waiting("pricing"):
        fields = _fields(terms.pop("product").replace("-", "_"), terms.pop("greeks", False), terms)
    if as_json:
        print(json.dumps(fields))
    else:
        print_table(list(fields), [list(fields.values())])


def _fields(product: str, with_greeks: bool, terms: dict[str, Any]) -> dict[str, Any]:
    from dataclasses import asdict

    from ... import pricing

    function, fields = getattr(pricing, product), {}
    terms |= {name: pricing.Curve(*it) for name, it in terms.items() if isinstance(it, Knots)}
    if product == "asian":
        terms.setdefault("strike", None)
    if len(dates := terms.get("dates", ())) == 1 and isinstance(dates[0], int):
        terms["dates"] = dates[0]
    if "price" in terms:
        price = terms.pop("price")
        fields["vol"] = terms["vol"] = pricing.implied_vol(function, price=price, **terms)
        if not with_greeks:
            return fields
    return fields | asdict(pricing.greeks(function, **terms) if with_greeks else function(**terms))
