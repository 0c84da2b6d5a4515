"""A discrete distribution and its summaries."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arguments import real, reals, rounding_unit, shown
from .._arrays import Floats, Integers

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The relative errors that rounding may leave in a value, and in a sum of probabilities.
_VALUE_ROUNDING, _SUM_ROUNDING = 1e-15, 1e-13
_UNDER_ONE = 1 - 2.0**-53

#: From the core: ascending values, their probabilities, and the least and greatest possible.
OfIntegers: TypeAlias = tuple[Integers, Floats, int, int]
_Many: TypeAlias = NDArray[Any] | list[Any] | tuple[Any, ...] | range


class Distribution:
    """Finitely many values, each with its probability.

    The values are sorted, equal ones are merged and those of probability 0 are left out.

    >>> die = Distribution([1, 2, 3, 4], [0.25] * 4)
    >>> die.mean(), die.cdf(2), die.quantile(0.75), die.cvar(0.5)
    (2.5, 0.5, 3, 3.5)
    """

    #: The share of itself by which a value may be off.
    _rounding = _VALUE_ROUNDING

    def __init__(self, values: ArrayLike, probabilities: ArrayLike) -> None:
        atoms, masses = reals("values", values), reals("probabilities", probabilities)
        if atoms.ndim != 1 or atoms.shape != masses.shape:
            raise ValueError("values and probabilities must be flat and equally long")
        if not np.isfinite(atoms).all():
            raise ValueError("values must be finite")
        tolerance = max(1e-6, 2 * rounding_unit(probabilities))
        if (masses < 0).any() or not math.isclose(masses.sum(), 1.0, abs_tol=tolerance):
            raise ValueError("probabilities must not be negative, and must add up to 1")
        self._store(atoms, masses.astype(np.float64, copy=False))
        self._extremes = self._values[0].item(), self._values[-1].item()
        self._rounding = max(_VALUE_ROUNDING, rounding_unit(values))

    @classmethod
    def _with_extremes(
        cls, values: NDArray[Any], weights: Floats, extremes: Sequence[float]
    ) -> Distribution:
        """Return a distribution that knows its least and greatest value, however unlikely.

        The `weights` are rescaled unless they add up to 1, which conditions them on an end.
        """
        made, total = cls.__new__(cls), weights.sum()
        made._store(values, weights if abs(total - 1) < 1e-14 else weights / total)
        least, greatest = made._values[0].item(), made._values[-1].item()
        made._extremes = min(extremes[0], least), max(extremes[1], greatest)
        return made

    @classmethod
    def _of_integers(cls, found: OfIntegers, origin: int = 0) -> Distribution:
        """Return what the core has found, with `origin` added to each value."""
        values, weights, least, greatest = found
        return cls._with_extremes(values + origin, weights, (least + origin, greatest + origin))

    def _store(self, values: NDArray[Any], masses: Floats) -> None:
        possible = masses > 0
        values, masses = values[possible], masses[possible]
        if (values[1:] <= values[:-1]).any():
            values, index = np.unique(values, return_inverse=True)
            masses = np.bincount(index, masses).astype(np.float64, copy=False)
        values.flags.writeable = masses.flags.writeable = False
        self._values, self._probabilities = values, masses

    @property
    def values(self) -> NDArray[Any]:
        """The values, ascending, as int64 or float64. Those under 1e-300 likely may be left out."""
        return self._values

    @property
    def probabilities(self) -> Floats:
        """The probability of each of `values`."""
        return self._probabilities

    def mean(self) -> float:
        """Return the expected value."""
        return float((self._values * self._probabilities).sum())

    def std(self) -> float:
        """Return the standard deviation."""
        # Counting from the likeliest value keeps the digits of a narrow law far from 0.
        offsets = self._offsets(self._values[self._probabilities.argmax()])
        scale = float(np.abs(offsets).max()) or 1.0
        scaled = offsets / scale
        scaled -= (scaled * self._probabilities).sum()
        return scale * math.sqrt((scaled * scaled * self._probabilities).sum())

    def var(self) -> float:
        """Return the variance."""
        std = self.std()
        return std * std

    def expect(self, g: Callable[[Any], SupportsFloat]) -> float:
        """Return the mean of `g(value)`. It is called with one Python number at a time.

        >>> Distribution([1, 4], [0.5, 0.5]).expect(math.sqrt)
        1.5
        """
        if not callable(g):
            raise TypeError(f"g must be a function of the value, not {shown(g)}")
        return math.fsum(p * real(f"g({value})", g(value)) for value, p in self.to_dict().items())

    def to_dict(self) -> dict[Any, float]:
        """Return `{value: probability}`, by ascending value."""
        return dict(zip(self._values.tolist(), self._probabilities.tolist(), strict=True))

    @overload
    def pmf(self, x: _Many) -> Floats: ...  # type: ignore[overload-overlap]
    @overload
    def pmf(self, x: SupportsFloat) -> float: ...
    def pmf(self, x: Any) -> float | Floats:
        """Return P(X = x), for a number or an array. A value that is x but for rounding counts."""
        first, after = self._rank(x, "left"), self._rank(x, "right")
        masses = np.append(self._probabilities, 0.0)
        found = np.add.reduceat(masses, np.stack([first, after], -1).ravel())[::2]
        return _like(first, np.where(first < after, found.reshape(first.shape), 0.0))

    @overload
    def cdf(self, x: _Many) -> Floats: ...  # type: ignore[overload-overlap]
    @overload
    def cdf(self, x: SupportsFloat) -> float: ...
    def cdf(self, x: Any) -> float | Floats:
        """Return P(X ≤ x), for a number or an array. A value that is x but for rounding counts."""
        ranks = self._rank(x, "right")
        found = self._below[ranks]
        if self._below[-1] < 1:
            found = np.where(reals("x", x) >= self._extremes[1], 1.0, found)
        return _like(ranks, found)

    @overload
    def sf(self, x: _Many) -> Floats: ...  # type: ignore[overload-overlap]
    @overload
    def sf(self, x: SupportsFloat) -> float: ...
    def sf(self, x: Any) -> float | Floats:
        """Return P(X > x). Unlike `1 - cdf(x)`, it keeps all its digits however small it is."""
        ranks = self._rank(x, "right")
        return _like(ranks, self._above[ranks])

    @overload
    def quantile(self, q: _Many) -> NDArray[Any]: ...  # type: ignore[overload-overlap]
    @overload
    def quantile(self, q: SupportsFloat) -> float: ...
    def quantile(self, q: Any) -> Any:
        """Return the least value whose `cdf` is at least `q`, for a number or an array.

        At 0 and 1 these are the least and the greatest possible value, however unlikely.
        """
        shares = reals("q", q)
        if ((shares < 0) | (shares > 1)).any():
            raise ValueError(f"q must be from 0 to 1, not {shown(q)}")
        below = self._below[1:]
        ranks = np.searchsorted(below, shares).clip(max=len(below) - 1)
        # A cdf that falls short of q by rounding alone counts, unless the next is q exactly.
        earlier = below[np.maximum(ranks - 1, 0)]
        rounding = _SUM_ROUNDING * np.minimum(shares, 1 - shares) + (shares > 0.5) * 2.0**-53
        if (unit := rounding_unit(q)) > _SUM_ROUNDING:
            rounding = unit * shares
        short = (below[ranks] != shares) & (shares - earlier <= rounding)
        found = self._values[np.where(short, np.searchsorted(below, earlier), ranks)]
        found = np.where(
            shares == 0, self._extremes[0], np.where(shares == 1, self._extremes[1], found)
        )
        return _like(shares, found)

    def cvar(self, q: SupportsFloat) -> float:
        """Return the mean of the top `1 - q` of the probability, splitting a value if need be.

        This is the conditional value at risk, or expected shortfall: `cvar(0)` is the mean and
        `cvar(1)` the largest value.
        """
        share = real("q", q)
        edge = self.quantile(share)
        if share == 1:
            return float(edge)
        excess = np.maximum(self._offsets(edge), 0)
        return float(edge + (excess * self._probabilities).sum() / (1 - share))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the distribution, on `ax` if given. This needs the `plot` extra."""
        from ..plots import distribution

        return distribution(self._values, self._probabilities, ax=ax)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"_extremes": self._extremes, "_rounding": self._rounding}
        return Distribution, (self._values, self._probabilities), state

    def __repr__(self) -> str:
        if self._extremes[0] == self._extremes[1]:
            return f"<Distribution: always {self._values[0]:.6g}>"
        span = f"from {self._values[0]:.6g} to {self._values[-1]:.6g}"
        return f"<Distribution: {len(self._values):,} values {span}, mean {self.mean():.6g}>"

    def _offsets(self, origin: float) -> NDArray[Any]:
        """Return the values less one of them: exactly, unless that would wrap an int64."""
        wraps = self._values[-1].item() - self._values[0].item() >= 2**63
        return np.asarray((self._values.astype(float) if wraps else self._values) - origin)

    def _rank(self, x: Any, side: Literal["left", "right"]) -> NDArray[np.intp]:
        """Return how many values are under `x`, or on the right side at most `x`."""
        points = reals("x", x)
        if self._values.dtype.kind == "f":
            rounding = max(self._rounding, rounding_unit(x)) * (1 if side == "right" else -1)
            points = points * (1 + rounding * np.sign(points))
        return np.asarray(np.searchsorted(self._values, points, side=side))

    @cached_property
    def _above(self) -> Floats:
        """The probability of all but the lowest 0, 1, 2, ... values."""
        above = np.append(self._probabilities, 0.0)[::-1].cumsum()[::-1]
        return np.asarray(above / above[0])

    @cached_property
    def _below(self) -> Floats:
        """The probability of the lowest 0, 1, 2, ... values. Only the greatest possible has 1."""
        below = np.append(0.0, self._probabilities).cumsum()
        below /= below[-1]
        # Each half is counted from its own end, where small probabilities keep their digits.
        below = np.where(below <= 0.5, below, np.clip(1 - self._above, 0.5, _UNDER_ONE))
        if self._values[-1] == self._extremes[1]:
            below[-1] = 1.0
        return below


def _like(argument: NDArray[Any], found: NDArray[Any]) -> float | NDArray[Any]:
    """Return `found` as a Python number if the argument was one."""
    return found if argument.ndim else found.item()
