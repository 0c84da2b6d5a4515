"""Barrier options."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from ..._arguments import choice
from ..._native import pricing as native
from ..common import limit
from ..common.checks import checked_fixings, positive
from ..common.contract import Contract, Right
from ..common.unit_price import UnitPrice
from ..price import Price
from ..vanilla.options import at_expiry

KINDS = ("up-out", "up-in", "down-out", "down-in")


def barrier(
    *,
    spot: float,
    strike: float,
    barrier: float,
    kind: Literal["up-out", "up-in", "down-out", "down-in"],
    rate: float,
    vol: float,
    maturity: float,
    right: Right = "call",
    dividend: float = 0,
    rebate: float = 0,
    fixings: int | None = None,
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price a European option that ends ("out") or begins ("in") at or past `barrier`.

    An "out" pays `rebate` at the hit, and an "in" pays it at expiry if there was none. With
    `fixings`, the barrier counts only on that many dates, from `maturity / fixings` to expiry.
    `help(trilattice.pricing)` describes the other keywords.

    >>> market = dict(spot=100, rate=0.05, vol=0.2, maturity=1)
    >>> round(barrier(**market, strike=102, barrier=97, kind="down-in").value, 4)
    5.9549
    """
    contract = Contract.checked(spot, rate, dividend, vol, maturity, right, depth, tolerance)
    side, _, effect = choice("kind", kind, KINDS).partition("-")
    option = _Barrier(
        contract,
        contract.amount("strike", strike),
        contract.amount("barrier", positive("barrier", barrier)),
        contract.amount("rebate", rebate),
        checked_fixings(fixings, contract.depth),
        is_up=side == "up",
        is_out=effect == "out",
    )
    cancelled = 0.0 if option.is_out else (option.strike + option.rebate) * contract.discount
    return contract.quote(option.price(), cancelled)


class _Barrier(NamedTuple):
    contract: Contract
    strike: float
    barrier: float
    rebate: float
    fixings: int | None
    is_up: bool
    is_out: bool

    def price(self) -> UnitPrice:
        contract = self.contract
        if self.fixings is None and self._distance <= 0:
            return self._given_hit(0.0)
        if contract.depth and not contract.is_deterministic:
            value = self._on(contract.tree(contract.depth), contract.depth)
            return UnitPrice(value, depth=contract.depth)
        first = limit.first_level_depth(contract, self.fixings)
        if first is None:
            return self._along_forward()
        return limit.extrapolate(
            contract,
            lambda depth: self._on(native.Tree.level(contract.market, depth), depth),
            first,
            limit.FIRST_ORDER,
        )

    def _on(self, tree: native.Tree, depth: int) -> float:
        payoff, barrier = (self.contract.is_call, self.strike), (self.is_up, self.barrier)
        every = self.fixings and depth // self.fixings
        if self.is_out:
            return tree.knock_out(payoff, barrier, every, self.rebate, 0.0)
        return tree.european(payoff) - tree.knock_out(payoff, barrier, every, 0.0, -self.rebate)

    @property
    def _distance(self) -> float:
        """How far the log price must move toward the barrier."""
        log = math.log(self.barrier) if self.barrier else -math.inf
        return log if self.is_up else -log

    def _along_forward(self) -> UnitPrice:
        """Price an option whose underlying is all but sure to stay near its forward."""
        margin = 12 * self.contract.deviation
        times = {self._hit_time(self._distance + shift) for shift in (-margin, margin)}
        if None in times and len(times) > 1:
            times.add(self.contract.maturity)
        cases = [self._given_hit(time) for time in times]
        return UnitPrice.between(
            min(case.value - case.error for case in cases),
            max(case.value + case.error for case in cases),
            max(case.depth for case in cases),
        )

    def _hit_time(self, distance: float) -> float | None:
        """When the log forward is first seen `distance` toward the barrier, if ever."""
        contract = self.contract
        move = (contract.carry if self.is_up else -contract.carry) * contract.maturity
        dates = self.fixings or contract.depth
        first = 1 / self.fixings if self.fixings else 0.0
        if move * first >= distance:
            return first * contract.maturity
        if move < distance:
            return None
        share = math.ceil(distance / move * dates - 1e-9) / dates if dates else distance / move
        return share * contract.maturity

    def _given_hit(self, time: float | None) -> UnitPrice:
        """Price the option if the barrier is known to be hit at `time`, or never."""
        if (time is None) == self.is_out:
            return at_expiry(self.contract, self.strike)
        paid = self.contract.maturity if time is None else time
        return UnitPrice(self.rebate * math.exp(-self.contract.rate * paid))
