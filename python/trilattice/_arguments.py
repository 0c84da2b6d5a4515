"""Checks of arguments. Each error names the argument."""

from __future__ import annotations

import operator
from collections.abc import Collection
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Seed: TypeAlias = "int | np.integer[Any] | np.random.Generator | None"

_LONG_NUMBER = 10**24


def shown(value: object) -> str:
    """Return a short `repr`, also for an int with more digits than Python will print."""
    if isinstance(value, int) and abs(value) >= _LONG_NUMBER:
        import decimal

        return f"{decimal.Decimal(value):.2e}" if value.bit_length() < 10**5 else "a huge number"
    try:
        text = repr(value)
    except ValueError:
        return f"a {type(value).__name__}"
    return text if len(text) <= 80 else text[:77] + "..."


def shown_count(count: int) -> str:
    """Return a count with commas, or rounded if it is too long to read."""
    return f"{count:,}" if count < _LONG_NUMBER else shown(count)


def integer(name: str, value: Any, least: int | None = None, most: int | None = None) -> int:
    """Return `value` as a plain int from `least` to `most`."""
    try:
        number = int(operator.index(value))
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {shown(value)}") from None
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least:,}, not {shown(number)}")
    if most is not None and number > most:
        raise ValueError(f"{name} must be at most {most:,}, not {shown(number)}")
    return number


def real(name: str, value: Any) -> float:
    """Return `value` as a finite float."""
    try:
        if isinstance(value, str | bytes | complex):
            raise TypeError
        number = float(value)
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be a real number, not {shown(value)}") from None
    except OverflowError:
        number = float("inf")
    if not abs(number) < float("inf"):
        raise ValueError(f"{name} must be finite, not {shown(value)}")
    return number


def reals(name: str, source: Any) -> NDArray[Any]:
    """Return `source` as int64, or else as float64 with no NaN."""
    import numpy as np

    try:
        array = np.asarray(source)
        if source is None or array.dtype.kind not in "biufO":
            raise TypeError
        array = array.astype(np.int64 if np.can_cast(array.dtype, np.int64) else float, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"{name} must be real numbers, not {shown(source)}") from None
    if np.isnan(array).any():
        raise ValueError(f"{name} must not be NaN")
    return array


def flag(name: str, value: object) -> bool:
    """Return `value`, which must be true or false and nothing that merely passes for one."""
    is_numpy_bool = getattr(value, "shape", None) == () and getattr(value, "dtype", None) == "bool"
    if is_numpy_bool or (isinstance(value, int) and value in (0, 1)):
        return bool(value)
    raise TypeError(f"{name} must be True or False, not {shown(value)}")


def choice(name: str, value: object, choices: Collection[str]) -> str:
    """Return `value`, which must be one of `choices`."""
    if isinstance(value, str) and value in choices:
        return value
    error = ValueError if isinstance(value, str) else TypeError
    raise error(f"{name} must be one of {', '.join(map(repr, choices))}, not {shown(value)}")


def generator(seed: Seed) -> np.random.Generator:
    """Return the NumPy generator that `seed` stands for."""
    import numpy as np

    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(integer("seed", seed, least=0))
