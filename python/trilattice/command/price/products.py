"""The kinds of option, and the flags of each."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from ..parser import natural_number
from .values import count_or_time, fraction, fraction_or_curve, number, payment

Flag: TypeAlias = tuple[str, dict[str, Any]]

MARKET = "--spot 100 --rate 0.05 --vol 20% --maturity 1"


class Product(NamedTuple):
    """A subcommand of `price`."""

    summary: str
    flags: list[Flag]
    examples: list[str]
    takes_curves: bool = False
    has_implied_vol: bool = False


def _flag(
    name: str, metavar: str, help: str, read: Callable[[str], Any] = number, **more: Any
) -> Flag:
    """A flag is required unless its help gives a default."""
    return name, dict(
        metavar=metavar, type=read, required="(default" not in help, help=help, **more
    )


def _choice(name: str, help: str, *choices: str, required: bool = False) -> Flag:
    help += "" if required else f" (default: {choices[0]})"
    return name, {"choices": choices, "required": required, "help": help}


_MANY: dict[str, Any] = {"nargs": "+", "action": "extend"}
_RIGHT = _choice("--right", "to buy or to sell", "call", "put")
_FIXED = [_flag("--strike", "PRICE", "the strike"), _RIGHT]
_FLOATING = [_flag("--strike", "PRICE", "the strike (default: floating)"), _RIGHT]
_VANILLA = [
    *_FIXED,
    _flag(
        "--cash-dividends", "YEARS:AMOUNT", "drops of the price (default: none)", payment, **_MANY
    ),
]
_FIXINGS = _flag(
    "--fixings", "N", "observe on N equally spaced dates (default: always)", natural_number
)
_EXERCISE = _choice("--exercise", "at expiry or at any time", "european", "american")
_BARRIER = _flag("--barrier", "PRICE", "the barrier")
_KIND = _choice(
    "--kind", "what a hit does", "up-out", "up-in", "down-out", "down-in", required=True
)
_RANGE = [_flag("--lower", "PRICE", "the lower end"), _flag("--upper", "PRICE", "the upper end")]
_DATES = "a whole number of equally spaced dates, or their times in years"

PRODUCTS = {
    "european": Product(
        "a call or put, exercised at expiry",
        _VANILLA,
        ["--strike 100", "--strike 100 --cash-dividends 3/12:1 9/12:1 --greeks"],
        takes_curves=True,
        has_implied_vol=True,
    ),
    "american": Product(
        "a call or put, exercised at any time",
        _VANILLA,
        ["--strike 110 --right put"],
        takes_curves=True,
        has_implied_vol=True,
    ),
    "bermudan": Product(
        "a call or put, exercised on given dates",
        [*_VANILLA, _flag("--dates", "DATE", _DATES, count_or_time, **_MANY)],
        ["--strike 110 --right put --dates 4"],
        takes_curves=True,
        has_implied_vol=True,
    ),
    "asian": Product(
        "an option on the average price",
        [
            *_FLOATING,
            _FIXINGS,
            _flag("--first-fixing", "YEARS", "the first of those dates (default: maturity / N)"),
            _flag("--past", "PRICE", "prices already fixed (default: none)", **_MANY),
            _choice("--average", "the kind of average", "arithmetic", "geometric"),
            _EXERCISE,
            _choice("--method", "how a given tree is priced", "auto", "exact", "bracket"),
        ],
        ["--strike 100 --depth 30", "--strike 100 --fixings 12 --json"],
    ),
    "barrier": Product(
        "an option that ends or begins at a barrier",
        [
            *_FIXED,
            _BARRIER,
            _KIND,
            _flag(
                "--rebate", "PRICE", "paid by an out at the hit, by an in at expiry (default: 0)"
            ),
            _FIXINGS,
            _EXERCISE,
        ],
        ["--strike 102 --barrier 97 --kind down-in"],
        takes_curves=True,
    ),
    "double-barrier": Product(
        "an option that ends or begins on leaving a range",
        [*_FIXED, *_RANGE, _choice("--kind", "what a hit does", "out", "in"), _FIXINGS],
        ["--strike 100 --lower 80 --upper 130"],
        takes_curves=True,
    ),
    "lookback": Product(
        "an option on the highest or lowest price",
        [
            *_FLOATING,
            _FIXINGS,
            _flag("--extremum", "PRICE", "the highest or lowest price so far (default: the spot)"),
            _EXERCISE,
        ],
        ["--fixings 52"],
    ),
    "parisian": Product(
        "an option that ends or begins after some time beyond a barrier",
        [
            *_FIXED,
            _BARRIER,
            _KIND,
            _flag("--window", "YEARS", "the time beyond the barrier that makes a hit"),
            _choice("--clock", "whether a return resets that time", "consecutive", "cumulative"),
            _FIXINGS,
        ],
        ["--strike 100 --barrier 90 --kind down-out --window 1/12"],
    ),
    "step": Product(
        "an option that shrinks with the time beyond a barrier",
        [
            *_FIXED,
            _BARRIER,
            _choice("--side", "which way is beyond it", "up", "down", required=True),
            _flag("--knockout-rate", "RATE", "how fast the payoff shrinks, per year", fraction),
            _choice("--decay", "how it shrinks", "exponential", "linear"),
            _FIXINGS,
        ],
        ["--strike 100 --barrier 90 --side down --knockout-rate 5"],
    ),
    "quantile": Product(
        "an option on the price under which a share of the time is spent",
        [*_FIXED, _flag("--alpha", "SHARE", "that share", fraction), _FIXINGS],
        ["--strike 100 --alpha 50%"],
    ),
    "range-accrual": Product(
        "a coupon for the share of time in a range",
        [*_RANGE, _flag("--coupon", "AMOUNT", "paid at expiry for all of the time"), _FIXINGS],
        ["--lower 90 --upper 110 --coupon 8"],
    ),
}


def add_terms(parser: argparse.ArgumentParser, product: Product) -> None:
    """Add the flags of the market, and those of `product`."""
    # Every kind reads a curve, so that the library can refuse it by name.
    read = fraction_or_curve
    curve = ", or a curve UNTIL:VALUE,... as 0.5:4%%,1:5%%" if product.takes_curves else ""
    vol = _flag("--vol", "RATE", "the volatility per year", read)
    flags = [
        _flag("--spot", "PRICE", "the price of the underlying now"),
        _flag("--rate", "RATE", f"the interest rate per year, as 0.05 or 5%%{curve}", read),
        *([] if product.has_implied_vol else [vol]),
        _flag("--maturity", "YEARS", "the time to expiry, as 0.25 or 3/12"),
        _flag("--dividend", "RATE", "the dividend yield per year (default: 0)", read),
        *product.flags,
        _flag("--depth", "N", "the steps of the tree (default: the limit)", natural_number),
        _flag("--tolerance", "PRICE", "the error allowed (default: 1e-5 of the spot)"),
    ]
    if product.has_implied_vol:
        either = parser.add_mutually_exclusive_group(required=True)
        price = _flag("--price", "PRICE", "print the volatility that gives this price")
        for name, options in vol, price:
            options["required"] = False
            either.add_argument(name, **options)
    for name, options in flags:
        parser.add_argument(name, **options)
