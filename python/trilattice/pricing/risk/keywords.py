"""What must be known of a product's keywords to price it again and again."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Collection, Iterator
from functools import cache
from typing import Any, TypeAlias

from ..._arguments import real, shown
from ..common.checks import checked_fixings, listed
from ..common.contract import Contract
from ..price import Price

Function: TypeAlias = Callable[..., Price]
Keywords: TypeAlias = dict[str, Any]

VANILLA = ("european", "american", "bermudan")
WITH_LIMIT = (
    *VANILLA,
    *("asian", "barrier", "double_barrier", "lookback"),
    *("parisian", "quantile", "range_accrual", "step"),
)

# A share of a smaller gap between rates would be a bump that rounding swamps.
_LEAST_GAP = 1e-6


def product(function: Any, keywords: Keywords, names: Collection[str]) -> tuple[Function, Keywords]:
    """Return the pricing function, which must be one of `names`, and keywords to use many times."""
    from ... import pricing

    name = function if isinstance(function, str) else getattr(function, "__name__", None)
    known = getattr(pricing, name, None) if isinstance(name, str) and name in names else None
    if known is None or not (isinstance(function, str) or function is known):
        error = ValueError if callable(function) or isinstance(function, str) else TypeError
        given = name if isinstance(name, str) else shown(function)
        raise error(f"function must be one of pricing's {', '.join(names)}, not {given}")
    for key in _required(known) - keywords.keys() - {"vol"}:
        raise TypeError(f"{key} is missing: {name} needs it")
    # An iterator would be used up by the first price.
    lists = {
        key: listed(key, it, "items") for key, it in keywords.items() if isinstance(it, Iterator)
    }
    return known, keywords | lists


@cache
def _required(function: Function) -> set[str]:
    parameters = inspect.signature(function).parameters.values()
    return {it.name for it in parameters if it.default is it.empty}


def market_of(keywords: Keywords) -> Contract:
    """Return the checked market of `keywords`."""
    spot, rate, vol, maturity = (keywords[key] for key in ("spot", "rate", "vol", "maturity"))
    market = spot, rate, keywords.get("dividend", 0), vol, maturity
    return Contract.checked(*market, "call", keywords.get("depth"), None, takes_curves=True)


def frozen_past(name: str, keywords: Keywords) -> Keywords:
    """Return the same option, with the spot written out wherever it is a price already fixed."""
    if name == "lookback" and keywords.get("extremum") is None:
        return keywords | {"extremum": keywords["spot"]}
    first = keywords.get("first_fixing")
    if name == "asian" and first is not None and real("first_fixing", first) == 0:
        count = checked_fixings(keywords.get("fixings")) or 0
        if count > 1:
            past = [*listed("past", keywords.get("past", ()), "prices"), keywords["spot"]]
            return keywords | {"past": past, "fixings": count - 1, "first_fixing": None}
    return keywords


def is_exercised(name: str, keywords: Keywords, spot: float, price: float) -> bool:
    """Return whether a call or a put with this `price` at `spot` is best exercised at once."""
    if name != "american" and (name, keywords.get("exercise")) != ("barrier", "american"):
        return False
    sign = 1 if keywords.get("right", "call") == "call" else -1
    paid = sign * (spot - float(keywords["strike"]))
    is_rebate = math.isclose(price, keywords.get("rebate", 0))
    return paid > 0 and abs(price - paid) < 1e-13 * spot and not is_rebate


def is_extreme_quantile(name: str, keywords: Keywords) -> bool:
    """Return whether the option is on the lowest or the highest price, the spot included."""
    return name == "quantile" and keywords["alpha"] in (0, 1) and keywords.get("fixings") is None


def rate_bump(name: str, keywords: Keywords, contract: Contract, step: float) -> tuple[int, float]:
    """Return the only side, -1 or 1, to which the rate may be bumped, or else 0; and how far.

    Early exercise may start to pay at a rate of 0, or of a negative dividend yield, and the price
    is not smooth across that.
    """
    is_early = name in ("american", "bermudan") or keywords.get("exercise") == "american"
    if not is_early or name == "asian":
        return 0, step
    is_fixed_lookback = name == "lookback" and keywords.get("strike") is not None
    nearest = min(
        abs(period.rate - (0 if is_fixed_lookback else min(0, period.dividend)))
        for period in contract.periods
    )
    if nearest >= _LEAST_GAP:
        return 0, min(step, nearest / 8)
    # Stay on the side where waiting costs no interest.
    pays_strike = keywords.get("right", "call") == "call"
    return 1 if pays_strike and not is_fixed_lookback else -1, step


def spot_bump(name: str, keywords: Keywords, spot: float, step: float) -> tuple[int, float]:
    """Return the only side, -1 or 1, to which the spot may be bumped, or else 0; and how far.

    The price is not smooth across a level that is always watched.
    """
    if keywords.get("fixings") is not None:
        return 0, step
    is_up = "up" in keywords.get("kind", "") + keywords.get("side", "")
    is_call = keywords.get("right", "call") == "call"
    # Whether a spot that is on the level belongs with those over it.
    belongs_over = {
        "barrier": is_up,
        "extremum": is_call == (keywords.get("strike") is None),
        "lower": name == "range_accrual",
        "upper": name != "range_accrual",
    }
    room = {-1: 4 * step, 1: 4 * step}
    for key in belongs_over.keys() & keywords.keys():
        if keywords[key] is not None and abs(float(keywords[key]) - spot) < 8 * step:
            distance = real(key, keywords[key]) - spot
            side = 1 if distance > 0 or (distance == 0 and not belongs_over[key]) else -1
            room[side] = min(room[side], abs(distance))
    if min(room.values()) > step:
        return 0, step
    side = max(room, key=room.__getitem__)
    return side, room[side] / 4
