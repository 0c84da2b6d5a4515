"""Asian options in the Black-Scholes limit."""

from __future__ import annotations

import math

from ..._native import pricing as native
from ..common import limit
from ..common.contract import Contract
from ..common.unit_price import UnitPrice
from ..vanilla.options import at_expiry
from .average import Average, Steps

# The most steps before the first fixing, on the first tree.
_LONGEST_WAIT, _LONGEST_AMERICAN_WAIT = 4096, 112
# The work goes as the depth squared, and this takes about ten seconds.
_DEEPEST_AMERICAN = 4096
MAX_AMERICAN_FIXINGS = 400


def in_the_limit(
    contract: Contract, average: Average, strike: float | None, early: bool
) -> UnitPrice:
    """Price the option by extrapolating from trees that have the fixings on their steps."""
    early = early and (average.fixings != 1 or average.past_count > 0)
    if early and strike is not None:
        return _american(contract, average, strike)
    if average.is_geometric and strike is not None:
        return _geometric(contract, average, strike)
    continuous = average.fixings is None
    first = average.near(2 * limit.first_depth(contract), _LONGEST_WAIT)

    def price_at(depth: int) -> float:
        steps = first.scaled(depth, continuous)
        tree, fixings = _tree(contract, average, steps), average.native(steps)
        if strike is None:
            option = contract.is_call, fixings, early
            return tree.floating_smooth(option, average.is_geometric, continuous)
        return tree.asian_smooth((contract.is_call, strike), fixings, continuous)

    deepest = limit.DEEPEST // (8 if continuous else 2)
    # Steps of two lengths on one set of levels cannot both match the fourth moment.
    is_even = math.isclose(first.first / first.depth, average.start)
    convergence = limit.SECOND_ORDER if is_even else limit.FIRST_ORDER
    if early:
        convergence = limit.EXERCISE if continuous else limit.EXERCISE_AT_FIXINGS
    # Fixings that crowd the expiry may spread the price by less than a level, and leave a kink.
    is_crowded = first.first == _LONGEST_WAIT
    shared_error = 30 * contract.scale * contract.deviation if is_crowded else 0.0
    return limit.extrapolate(contract, price_at, first.depth, convergence, deepest, shared_error)


def _tree(contract: Contract, average: Average, steps: Steps) -> native.Tree:
    time = average.start * contract.maturity
    return native.Tree.forward_centred(contract.market, steps.depth, steps.first, time)


def _geometric(contract: Contract, average: Average, strike: float) -> UnitPrice:
    """The log of the average is itself a walk, so this is a European option on another tree."""
    start, count = average.start, average.fixings
    # The means, as shares of the maturity, of a fixing's time and of the earlier of two.
    time, overlap = (1 + start) / 2, start + (1 - start) * (1 / 3 - (1 / 6 / count if count else 0))
    to_come = count / (count + average.past_count) if count else 1.0
    log_past = average.past_sum / (count + average.past_count) if count else 0.0
    vol = contract.vol * to_come * math.sqrt(overlap)
    drift = (contract.carry - contract.vol**2 / 2) * to_come * time + vol**2 / 2
    forward = math.exp(log_past + drift * contract.maturity)
    like = contract._replace(
        dividend=contract.rate, vol=vol, tolerance=contract.tolerance / forward
    )
    found = at_expiry(like, min(strike / forward, 1e300))
    return UnitPrice(found.value * forward, found.error * forward, found.depth)


def _american(contract: Contract, average: Average, strike: float) -> UnitPrice:
    if (average.fixings or 0) > MAX_AMERICAN_FIXINGS:
        raise ValueError(
            f"fixings must be at most {MAX_AMERICAN_FIXINGS} for an American Asian without depth,"
            f" not {average.fixings:,}"
        )
    continuous = average.fixings is None
    first = average.near(min(2 * limit.first_depth(contract), 256), _LONGEST_AMERICAN_WAIT)

    def price_at(depth: int) -> float:
        steps = first.scaled(depth, continuous)
        return _tree(contract, average, steps).asian_american_smooth(
            (contract.is_call, strike), average.native(steps), average.is_geometric, continuous
        )

    convergence = limit.EXERCISE if continuous else limit.EXERCISE_AT_FIXINGS
    return limit.extrapolate(contract, price_at, first.depth, convergence, _DEEPEST_AMERICAN)
