"""Parisian and step options: the choice of a method."""

from __future__ import annotations

import math
from functools import partial

from ..._native import pricing as native
from ..common import limit
from ..common.contract import Contract
from ..common.unit_price import UnitPrice
from ..vanilla.options import at_expiry
from .dates import TOUCH, observed, share_at_least
from .interpolation import SHORTEST, from_longer_times, lagrange_weights
from .terms import Terms

# The most values that a tree may update, which takes some tens of seconds.
_MOST_WORK = 4e10
# The same for a tree that only refines an estimate.
_MOST_EXTRA_WORK = 6e9
# The same for a tree that only sharpens a Greek.
_LITTLE_WORK = 4e8
# The fewest steps of the first tree in the window, and in the rest of a Parisian's maturity.
_LEAST_STEPS = 4
# The same for a spot beyond the barrier, where the price changes within a few levels.
_LEAST_STEPS_BEYOND = 8
# The price stays within this many deviations of its forward, but for a chance of 1e-15.
_MARGIN = 8
# A clock's error is a series in 1 / depth. With three powers gone, changes fall by 16.
_CLOCK = limit.Convergence((1, 2, 3), (2, 1 / 8))
# Fixings cut smooth values, and the core corrects the cut, so no first-order term is left.
_AT_FIXINGS = limit.Convergence((2, 3, 4), (4, 1 / 2))


def price_knock_out(contract: Contract, terms: Terms) -> UnitPrice:
    """Price the option, or raise ValueError if its clock has too many values for any tree."""
    if terms.window > contract.maturity and (terms.is_parisian or terms.window == math.inf):
        return at_expiry(contract, terms.strike)
    if contract.depth and not contract.is_deterministic:
        return _on_given_tree(contract, terms, contract.depth)
    least, most = _scales_along_forward(contract, terms)
    first = limit.first_level_depth(contract, None)
    if first and not contract.repeat_choice("scale is sure", least == most):
        method = _on_fixings if terms.fixings else _continuous
        if found := method(contract, terms, first):
            return found
    whole = at_expiry(contract, terms.strike)
    lower, upper = least * (whole.value - whole.error), most * (whole.value + whole.error)
    return UnitPrice.between(lower, upper, whole.depth)


def _scales_along_forward(contract: Contract, terms: Terms) -> list[float]:
    """Bound what is left of the payoff, on all paths that stay near the forward."""
    margin = contract.deviation * (_MARGIN + contract.deviation / 2)
    move, dates = terms.sign * contract.carry * contract.maturity, observed(contract, terms.fixings)
    scales = []
    for level in terms.distance - margin, terms.distance + margin:
        share = share_at_least(level, move, dates)
        if terms.window:
            scales.append(terms.scale(share * contract.maturity))
        else:
            scales.append(float(not share if dates else max(move, 0) < level - TOUCH))
    return scales


def _on_given_tree(contract: Contract, terms: Terms, depth: int) -> UnitPrice:
    share = terms.window / contract.maturity
    if terms.work(depth, share) > _MOST_WORK:
        raise ValueError(
            f"depth {depth:,} is too great for a clock that counts so many dates:"
            " give a smaller depth or fewer fixings, or leave depth out"
        )
    dates = share * (terms.fixings or depth + 1)
    return UnitPrice(terms.on(contract, contract.tree(depth), depth, dates)[0], depth=depth)


def _on_fixings(contract: Contract, terms: Terms, least_depth: int) -> UnitPrice | None:
    """Return the limit, or None if the drift calls for trees that are too deep."""
    fixings, share = terms.fixings or 1, terms.window / contract.maturity
    if terms.work(fixings * 2 * limit.SPAN, share) > _MOST_WORK:
        raise ValueError(
            f"fixings {fixings:,} are too many for a clock that counts so many of them:"
            " leave fixings out to watch the price continuously"
        )

    def price_at(depth: int) -> float:
        tree = native.Tree.level(contract.market, depth)
        return terms.on(contract, tree, depth, share * fixings)[0]

    # Two steps between fixings are enough for a price, but gamma needs closer levels.
    between = 16 if contract.choices else 2
    while between > 2 and terms.work(fixings * between * limit.SPAN, share) > _LITTLE_WORK:
        between //= 2
    first = fixings * max(between, math.ceil(least_depth / fixings))
    deepest = _deepest(terms, first, share)
    return limit.extrapolate(contract, price_at, first, _AT_FIXINGS, deepest) if deepest else None


def _continuous(contract: Contract, terms: Terms, least_depth: int) -> UnitPrice | None:
    """Return the limit, or None if the drift calls for trees that are too deep."""
    share = terms.window / contract.maturity
    if share == 0:
        return _never_beyond(contract, terms, least_depth)
    if share == 1 and terms.is_parisian:
        whole = at_expiry(contract._replace(tolerance=contract.tolerance / 16), terms.strike)
        tight = contract._replace(tolerance=contract.tolerance * 7 / 8)
        hit = _never_beyond(tight, terms._replace(is_up=not terms.is_up), least_depth)
        return UnitPrice(whole.value - hit.value, whole.error + hit.error, hit.depth)
    if share < SHORTEST or (terms.is_parisian and 1 - share < SHORTEST):
        return from_longer_times(contract, terms, partial(_continuous, least_depth=least_depth))
    return _by_window_steps(contract, terms, least_depth, share)


def _never_beyond(contract: Contract, terms: Terms, least_depth: int) -> UnitPrice:
    """Price the plain knock-out option."""

    def price_at(depth: int) -> float:
        corridor = (0.0, terms.barrier) if terms.is_up else (terms.barrier, math.inf)
        tree = native.PiecewiseTree.level([(contract.market, depth)], None)
        return tree.barrier((contract.is_call, terms.strike), corridor, None, 0.0, (True, False))

    return limit.extrapolate(contract, price_at, least_depth, limit.FIRST_ORDER)


def _by_window_steps(
    contract: Contract, terms: Terms, least_depth: int, share: float
) -> UnitPrice | None:
    """Extrapolate from trees on which the window is a whole number of steps.

    The maturity then falls between steps. The market does not change with time, so one pass gives
    the prices for several maturities around it, and the price is read between those.
    """
    shortest = min(share, 1 - share) if terms.is_parisian else min(share, 1.0)
    least_steps = contract.repeat_choice("window steps", _first_steps(contract, terms, shortest))
    first = max(least_depth, math.ceil(least_steps / shortest))
    if terms.rule == "exponential" or share >= 1:
        # No count of steps ends the option, so any will do.
        def price_at(depth: int) -> float:
            tree = native.Tree.level(contract.market, depth)
            return terms.on(contract, tree, depth, share * (depth + 1))[0]
    else:
        first_steps = math.ceil(first * share * (1 - 1e-12))
        first = round(first_steps / share)

        def price_at(depth: int) -> float:
            steps = first_steps * (depth // first)
            expiry = steps / share
            # The price is not smooth in the maturity where that passes the window.
            least = max(math.floor(expiry) - 2, steps)
            depths = range(least + 5, least - 1, -1)
            market = (*contract.market[:3], depths[0] * terms.window / steps)
            prices = terms.on(contract, native.Tree.level(market, depths[0]), depths[0], steps)
            return math.fsum(map(float.__mul__, lagrange_weights(depths, expiry), prices))

    deepest = _deepest(terms, first, share)
    if not deepest:
        return None
    return limit.extrapolate(contract, price_at, first, _CLOCK, deepest)


def _first_steps(contract: Contract, terms: Terms, shortest: float) -> int:
    """Return the steps of the first tree in that share of the maturity."""
    steps = _LEAST_STEPS if terms.distance > 0 else _LEAST_STEPS_BEYOND
    # By the barrier the spot is read from one side, and gamma needs closer levels than the price.
    if contract.choices and terms.distance < contract.deviation * math.sqrt(shortest):
        share = terms.window / contract.maturity
        for _ in range(3):
            if terms.work(round(2 * steps / shortest) * limit.SPAN, share) <= _LITTLE_WORK:
                steps *= 2
    return steps


def _deepest(terms: Terms, first: int, share: float) -> int:
    """Return the deepest tree that an extrapolation can afford, or 0 if it cannot afford enough."""
    depth = first * limit.SPAN
    if terms.work(depth, share) > _MOST_WORK:
        return 0
    while terms.work(2 * depth, share) <= _MOST_EXTRA_WORK:
        depth *= 2
    return depth
