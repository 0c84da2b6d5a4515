"""Lookback options."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ..._arguments import shown
from ..._native import pricing as native
from ..common import limit
from ..common.checks import checked_fixings, is_american, positive
from ..common.contract import Contract, Exercise, Right
from ..common.deterministic import deterministic, forward
from ..common.schedule import equally_spaced
from ..common.unit_price import UnitPrice
from ..price import Price
from ..vanilla.exercise import DEEPEST, overshoot
from ..vanilla.options import at_expiry

# With a row for each record, the work goes as the depth squared: these take about ten seconds.
MAX_BY_RECORD_DEPTH, _DEEPEST_BY_RECORD = 5_000, 10_000
MAX_BY_RECORD_FIXINGS = 400


def lookback(
    *,
    spot: float,
    rate: float,
    vol: float,
    maturity: float,
    strike: float | None = None,
    right: Right = "call",
    dividend: float = 0,
    fixings: int | None = None,
    extremum: float | None = None,
    exercise: Exercise = "european",
    depth: int | None = None,
    tolerance: float | None = None,
) -> Price:
    """Price an option on the highest or the lowest price, the spot included.

    With a `strike`, a call is on the highest price and a put on the lowest. Without one, a call
    buys at the lowest price and a put sells at the highest. With `fixings`, only the spot and
    that many dates count, from `maturity / fixings` to expiry.

    `extremum` is the highest or lowest price so far, and takes the place of the spot among the
    prices that count. American exercise pays on the extremum until then.
    `help(trilattice.pricing)` describes the other keywords.

    >>> round(lookback(spot=100, rate=0.05, vol=0.3, maturity=1).value, 4)
    23.7884
    """
    contract = Contract.checked(spot, rate, dividend, vol, maturity, right, depth, tolerance)
    fixings = checked_fixings(fixings, contract.depth)
    is_up = contract.is_call != (strike is None)
    record = _checked_extremum(contract, extremum, is_up, fixings)
    if strike is not None:
        # An extremum that starts from the strike pays the same, and needs no cut-off at 0.
        strike = contract.amount("strike", strike)
        record = max(strike, record) if is_up else min(strike, record)
    option = _Lookback(contract, is_up, record, strike, fixings)
    if not is_american(exercise):
        return contract.quote(option.european(), option.discounted_strike)
    size = contract.cancellation_bound(max(record, strike or 0.0))
    return contract.quote(option.american(), size, max(0.0, option.paid(record, 1)) * contract.spot)


def _checked_extremum(contract: Contract, extremum: Any, is_up: bool, fixings: int | None) -> float:
    if extremum is None:
        return 1.0
    record = contract.amount("extremum", positive("extremum", extremum))
    # Between fixings, the spot may be past the record without being one.
    if fixings is None and (record < 1 if is_up else record > 1):
        which, bound = ("highest", "least") if is_up else ("lowest", "most")
        raise ValueError(
            f"extremum is the {which} price so far for this option, so it must be at {bound} the"
            f" spot ({contract.spot:g}), not {shown(extremum)}"
        )
    return max(record, 1e-300)


class _Lookback(NamedTuple):
    contract: Contract
    is_up: bool
    record: float
    strike: float | None
    fixings: int | None

    @property
    def discounted_strike(self) -> float:
        """What the strike, or else the price, is worth if it is paid at expiry."""
        final = forward(self.contract, self.contract.maturity)
        return self.contract.discount * (final if self.strike is None else self.strike)

    def paid(self, record: float, price: float) -> float:
        distance = record - (price if self.strike is None else self.strike)
        return distance if self.is_up else -distance

    def _best(self, *prices: float) -> float:
        return max(prices) if self.is_up else min(prices)

    def _terms(self, depth: int) -> tuple[bool, float, int | None]:
        return self.is_up, self.record, self.fixings and depth // self.fixings

    def european(self) -> UnitPrice:
        found = self._extremum()
        distance = found.value - self.discounted_strike
        return found._replace(value=distance if self.is_up else -distance)

    def _extremum(self) -> UnitPrice:
        """Price the payment at expiry of the extremum of the record and the prices to come."""
        contract = self.contract
        if contract.depth and not contract.is_deterministic:
            value = contract.tree(contract.depth).extremum(self._terms(contract.depth))
            return UnitPrice(value, depth=contract.depth)
        if first := limit.first_level_depth(contract, self.fixings):
            return limit.extrapolate(
                contract,
                lambda n: native.Tree.level(contract.market, n).extremum(self._terms(n)),
                first,
                limit.FIRST_ORDER,
            )
        # The drift is so strong that the extremum is all but at one end of the path.
        early = contract.maturity / self.fixings if self.fixings else 0.0
        if (contract.carry > 0) != self.is_up and self._best(self.record, 1) != self.record:
            beyond = at_expiry(contract._replace(is_call=self.is_up, maturity=early), self.record)
            wait = math.exp(-contract.rate * (contract.maturity - early))
            beyond = UnitPrice(beyond.value * wait, beyond.error * wait, beyond.depth)
        else:
            beyond = at_expiry(contract._replace(is_call=self.is_up), self.record)
        value = contract.discount * self.record + (beyond.value if self.is_up else -beyond.value)
        missed = 0.0 if contract.is_deterministic else overshoot(contract)
        return UnitPrice(value, beyond.error + missed, beyond.depth)

    def american(self) -> UnitPrice:
        contract, depth = self.contract, self.contract.depth
        if depth and not contract.is_deterministic:
            if depth > MAX_BY_RECORD_DEPTH and (self.strike is not None or self.record != 1):
                raise ValueError(
                    f"depth must be at most {MAX_BY_RECORD_DEPTH:,} for an American lookback with"
                    f" a strike or an extremum, not {depth:,}"
                )
            value = contract.tree(depth).american_lookback(self._terms(depth), self.strike)
            return UnitPrice(value, depth=depth)
        if self.strike is not None and contract.rate <= 0:
            # The payoff never falls, and waiting for it costs nothing.
            return self.european()
        first = limit.first_level_depth(contract, self.fixings)
        deepest = DEEPEST if self.strike is None else _DEEPEST_BY_RECORD
        if self.strike is not None and (self.fixings or 0) > MAX_BY_RECORD_FIXINGS:
            raise ValueError(
                f"fixings must be at most {MAX_BY_RECORD_FIXINGS} for an American lookback with a"
                f" strike and without depth, not {self.fixings:,}"
            )
        if first is None or (self.strike is not None and first > 4 * MAX_BY_RECORD_FIXINGS):
            return self._along_forward()
        earnings = max(abs(contract.rate), abs(contract.dividend)) * max(1.0, self.record)
        return limit.extrapolate(
            contract,
            lambda n: native.Tree.level(contract.market, n).american_lookback(
                self._terms(n), self.strike
            ),
            2 * first if 2 * first * limit.SPAN <= deepest else first,
            limit.EXERCISE_AND_RECORD,
            deepest,
            earnings * contract.maturity,
        )

    def _along_forward(self) -> UnitPrice:
        """Price the American option if the underlying follows its forward."""
        contract, maturity = self.contract, self.contract.maturity
        steps = contract.depth or (self.fixings or 1) * math.ceil(4096 / (self.fixings or 1))
        every = steps // self.fixings if self.fixings else 1
        record, worth = self.record, [max(0.0, self.paid(self.record, 1))]
        for step, time in enumerate([*equally_spaced(contract, steps), maturity], 1):
            price = forward(contract, time)
            record = record if step % every else self._best(record, price)
            worth.append(math.exp(-contract.rate * time) * self.paid(record, price))
        found = deterministic(contract, max(worth))
        # Between two of those times, the worth is within its curvature of a chord.
        bend = (max(abs(contract.rate), abs(contract.dividend)) * maturity / steps) ** 2
        between = (
            0.0
            if contract.depth
            else bend * contract.cancellation_bound(max(record, self.strike or 0))
        )
        return found._replace(error=found.error + between)
