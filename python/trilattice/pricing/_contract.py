"""The arguments that every option has."""

from __future__ import annotations

import math
import sys
import warnings
from typing import Any, Literal, NamedTuple, TypeAlias

from .._arguments import choice, integer, real, shown
from .._native import pricing as native
from ._found import Found
from .price import Price, ToleranceWarning

Right: TypeAlias = Literal["call", "put"]

MAX_DEPTH = 100_000
MAX_FIXINGS = 10_000
# From here on, a number was surely meant as a percentage.
_PERCENT_VOL, _PERCENT_RATE = 5, 2
# These keep every price on every tree far inside the range of a float.
_MAX_DEVIATION, _MAX_GROWTH, _MAX_RATIO, _MAX_SPOT = 5, 20, 1e12, 1e100
# Under this deviation, rounding would blur the levels of a tree.
_LEAST_DEVIATION = 1e-9
_IN_YEARS = "the unit of maturity is the year"


class Contract(NamedTuple):
    """Checked arguments. Apart from `spot`, amounts are in units of the spot, as in the core."""

    spot: float
    rate: float
    dividend: float
    vol: float
    maturity: float
    is_call: bool
    depth: int | None
    tolerance: float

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
    ) -> Contract:
        """Return the contract, or raise TypeError or ValueError with the argument's name."""
        spot = positive("spot", spot)
        if not 1 / _MAX_SPOT <= spot <= _MAX_SPOT:
            raise ValueError(f"spot must be from {1 / _MAX_SPOT} to {_MAX_SPOT}, not {spot}")
        maturity = not_negative("maturity", maturity)
        vol = _fraction("vol", not_negative("vol", vol), _PERCENT_VOL)
        if vol * math.sqrt(maturity) > _MAX_DEVIATION:
            raise ValueError(f"vol × √maturity must be at most {_MAX_DEVIATION}; {_IN_YEARS}")
        contract = cls(
            spot,
            _rate("rate", rate, maturity),
            _rate("dividend", dividend, maturity),
            vol,
            maturity,
            choice("right", right, ("call", "put")) == "call",
            None if depth is None else integer("depth", depth, 1, MAX_DEPTH),
            1e-5 if tolerance is None else max(positive("tolerance", tolerance) / spot, 1e-300),
        )
        contract._check_chances()
        return contract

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
    def carry(self) -> float:
        """The growth rate of the forward price."""
        return self.rate - self.dividend

    @property
    def deviation(self) -> float:
        """The standard deviation of the log price at expiry."""
        return self.vol * math.sqrt(self.maturity)

    @property
    def is_still(self) -> bool:
        """Whether the price keeps to its forward, for want of volatility or of time."""
        return self.deviation < _LEAST_DEVIATION

    @property
    def discount(self) -> float:
        """What 1 at expiry is worth now."""
        return math.exp(-self.rate * self.maturity)

    @property
    def scale(self) -> float:
        """The most that the underlying of one date is worth now, if paid then or later."""
        return math.exp(-min(0.0, self.rate, self.dividend) * self.maturity)

    def amounts(self, strike: float) -> float:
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
        return 8 * sys.float_info.epsilon * (depth + 32) * (self.scale + abs(size))

    def quote(self, found: Found, size: float = 0.0, least: float = 0.0) -> Price:
        """Turn `found` into money, and warn the caller's caller if it misses the tolerance.

        `size` bounds any amounts that cancelled in `found`. `least` is the money that the option
        is known to be worth.
        """
        error = found.error + self.rounding(found.depth, abs(found.value) + size)
        miss = error if self.depth is None else 2 * error
        if miss > self.tolerance:
            warnings.warn(
                f"tolerance {self.tolerance * self.spot:.2g} was not met:"
                f" the price is known to ±{error * self.spot:.2g}",
                ToleranceWarning,
                stacklevel=3,
            )
        value, error = found.value * self.spot, error * self.spot
        if self.depth is None:
            return Price(max(least, value), error, found.depth)
        lower, upper = max(least, value - error), max(least, value + error)
        return Price(max(least, value), error, self.depth, lower, upper)


def not_negative(name: str, value: Any) -> float:
    """Return `value` as a float that is finite and not negative."""
    if (number := real(name, value)) < 0:
        raise ValueError(f"{name} must not be negative, but is {number:g}")
    return number


def positive(name: str, value: Any) -> float:
    """Return `value` as a float that is finite and positive."""
    if (number := real(name, value)) <= 0:
        raise ValueError(f"{name} must be positive, not {number:g}")
    return number


def checked_fixings(fixings: Any, depth: int | None = None) -> int | None:
    """Return the number of fixings, which must fall on the steps of a tree of `depth`."""
    if fixings is None:
        return None
    count = integer("fixings", fixings, 1, MAX_FIXINGS)
    if depth is not None and depth % count:
        raise ValueError(
            f"depth must be a multiple of {count}, so that the fixings fall on steps, not {depth}"
        )
    return count


def _fraction(name: str, number: float, limit: float) -> float:
    if abs(number) >= limit:
        raise ValueError(
            f"{name} must be under {limit} in size, not {number:g}: its unit is a fraction per"
            f" year, not a percentage, so {number:g}% is {number / 100:g}"
        )
    return number


def _rate(name: str, value: Any, maturity: float) -> float:
    rate = _fraction(name, real(name, value), _PERCENT_RATE)
    if abs(rate) * maturity > _MAX_GROWTH:
        raise ValueError(f"{name} × maturity must be at most {_MAX_GROWTH} in size; {_IN_YEARS}")
    return rate
