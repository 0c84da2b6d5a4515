"""Calls of a user's function of the profile."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .._arguments import shown
from .._arrays import Floats, Integers

#: `f(counts, levels, end)` returns one number for each row of `counts`.
Functional: TypeAlias = Callable[[NDArray[Any], Integers, int], ArrayLike]


def check_functional(f: object) -> None:
    """Raise TypeError unless `f` can be called."""
    if not callable(f):
        raise TypeError(f"f must be a function of (counts, levels, end), not {shown(f)}")


def evaluate(
    f: Functional,
    counts: NDArray[np.integer[Any]],
    levels: range,
    end: int,
    name: str = "f",
    dtype: DTypeLike = np.int64,
) -> Floats:
    """Return `f` of each row of `counts`, as finite floats. Errors call it `name`.

    `f` gets `dtype`: by default int64, so that its arithmetic cannot wrap. Counts of that type are
    not copied.
    """
    results = call(f, counts, levels, end, name, dtype)
    check_finite(results, counts, levels, end, name)
    return results


def call(
    f: Functional,
    counts: NDArray[np.integer[Any]],
    levels: range,
    end: int,
    name: str = "f",
    dtype: DTypeLike = np.int64,
) -> Floats:
    """Do as `evaluate`, but let NaN and infinities pass."""
    typed = counts.astype(dtype, copy=False)
    returned = f(typed, np.arange(levels.start, levels.stop, dtype=np.int64), end)
    results = _floats(name, returned)
    if results.shape != (len(counts),):
        raise ValueError(
            f"{name} must return one number per row, shape ({len(counts)},),"
            f" not shape {results.shape}"
        )
    return results


def check_finite(
    results: Floats, counts: NDArray[np.integer[Any]], levels: range, end: int, name: str = "f"
) -> None:
    """Raise ValueError with the first row of `counts` whose result is NaN or infinite."""
    finite = np.isfinite(results)
    if not finite.all():
        row = int(finite.argmin())
        found = "NaN" if np.isnan(results[row]) else results[row]
        visits = {level: n for level, n in zip(levels, counts[row].tolist(), strict=True) if n}
        raise ValueError(f"{name} returned {found} for end {end} and the visits {shown(visits)}")


def _floats(name: str, returned: ArrayLike) -> Floats:
    # `asarray` would drop the mask, and use whatever lies under it.
    if np.ma.is_masked(returned):
        raise ValueError(f"{name} returned masked values: give them a number with .filled(...)")
    try:
        array = np.asarray(returned)
        if returned is None or array.dtype.kind not in "biufO":
            raise TypeError
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"{name} must return real numbers, not {shown(returned)}") from None
