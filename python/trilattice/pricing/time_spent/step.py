"""Step options."""

from __future__ import annotations

import math
from typing import Literal

from ..._arguments import choice
from ..common.checks import not_negative
from ..common.contract import Contract, Right
from ..price import Price
from .knock_out import price_knock_out
from .terms import Terms


def step(
    *,
    spot: float,
    strike: float,
    barrier: float,
    side: Literal["up", "down"],
    knockout_rate: float,
    rate: float,
    vol: float,
    maturity: float,
    right: Right = "call",
    dividend: float = 0,
    decay: Literal["exponential", "linear"] = "exponential",
    fixings: int | None = None,
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price an option whose payoff shrinks with the time that the price spends beyond `barrier`.

    After τ years there, it is scaled by `exp(-knockout_rate * τ)`, or with a "linear" `decay` by
    `max(1 - knockout_rate * τ, 0)`. With `fixings`, each of that many dates stands for
    `maturity / fixings` years. `help(trilattice.pricing)` describes the other keywords.

    >>> terms = dict(spot=100, strike=100, rate=0.05, vol=0.6, maturity=0.5, barrier=95)
    >>> round(step(**terms, side="down", knockout_rate=25, decay="linear").value, 3)
    9.795
    """
    contract = Contract.checked(spot, rate, dividend, vol, maturity, right, depth, tolerance)
    rule = choice("decay", decay, ("exponential", "linear"))
    knockout_rate = not_negative("knockout_rate", knockout_rate)
    window = 1 / knockout_rate if knockout_rate else math.inf
    terms = Terms.checked(contract, strike, barrier, side, fixings, rule, window)
    return contract.quote(price_knock_out(contract, terms))
