"""Which method prices a call or a put."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..._native import pricing as native
from ..common import limit, schedule
from ..common.contract import Contract
from ..common.deterministic import deterministic
from ..common.unit_price import UnitPrice
from . import exercise
from .deterministic import along_forward

#: Doubling the nodes of an exercise boundary makes the changes fall by 30 or more.
_BOUNDARY = limit.Convergence((), (2, 1 / 8))
_MOST_NODES = 128
# Past this drift depth, the boundary moves within a time too short for those nodes.
_STRONG_DRIFT = 1000
# The most cells of a given tree that no longer recombines: about ten seconds.
_MOST_CELLS = 1e10
# What starting a tree costs, in cells.
_TREE_CELLS = 5000


def at_expiry(contract: Contract, strike: float) -> UnitPrice:
    """Price the European option."""
    return Vanilla(contract, strike, [], {}).price()


class Vanilla(NamedTuple):
    """Checked terms."""

    contract: Contract
    strike: float
    #: The times of exercise, which ascend to expiry: none if European, and None if American.
    dates: list[float] | None
    #: The amount at each time, which ascend.
    dividends: dict[float, float]

    def price(self) -> UnitPrice:
        """Return the price on the contract's tree, or in the limit."""
        contract, strike, dates, dividends = self
        if contract.is_deterministic:
            times = [0.0, contract.maturity] if dates is None else dates
            value = along_forward(contract, strike, times, dividends, between=dates is None)
            return deterministic(contract, value)
        if contract.depth:
            return self._on_tree(contract.depth)
        if dates is None:
            return self._american()
        if not dates and not dividends:
            # Only the law at expiry matters, and the mean market has it.
            return limit.extrapolate(
                contract,
                lambda depth: native.Tree.forward_centred(contract.market, depth).european(
                    self._payoff
                ),
                limit.first_depth(contract),
                limit.SECOND_ORDER,
            )
        plan = schedule.Schedule.through(contract, self._times, 2 * limit.first_depth(contract))
        # The start is left to `max`, as the spot may be on the kink.
        now = contract.payoff(1, strike) if dates and plan.dates[0] == 0 else -math.inf
        found = self._in_the_limit(plan, plan.convergence, limit.DEEPEST, plan.shared_error)
        return found._replace(value=max(found.value, now))

    @property
    def _payoff(self) -> tuple[bool, float]:
        return self.contract.is_call, self.strike

    @property
    def _times(self) -> list[float]:
        return [*(self.dates or ()), *self.dividends]

    def _on(self, tree: native.PiecewiseTree, steps: list[int]) -> float:
        """Price on a tree that has taken so many `steps` by each of `_times`."""
        count = len(self.dates or ())
        dates = [date for date in steps[:count] if date or self.contract.depth]
        dividends = list(zip(steps[count:], self.dividends.values(), strict=True))
        return tree.vanilla(self._payoff, None if self.dates is None else dates, dividends)

    def _on_tree(self, depth: int) -> UnitPrice:
        steps = schedule.on_steps(self.contract, depth, "dates", self._times)
        trees, last = 1.0, 0
        for date in steps[len(self.dates or ()) :]:
            if date < depth:
                trees, last = trees * (2 * (date - last) + 1), date
        left = depth - last
        if (
            trees > 1
            and trees * (_TREE_CELLS + left * min(left + 200, 12 * left**0.5 + 200)) > _MOST_CELLS
        ):
            raise ValueError(
                f"depth {depth:,} is too great for these cash_dividends, as each node at a"
                " dividend starts a tree of its own: lower depth, or leave it out"
            )
        return UnitPrice(self._on(schedule.standard(self.contract, depth), steps), depth=depth)

    def _in_the_limit(
        self,
        plan: schedule.Schedule,
        convergence: limit.Convergence,
        deepest: int,
        shared_error: float,
    ) -> UnitPrice:
        contract = self.contract
        origin = schedule.origin(contract)

        def price_at(depth: int) -> float:
            tree = native.PiecewiseTree.forward_centred(plan.periods_at(depth), origin)
            return self._on(tree, plan.dates_at(depth))

        return limit.extrapolate(contract, price_at, plan.depth, convergence, deepest, shared_error)

    def _american(self) -> UnitPrice:
        contract, strike, _, dividends = self
        if not exercise.can_pay(contract):
            # But a call may gain by coming just before a cash dividend.
            dates = [*dividends, contract.maturity] if dividends and contract.is_call else []
            return self._replace(dates=dates).price()
        earned = contract.dividend if contract.is_call else contract.rate
        is_plain = not dividends and not contract.curves
        if is_plain and earned > 0 and limit.drift_depth(contract) < _STRONG_DRIFT:
            return limit.extrapolate(
                contract,
                lambda nodes: native.american_by_boundary(contract.market, self._payoff, nodes),
                2,
                _BOUNDARY,
                _MOST_NODES,
            )._replace(depth=0)

        first, unresolved = exercise.first_depth(contract)
        if contract.choices and dividends and contract.is_call:
            # Exercise just before a dividend leaves an error that oscillates with vol.
            first = max(first, min(8 * first, 1024))
        plan = schedule.Schedule.through(contract, self._times, first, between=1)
        halved = contract._replace(tolerance=contract.tolerance / (2 if unresolved else 1))
        found = self._replace(contract=halved)._in_the_limit(
            plan,
            limit.OSCILLATING,
            exercise.DEEPEST,
            plan.shared_error + exercise.shared_error(contract, strike),
        )
        return found._replace(error=found.error + unresolved)
