"""Which trees price an option with one barrier or two."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..._native import pricing as native
from ..common import limit, schedule
from ..common.contract import Contract
from ..common.deterministic import deterministic, discount
from ..common.schedule import Schedule
from ..common.unit_price import UnitPrice
from ..vanilla import exercise
from ..vanilla.deterministic import along_forward
from ..vanilla.options import Vanilla
from .hit_time import hit_times

# In a corridor this many times narrower than a deviation, survival has a chance of about e⁻⁴⁹⁰.
_NARROWEST = 10


class BarrierOption(NamedTuple):
    """Checked terms."""

    contract: Contract
    strike: float
    #: The barriers, of which a missing one is at 0 or at infinity.
    corridor: tuple[float, float]
    fixings: int | None
    is_out: bool
    rebate: float = 0.0
    is_american: bool = False

    @property
    def cancelled(self) -> float:
        """A bound on what cancels when a knock-out is taken from the plain option."""
        return 0.0 if self.is_out else (self.strike + self.rebate) * self.contract.discount

    @property
    def is_exercisable(self) -> bool:
        """Whether the holder may exercise now."""
        return self.is_american and self.is_out != self._is_hit

    @property
    def _is_hit(self) -> bool:
        return self.fixings is None and not self.corridor[0] < 1 < self.corridor[1]

    def price(self) -> UnitPrice:
        """Return the price on the contract's tree, or in the limit."""
        contract, fixings = self.contract, self.fixings
        if self._is_hit:
            return UnitPrice(self.rebate) if self.is_out else self._plain()
        if contract.is_deterministic:
            return self._along_forward()
        if depth := contract.depth:
            dates = list(range(0, depth, depth // fixings))[1:] if fixings else []
            return UnitPrice(self._on(schedule.standard(contract, depth), dates), depth=depth)
        if self.is_american and not exercise.can_pay(contract) and not (self.is_out and fixings):
            return self._as_european().price()
        if fixings:
            return self._on_fixings(fixings)
        first = limit.first_level_depth(contract, None)
        if first is None:
            return self._along_forward()
        if self.corridor[0] > 0 and self.corridor[1] < math.inf:
            return self._between_two(first)
        return self._continuous(first)

    def _on(self, tree: native.PiecewiseTree, dates: list[int]) -> float:
        payoff, flags = (self.contract.is_call, self.strike), (self.is_out, self.is_american)
        return tree.barrier(
            payoff, self.corridor, dates if self.fixings else None, self.rebate, flags
        )

    def _plain(self) -> UnitPrice:
        return Vanilla(self.contract, self.strike, None if self.is_american else [], {}).price()

    def _as_european(self) -> BarrierOption:
        """Return the same option, given that exercise can pay only at the hit that ends it."""
        lower, upper = self.corridor
        at_hit = self.contract.payoff(lower or upper, self.strike) if self.is_out else 0.0
        return self._replace(is_american=False, rebate=max(self.rebate, at_hit))

    def _continuous(self, first: int) -> UnitPrice:
        contract = self.contract
        convergence, deepest, shared_error = limit.FIRST_ORDER, limit.DEEPEST, 0.0
        if self.is_american:
            first, deepest = max(first, 8 * limit.first_depth(contract)), exercise.DEEPEST
            convergence, shared_error = limit.OSCILLATING, self._shared_error
        plan = Schedule.through(contract, [], first)
        return limit.extrapolate(
            contract,
            lambda depth: self._on(native.PiecewiseTree.level(plan.periods_at(depth), None), []),
            plan.depth,
            convergence,
            deepest,
            shared_error,
        )

    @property
    def _shared_error(self) -> float:
        return exercise.shared_error(self.contract, self.strike)

    def _on_fixings(self, fixings: int) -> UnitPrice:
        contract, origin = self.contract, schedule.origin(self.contract)
        first, unresolved = 2 * limit.first_depth(contract), 0.0
        if self.is_american:
            first, unresolved = exercise.first_depth(contract)
        # Four steps between fixings are enough for a price, but rho needs closer levels.
        between = 8 if contract.choices else 4
        plan = Schedule.through(
            contract, schedule.equally_spaced(contract, fixings), first, between
        )

        def price_at(depth: int) -> float:
            tree = native.PiecewiseTree.forward_centred(plan.periods_at(depth), origin)
            return self._on(tree, plan.dates_at(depth))

        method = plan.convergence, limit.DEEPEST, plan.shared_error
        if self.is_american:
            method = limit.OSCILLATING, exercise.DEEPEST, plan.shared_error + self._shared_error
        found = limit.extrapolate(contract, price_at, plan.depth, *method)
        return found._replace(error=found.error + unresolved)

    def _between_two(self, first: int) -> UnitPrice:
        """Both barriers lie on levels, so the depth goes as the square of the levels between."""
        contract = self.contract
        width = math.log(self.corridor[1]) - math.log(self.corridor[0])
        if width * _NARROWEST < contract.deviation:
            return UnitPrice(0.0) if self.is_out else self._plain()
        # The first tree has twice as many levels between the barriers, and four times the depth.
        per_level = 3 * (contract.deviation / width) ** 2
        levels = contract.repeat_choice(
            "levels", max(4, math.ceil(math.sqrt(first / 4 / per_level)))
        )
        plan = Schedule.through(contract, [], math.ceil(per_level * levels**2))

        def price_at(depth: int) -> float:
            spacing = width / (levels * math.isqrt(depth // plan.depth))
            return self._on(native.PiecewiseTree.level(plan.periods_at(depth), spacing), [])

        return limit.extrapolate_over(contract, price_at, _squares(plan.depth), limit.FIRST_ORDER)

    def _along_forward(self) -> UnitPrice:
        """Price an option whose underlying stays near its forward, by the extreme cases."""
        times = hit_times(self.contract, self.corridor, self.fixings)
        cases = [self._given_hit(time) for time in times]
        return UnitPrice.between(
            min(case.value - case.error for case in cases),
            max(case.value + case.error for case in cases),
            max(case.depth for case in cases),
        )

    def _given_hit(self, time: float | None) -> UnitPrice:
        """Price the option if a barrier is known to be hit at `time`, or never."""
        contract = self.contract
        if time is None:
            return self._plain() if self.is_out else UnitPrice(self.rebate * contract.discount)
        rebate = self.rebate * discount(contract, time) if self.is_out else 0.0
        if not self.is_american:
            return UnitPrice(rebate) if self.is_out else self._plain()
        alive = [0.0, time] if self.is_out else [time, contract.maturity]
        exercised = along_forward(contract, self.strike, alive, {}, between=True)
        return deterministic(contract, max(rebate, exercised))


def _squares(depth: int) -> Iterator[int]:
    """Yield `depth` times the squares of 2, 3, 4, 6, 8, 12 and so on."""
    while True:
        yield from (4 * depth, 9 * depth)
        depth *= 4
