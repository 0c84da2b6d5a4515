"""Asian options on a given tree: the choice of a method, and its limits."""

from __future__ import annotations

import math

from ..._memory import require_memory
from ..common.contract import Contract
from ..common.unit_price import UnitPrice
from .average import Average, Steps

MAX_EXACT_DEPTH = 50
MAX_AMERICAN_DEPTH = 1_000
MAX_GEOMETRIC_AMERICAN_DEPTH = 500
MAX_GEOMETRIC_DEPTH = MAX_FLOATING_DEPTH = 5_000
# The most states of a floating strike on a geometric average, over all dates: about ten seconds.
_MOST_GEOMETRIC_SUMS = 1e9
# With fixings further apart than a step: the most sums in a half, and the most steps.
_MAX_SUMS, _MAX_SPARSE_DEPTH = 2**25, 1_000
# Joining halves this short takes a few milliseconds, so exactness is all but free.
_FEW_SUMS = 2**18


def on_tree(
    contract: Contract,
    average: Average,
    strike: float | None,
    early: bool,
    method: str,
    steps: Steps,
) -> UnitPrice:
    """Price the option on the standard tree, or raise ValueError if `method` cannot."""
    if strike is None:
        return _floating(contract, average, early, method, steps)
    depth = steps.depth
    tree, terms = contract.tree(depth), ((contract.is_call, strike), average.native(steps))
    if average.is_geometric:
        # The work goes as depth^1.5 × fixings.
        deepest = MAX_GEOMETRIC_DEPTH * (MAX_GEOMETRIC_DEPTH / max(steps.fixings - 1, 1)) ** (2 / 3)
        if early:
            _check_depth(depth, MAX_GEOMETRIC_AMERICAN_DEPTH, "a geometric American Asian")
        elif depth > deepest:
            most = int(deepest) if average.fixings else MAX_GEOMETRIC_DEPTH
            _check_depth(depth, most, "this geometric Asian")
        return UnitPrice(tree.asian_geometric(*terms, early), depth=depth)

    if early:
        if method == "exact":
            raise ValueError("method must be 'auto' or 'bracket' for an arithmetic American Asian")
        _check_depth(depth, MAX_AMERICAN_DEPTH, "an arithmetic American Asian")
    elif method == "exact" or (method == "auto" and _joining_is_cheaper(contract, steps)):
        if not _can_join(steps):
            raise ValueError(
                f"depth {depth:,} is too great for method 'exact', which reaches"
                f" {MAX_EXACT_DEPTH} with a fixing at every step: 'bracket' has sure bounds"
            )
        require_memory(72 * int(min(_sums_in_half(steps), 2**26)), "method 'exact'")
        return UnitPrice(tree.asian_exact(*terms), depth=depth)

    width = _width(contract, depth, strike)
    return UnitPrice.between(*tree.asian_bounds(*terms, early, width), depth)


def _floating(
    contract: Contract, average: Average, early: bool, method: str, steps: Steps
) -> UnitPrice:
    """Price a floating strike that has past prices or early exercise."""
    depth, product = steps.depth, "a floating strike with past prices or American exercise"
    tree, option = contract.tree(depth), (contract.is_call, average.native(steps), early)
    _check_depth(depth, MAX_FLOATING_DEPTH, product)
    if average.is_geometric:
        if 6 * depth**1.5 * (average.past_count + steps.fixings) > _MOST_GEOMETRIC_SUMS:
            raise ValueError(
                f"depth {depth:,} is too great for {product} on a geometric average of so many"
                " prices: leave depth out"
            )
        return UnitPrice(tree.floating_geometric(option), depth=depth)
    if method == "exact":
        raise ValueError(f"method must be 'auto' or 'bracket' for {product}")
    width = _width(contract, depth, average.past_mean)
    return UnitPrice.between(*tree.floating_bounds(option, width), depth)


def _width(contract: Contract, depth: int, strike: float) -> float:
    """Return how far apart bounds may be, before rounding widens them."""
    rounding = contract.rounding(depth, 2 * contract.cancellation_bound(strike))
    return max(contract.tolerance - 2 * rounding, rounding)


def _check_depth(depth: int, most: int, product: str) -> None:
    if depth > most:
        raise ValueError(f"depth must be at most {most:,} for {product}, not {depth:,}")


def _sums_in_half(steps: Steps) -> float:
    """Estimate, from above, the different sums in each half of the tree."""
    # Every fixing multiplies them by the moves since the last; the classes of a profile only
    # double with each step.
    growth = 2 if steps.every == 1 else min(2 * steps.every + 1, 2.1**steps.every)
    log = math.log(2 * steps.first + 1) + (steps.fixings - 1) * math.log(growth)
    return 8 * math.exp(min(log / 2, 100))


def _can_join(steps: Steps) -> bool:
    if steps.depth <= MAX_EXACT_DEPTH:
        return True
    return steps.depth <= _MAX_SPARSE_DEPTH and _sums_in_half(steps) <= _MAX_SUMS


def _joining_is_cheaper(contract: Contract, steps: Steps) -> bool:
    merged = _sums_in_half(steps) * max(1, steps.every / 4)
    points = steps.depth * math.sqrt(steps.fixings * contract.deviation / contract.tolerance)
    return _can_join(steps) and merged <= max(1.01 * _FEW_SUMS, points / 10)
