"""Parisian options."""

from __future__ import annotations

from typing import Literal

from ..._arguments import choice
from ..barriers.functions import KINDS
from ..common.checks import not_negative
from ..common.contract import Contract, Right
from ..common.unit_price import UnitPrice
from ..price import Price
from ..vanilla.options import at_expiry
from .knock_out import price_knock_out
from .terms import Terms


def parisian(
    *,
    spot: float,
    strike: float,
    barrier: float,
    kind: Literal["up-out", "up-in", "down-out", "down-in"],
    window: float,
    rate: float,
    vol: float,
    maturity: float,
    right: Right = "call",
    dividend: float = 0,
    clock: Literal["consecutive", "cumulative"] = "consecutive",
    fixings: int | None = None,
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price an option that ends ("out") or begins ("in") after `window` years beyond `barrier`.

    A "consecutive" clock goes back to 0 whenever the price does not stay beyond the barrier, and a
    "cumulative" one adds up all the time there. With `fixings`, each of that many dates stands for
    `maturity / fixings` years. `help(trilattice.pricing)` describes the other keywords.

    >>> terms = dict(spot=100, strike=100, rate=0.025, vol=0.2, maturity=1, barrier=90)
    >>> round(parisian(**terms, kind="down-out", window=0.1).value, 3)
    8.897
    >>> round(parisian(**terms, kind="down-out", window=0.1, clock="cumulative").value, 3)
    8.685
    """
    contract = Contract.checked(spot, rate, dividend, vol, maturity, right, depth, tolerance)
    side, _, effect = choice("kind", kind, KINDS).partition("-")
    rule = choice("clock", clock, ("consecutive", "cumulative"))
    window = not_negative("window", window)
    terms = Terms.checked(contract, strike, barrier, side, fixings, rule, window)
    if effect == "out":
        return contract.quote(price_knock_out(contract, terms))
    if window > contract.maturity:
        return contract.quote(UnitPrice(0.0))

    whole = at_expiry(contract._replace(tolerance=contract.tolerance / 16), terms.strike)
    out = price_knock_out(contract._replace(tolerance=contract.tolerance * 7 / 8), terms)
    rest = UnitPrice(whole.value - out.value, whole.error + out.error, max(whole.depth, out.depth))
    return contract.quote(rest, 2 * whole.value)
