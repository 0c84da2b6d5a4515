"""A discrete distribution and its summaries."""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsFloat, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arguments import real, reals, shown
from .law import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The relative errors that rounding may leave in a value, and in a sum of probabilities.
_VALUE_ROUNDING, _SUM_ROUNDING = 1e-15, 1e-13


class Distribution:
    """Finitely many values, each with its probability.

    The values are sorted, equal ones are merged and those of probability 0 are left out.

    >>> die = Distribution([1, 2, 3, 4], [0.25] * 4)
    >>> die.mean(), die.cdf(2), die.quantile(0.75), die.cvar(0.5)
    (2.5, 0.5, 3, 3.5)
    """

    def __init__(self, values: ArrayLike, probabilities: ArrayLike) -> None:
        atoms, masses = reals("values", values), reals("probabilities", probabilities)
        if atoms.ndim != 1 or atoms.shape != masses.shape:
            raise ValueError("values and probabilities must be flat and equally long")
        if not np.isfinite(atoms).all():
            raise ValueError("values must be finite")
        if (masses < 0).any() or not math.isclose(masses.sum(), 1.0, abs_tol=1e-6):
            raise ValueError("probabilities must not be negative, and must add up to 1")
        atoms, masses = atoms[masses > 0], masses[masses > 0].astype(np.float64, copy=False)
        if (atoms[1:] <= atoms[:-1]).any():
            atoms, index = np.unique(atoms, return_inverse=True)
            masses = np.bincount(index, masses).astype(np.float64, copy=False)
        atoms.flags.writeable = masses.flags.writeable = False
        self._values, self._probabilities = atoms, masses

    @property
    def values(self) -> NDArray[Any]:
        """The possible values, ascending: int64 if they are integers, else float64."""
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

    @overload
    def cdf(self, x: NDArray[Any] | list[Any] | tuple[Any, ...] | range) -> Floats: ...  # type: ignore[overload-overlap]
    @overload
    def cdf(self, x: SupportsFloat) -> float: ...
    def cdf(self, x: Any) -> float | Floats:
        """Return P(X ≤ x), for a number or an array. A value that is x but for rounding counts."""
        points = reals("x", x)
        if self._values.dtype.kind == "f":
            points = points * (1 + _VALUE_ROUNDING * np.sign(points))
        found = self._below[np.searchsorted(self._values, points, side="right")]
        return found if points.ndim else float(found)

    @overload
    def quantile(self, q: NDArray[Any] | list[Any] | tuple[Any, ...]) -> NDArray[Any]: ...  # type: ignore[overload-overlap]
    @overload
    def quantile(self, q: SupportsFloat) -> float: ...
    def quantile(self, q: Any) -> Any:
        """Return the least value whose `cdf` is at least `q`, for a number or an array."""
        shares = reals("q", q)
        if ((shares < 0) | (shares > 1)).any():
            raise ValueError(f"q must be from 0 to 1, not {shown(q)}")
        # Each half is counted from its own end, where small probabilities keep their digits.
        lower = np.searchsorted(self._below[1:], shares * (1 - _SUM_ROUNDING))
        rest = (1 - shares) * (1 + _SUM_ROUNDING) + np.where(shares < 1, 2.0**-54, 0)
        upper = len(self._values) - np.searchsorted(self._above, rest, side="right")
        found = self._values[np.where(shares <= 0.5, lower, upper)]
        return found if shares.ndim else found.item()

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

    def __reduce__(self) -> tuple[type[Distribution], tuple[NDArray[Any], Floats]]:
        return Distribution, (self._values, self._probabilities)

    def __repr__(self) -> str:
        if len(self._values) == 1:
            return f"<Distribution: always {self._values[0]:.6g}>"
        span = f"from {self._values[0]:.6g} to {self._values[-1]:.6g}"
        return f"<Distribution: {len(self._values):,} values {span}, mean {self.mean():.6g}>"

    def _offsets(self, origin: float) -> NDArray[Any]:
        """Return the values less one of them: exactly, unless that would wrap an int64."""
        wraps = self._values[-1].item() - self._values[0].item() >= 2**63
        return np.asarray((self._values.astype(float) if wraps else self._values) - origin)

    @cached_property
    def _below(self) -> Floats:
        """The probability of the lowest 0, 1, 2, ... values."""
        below = np.concatenate([[0.0], self._probabilities]).cumsum()
        below /= below[-1]
        return below

    @cached_property
    def _above(self) -> Floats:
        """The probability of the highest 0, 1, 2, ... values, short of all."""
        return np.concatenate([[0.0], self._probabilities[:0:-1]]).cumsum()
