"""Which prices an Asian option averages, and where they fall on a tree."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any, NamedTuple

from ..common.checks import checked_fixings, listed, not_negative, positive
from ..common.contract import MAX_DEPTH, Contract

# A date this close to a step, as a share of the maturity, is on it.
_ON_STEP = 1e-11


class Steps(NamedTuple):
    """The fixings of a tree: after `first` steps, and then after `every` more."""

    depth: int
    first: int
    every: int

    @property
    def fixings(self) -> int:
        """How many there are."""
        return (self.depth - self.first) // self.every + 1

    def scaled(self, depth: int, continuous: bool) -> Steps:
        """Return the same dates on a tree whose `depth` is a multiple of this one's."""
        factor = depth // self.depth
        return Steps(depth, self.first * factor, 1 if continuous else self.every * factor)


class Average(NamedTuple):
    """Checked arguments. With `fixings=None` every step counts, or in the limit every instant."""

    is_geometric: bool
    fixings: int | None
    #: The time of the first fixing, as a share of the maturity.
    start: float
    past_count: int
    #: The sum of the past prices, or of their logarithms if the average is geometric.
    past_sum: float

    @classmethod
    def checked(
        cls, contract: Contract, is_geometric: bool, fixings: Any, first_fixing: Any, past: Any
    ) -> Average:
        """Return the average, or raise TypeError or ValueError with the argument's name."""
        count = checked_fixings(fixings)
        start = 1 / count if count else 0.0
        if first_fixing is not None:
            start = _checked_start(not_negative("first_fixing", first_fixing), contract, count)
        prices = _checked_past(past, contract)
        if prices and count is None and contract.depth is None:
            raise ValueError("past needs fixings: a continuous average gives a price no weight")
        total = math.fsum(map(math.log, prices) if is_geometric else prices)
        return cls(is_geometric, count, start, len(prices), total)

    @property
    def past_mean(self) -> float:
        """The average of the past prices, or the spot if there are none."""
        if not self.past_count:
            return 1.0
        mean = self.past_sum / self.past_count
        return math.exp(mean) if self.is_geometric else mean

    def native(self, steps: Steps) -> tuple[int, int, int, float]:
        """Return the fixings as the bindings take them."""
        return steps.first, steps.every, self.past_count, self.past_sum

    def on_tree(self, depth: int) -> Steps:
        """Return the steps that the fixings fall on, or raise ValueError if they miss."""
        intervals = (self.fixings or 1) - 1
        start = Fraction(self.start).limit_denominator(MAX_DEPTH)
        interval = (1 - start) / intervals if intervals else Fraction(1)
        unit = math.lcm(start.denominator, interval.denominator)
        if abs(start - self.start) > _ON_STEP or not interval or unit > MAX_DEPTH:
            raise ValueError(
                "first_fixing puts the fixings between the steps of every tree: leave depth out"
            )
        if depth % unit:
            raise ValueError(
                f"depth must be a multiple of {unit}, so that the fixings fall on steps,"
                f" not {depth}"
            )
        return Steps(depth, int(start * depth), int(interval * depth) if self.fixings else 1)

    def near(self, depth: int, longest_wait: int) -> Steps:
        """Return a tree with `depth` steps or more among the fixings, and steps about as long
        before them, if `longest_wait` of those are enough."""
        if self.fixings == 1:
            return Steps(depth, depth, depth)
        intervals = self.fixings - 1 if self.fixings else depth
        every = math.ceil(depth / intervals)
        wait = self.start / (1 - self.start) * every * intervals
        first = min(math.ceil(wait * (1 - _ON_STEP)), longest_wait)
        return Steps(first + every * intervals, first, every)


def _checked_start(time: float, contract: Contract, fixings: int | None) -> float:
    maturity = contract.maturity
    if time > maturity * (1 + _ON_STEP):
        raise ValueError(f"first_fixing must be at most maturity ({maturity:g}), not {time:g}")
    if not maturity:
        return 1.0 if fixings == 1 else 0.0
    at_expiry = time > maturity * (1 - _ON_STEP)
    if fixings == 1 and not at_expiry:
        raise ValueError("first_fixing must be maturity if it is the only fixing")
    if fixings != 1 and at_expiry:
        raise ValueError("first_fixing must be before maturity, unless it is the only fixing")
    return 1.0 if at_expiry else time / maturity


def _checked_past(past: Any, contract: Contract) -> list[float]:
    prices = listed("past", past, "prices")
    amounts = (contract.amount("past", positive("past", price)) for price in prices)
    return [max(amount, math.ulp(0.0)) for amount in amounts]
