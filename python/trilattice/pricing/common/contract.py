"""The arguments that every option has."""

from __future__ import annotations

import math
import sys
import warnings
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from ..._arguments import choice, integer, shown
from ..._native import pricing as native
from ..price import Price, ToleranceWarning
from .checks import not_negative, positive
from .choices import Choices
from .market import Period, checked_periods, mean_market
from .unit_price import UnitPrice

Right: TypeAlias = Literal["call", "put"]
Exercise: TypeAlias = Literal["european", "american"]
T = TypeVar("T")

MAX_DEPTH = 100_000
# These keep every price on every tree far inside the range of a float.
_MAX_RATIO, _MAX_SPOT = 1e12, 1e100
# Under this deviation, rounding would blur the levels of a tree.
_LEAST_DEVIATION = 1e-9
# A shorter time moves no price, and its steps could underflow.
_LEAST_MATURITY = 1e-200
# The most that one step adds to a relative error by rounding.
_STEP_ROUNDING = 8 * sys.float_info.epsilon


class Contract(NamedTuple):
    """Checked arguments. Apart from `spot`, amounts are in units of the spot, as in the core."""

    spot: float
    #: Of a curve, these are its mean until expiry, and for `vol` the root of its mean square.
    rate: float
    dividend: float
    vol: float
    maturity: float
    is_call: bool
    depth: int | None
    tolerance: float
    #: The market in each period, if it changes before expiry.
    curves: tuple[Period, ...] = ()
    #: Set while `greeks` is at work.
    choices: Choices | None = None

    @classmethod
    def checked(
        cls,
        spot: Any,
        rate: Any,
        dividend: Any,
        vol: Any,
        maturity: Any,
        right: Any,
        depth: Any,
        tolerance: Any,
        *,
        takes_curves: bool = False,
    ) -> Contract:
        """Return the contract, or raise TypeError or ValueError with the argument's name."""
        spot = positive("spot", spot)
        if not 1 / _MAX_SPOT <= spot <= _MAX_SPOT:
            raise ValueError(f"spot must be from {1 / _MAX_SPOT} to {_MAX_SPOT}, not {spot}")
        maturity = not_negative("maturity", maturity)
        maturity = maturity if maturity > _LEAST_MATURITY else 0.0
        periods = checked_periods(rate, dividend, vol, maturity, takes_curves)
        choices = None
        if isinstance(tolerance, Choices):
            choices, tolerance = tolerance, tolerance.tolerance
        contract = cls(
            spot,
            *mean_market(periods),
            choice("right", right, ("call", "put")) == "call",
            None if depth is None else integer("depth", depth, 1, MAX_DEPTH),
            1e-5 if tolerance is None else max(positive("tolerance", tolerance) / spot, 1e-300),
            periods if len(periods) > 1 else (),
            choices,
        )
        contract._check_chances()
        return contract

    def repeat_choice(self, name: str, value: T) -> T:
        """Return `value`, a discrete choice such as a number of steps. For a bumped contract of
        `greeks`, return instead what was chosen under this `name` before the bump."""
        return self.choices.repeat_choice(name, value) if self.choices else value

    def _check_chances(self) -> None:
        if self.depth is None or not self.deviation:
            return
        ratio = self.carry * self.maturity / self.deviation
        least = ratio * ratio / 2 * (1 - 1e-14)
        if self.depth < least:
            raise ValueError(
                f"depth must be at least {shown(math.ceil(min(least, 1e300)))} at this rate and"
                f" vol, not {self.depth}: the drift outruns a longer step, so that its"
                " probabilities are not valid"
            )

    def amount(self, name: str, value: Any) -> float:
        """Return an amount of money in units of the spot."""
        ratio = not_negative(name, value) / self.spot
        if ratio > _MAX_RATIO:
            raise ValueError(f"{name} must be at most {_MAX_RATIO:g} × spot, not {shown(value)}")
        return ratio

    @property
    def market(self) -> tuple[float, float, float, float]:
        """The market as the bindings take it."""
        return self.rate, self.dividend, self.vol, self.maturity

    @property
    def periods(self) -> tuple[Period, ...]:
        """The periods in which the market is constant."""
        return self.curves or (Period(*self.market),)

    @property
    def carry(self) -> float:
        """The growth rate of the forward price."""
        return self.rate - self.dividend

    @property
    def deviation(self) -> float:
        """The standard deviation of the log price at expiry."""
        return self.vol * math.sqrt(self.maturity)

    @property
    def is_deterministic(self) -> bool:
        """Whether the price follows its forward, for want of volatility or of time."""
        return self.deviation < _LEAST_DEVIATION

    @property
    def discount(self) -> float:
        """What 1 at expiry is worth now."""
        return math.exp(-self.rate * self.maturity)

    @property
    def scale(self) -> float:
        """The most that the underlying of one date is worth now, if paid then or later."""
        least = min(0.0, self.rate, self.dividend)
        for period in self.curves:
            least = min(least, period.rate, period.dividend)
        return math.exp(-least * self.maturity)

    def cancellation_bound(self, strike: float) -> float:
        """Bound what cancels in a difference of the underlying and `strike`."""
        return 2 * (self.scale + strike * max(1.0, self.discount))

    def payoff(self, amount: float, strike: float) -> float:
        """Return what the option pays on `amount`."""
        return max(0.0, amount - strike if self.is_call else strike - amount)

    def tree(self, depth: int) -> native.Tree:
        """Return the standard tree."""
        return native.Tree.standard(self.market, depth)

    def rounding(self, depth: int, size: float) -> float:
        """Bound the rounding in `depth` steps, for amounts up to the underlying plus `size`."""
        return _STEP_ROUNDING * (depth + 32) * (self.scale + abs(size))

    def quote(self, found: UnitPrice, size: float = 0.0, least: float = 0.0) -> Price:
        """Turn `found` into money, and warn the caller's caller if it misses the tolerance.

        `size` bounds any amounts that cancelled in `found`. `least` is the money that the option
        is known to be worth.
        """
        error = found.error + self.rounding(found.depth, abs(found.value) + size)
        miss = error if self.depth is None else 2 * error
        if miss > self.tolerance and not (self.choices and self.choices.repeats):
            warnings.warn(
                f"tolerance {self.tolerance * self.spot:.2g} was not met:"
                f" the price is known to ±{error * self.spot:.2g}",
                ToleranceWarning,
                stacklevel=4 if self.choices else 3,
            )
        value, error = found.value * self.spot, error * self.spot
        if self.depth is None:
            return Price(max(least, value), error, found.depth)
        lower, upper = max(least, value - error), max(least, value + error)
        return Price(max(least, value), error, self.depth, lower, upper)
