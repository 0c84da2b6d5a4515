"""The public functions for barriers."""

from __future__ import annotations

import math
from typing import Literal

from ..._arguments import choice, shown
from ..common.checks import checked_fixings, is_american, not_negative, positive
from ..common.contract import Contract, Exercise, Right
from ..curve import Curve
from ..price import Price
from .options import BarrierOption

KINDS = ("up-out", "up-in", "down-out", "down-in")


def barrier(
    *,
    spot: float,
    strike: float,
    barrier: float,
    kind: Literal["up-out", "up-in", "down-out", "down-in"],
    rate: float | Curve,
    vol: float | Curve,
    maturity: float,
    right: Right = "call",
    dividend: float | Curve = 0,
    rebate: float = 0,
    fixings: int | None = None,
    exercise: Exercise = "european",
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price an option that ends ("out") or begins ("in") at or past `barrier`.

    An "out" pays `rebate` at the hit, and an "in" pays it at expiry if there was none. With
    `fixings`, the barrier counts only on that many dates, from `maturity / fixings` to expiry.
    The holder of an American "out" may exercise just before a hit, and of an "in" from then on.
    `help(trilattice.pricing)` describes the other keywords.

    >>> market = dict(spot=100, rate=0.05, vol=0.2, maturity=1)
    >>> round(barrier(**market, strike=102, barrier=97, kind="down-in").value, 4)
    5.9549
    """
    market = spot, rate, dividend, vol, maturity
    contract = Contract.checked(*market, right, depth, tolerance, takes_curves=True)
    side, _, effect = choice("kind", kind, KINDS).partition("-")
    level = _level(contract, "barrier", barrier)
    option = BarrierOption(
        contract,
        contract.amount("strike", strike),
        (0.0, level) if side == "up" else (level, math.inf),
        checked_fixings(fixings, contract.depth),
        is_out=effect == "out",
        rebate=contract.amount("rebate", rebate),
        is_american=is_american(exercise),
    )
    least = 0.0
    if option.is_exercisable:
        least = contract.payoff(contract.spot, not_negative("strike", strike))
    return contract.quote(option.price(), option.cancelled, least)


def double_barrier(
    *,
    spot: float,
    strike: float,
    lower: float,
    upper: float,
    rate: float | Curve,
    vol: float | Curve,
    maturity: float,
    kind: Literal["out", "in"] = "out",
    right: Right = "call",
    dividend: float | Curve = 0,
    fixings: int | None = None,
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price a European option that ends ("out") or begins ("in") at or past either barrier.

    `fixings` are as in `barrier`, and `help(trilattice.pricing)` describes the other keywords.

    >>> market = dict(spot=100, rate=0.1, vol=0.25, maturity=0.25)
    >>> round(double_barrier(**market, strike=100, lower=80, upper=120).value, 4)
    2.6387
    """
    market = spot, rate, dividend, vol, maturity
    contract = Contract.checked(*market, right, depth, tolerance, takes_curves=True)
    corridor = _level(contract, "lower", lower), _level(contract, "upper", upper)
    if corridor[0] >= corridor[1]:
        raise ValueError(
            f"lower must be under upper, but they are {shown(lower)} and {shown(upper)}"
        )
    option = BarrierOption(
        contract,
        contract.amount("strike", strike),
        corridor,
        checked_fixings(fixings, contract.depth),
        is_out=choice("kind", kind, ("out", "in")) == "out",
    )
    return contract.quote(option.price(), option.cancelled)


def _level(contract: Contract, name: str, price: float) -> float:
    return max(contract.amount(name, positive(name, price)), 1e-300)
