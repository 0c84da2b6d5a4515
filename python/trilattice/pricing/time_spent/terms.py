"""What Parisian and step options share: a payoff, scaled by the time spent beyond a barrier."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ..._arguments import choice
from ..._native import pricing as native
from ..._native import time_spent as kernels
from ..common.checks import checked_fixings, positive
from ..common.contract import Contract
from .dates import log_price, whole_dates


class Terms(NamedTuple):
    """Checked arguments, with amounts in units of the spot."""

    strike: float
    barrier: float
    is_up: bool
    fixings: int | None
    #: A Parisian's clock, or a step option's decay.
    rule: str
    #: In years. That of a step option is 1 / its knock-out rate.
    window: float

    @classmethod
    def checked(
        cls,
        contract: Contract,
        strike: Any,
        barrier: Any,
        side: Any,
        fixings: Any,
        rule: str,
        window: float,
    ) -> Terms:
        """Return the terms, or raise TypeError or ValueError with the argument's name."""
        return cls(
            contract.amount("strike", strike),
            max(contract.amount("barrier", positive("barrier", barrier)), 1e-300),
            choice("side", side, ("up", "down")) == "up",
            checked_fixings(fixings, contract.depth),
            rule,
            window,
        )

    @property
    def is_parisian(self) -> bool:
        """Whether the payoff is whole until the window has passed, and then nothing."""
        return self.rule in ("consecutive", "cumulative")

    @property
    def sign(self) -> int:
        """1 if higher prices are beyond the barrier, and -1 if lower ones are."""
        return 1 if self.is_up else -1

    @property
    def distance(self) -> float:
        """How far the log price must move to the barrier: negative if it is beyond it."""
        return self.sign * log_price(self.barrier)

    def scale(self, years: float) -> float:
        """Return what is left of a payoff of 1, after one spell of `years` beyond the barrier."""
        if self.is_parisian:
            return float(not years or years < self.window * (1 - 1e-12))
        decayed = years / self.window
        return max(1 - decayed, 0.0) if self.rule == "linear" else math.exp(-decayed)

    def on(self, contract: Contract, tree: native.Tree, depth: int, dates: float) -> list[float]:
        """Price the option on a tree, with a window of that many `dates`, from its first steps."""
        if self.is_parisian:
            dates = whole_dates(dates)
        payoff, barrier = (contract.is_call, self.strike), (self.is_up, self.barrier)
        every = self.fixings and depth // self.fixings
        return kernels.knock_out(tree, payoff, barrier, every, self.rule, dates)

    def work(self, depth: int, share: float) -> float:
        """Estimate the values that a tree updates, if the window is that `share` of its dates."""
        share = min(share, 1.0)
        if self.rule == "exponential":
            share = 0.0
        # Clock values are left out until they can be reached, and a Parisian's also once they
        # can no longer reach the window.
        clocks = (self.fixings or depth) * share * (1 - (share if self.is_parisian else share / 2))
        return depth * 6 * math.sqrt(depth) * (clocks + 2)
