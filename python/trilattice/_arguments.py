"""Checks of arguments. Each error names the argument."""

from __future__ import annotations

import math
import numbers
import operator
import sys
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
        text = " ".join(line.strip() for line in repr(value).splitlines())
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


def bound(name: str, value: Any, none: float) -> int | None:
    """Return a floor or a ceiling as an int, or None for None and for the infinity `none`.

    >>> bound("floor", -math.inf, -math.inf), bound("ceiling", 8, math.inf)
    (None, 8)
    """
    is_number = isinstance(value, numbers.Number)
    return None if value is None or (is_number and value == none) else integer(name, value)


def rounding_unit(value: object) -> float:
    """Return the gap between 1 and the next float of the type of `value`, or of its entries.

    A number computed in that type may be off by this share of itself, and `widened` moves it by
    up to half as much again. Every type but float32 and float16 counts as float64.
    """
    if isinstance(value, list | tuple):
        return max(map(rounding_unit, value), default=sys.float_info.epsilon)
    dtype = getattr(value, "dtype", None)
    size = getattr(dtype, "itemsize", 8) if getattr(dtype, "kind", None) == "f" else 8
    return {2: 2.0**-10, 4: 2.0**-23}.get(size, sys.float_info.epsilon)


def widened(value: Any) -> Any:
    """Replace each float32 or float16 in `value` with the shortest decimal that rounds to it.

    That is the number that was typed, and that NumPy prints. Anything else is left as it is.

    >>> import numpy as np
    >>> float(np.float32(0.6)), widened(np.float32(0.6)), widened([np.float16(0.1), 2])
    (0.6000000238418579, 0.6, [0.1, 2])
    """
    if isinstance(value, list | tuple):
        return value if set(map(type, value)) <= {int, float} else list(map(widened, value))
    if not hasattr(value, "dtype"):
        return value
    import numpy as np

    if getattr(value.dtype, "kind", None) == "O":
        return np.frompyfunc(widened, 1, 1)(np.asarray(value))
    if rounding_unit(value) == sys.float_info.epsilon:
        return value
    array = np.asarray(value)
    if not array.ndim:
        return float(np.format_float_scientific(array.flat[0], unique=True))
    distinct, places = np.unique(array.ravel(), return_inverse=True)
    decimals = [float(np.format_float_scientific(number, unique=True)) for number in distinct]
    return np.array(decimals)[places].reshape(array.shape)


def real(name: str, value: Any) -> float:
    """Return `value` as a finite float. A narrow float is `widened`."""
    # A price checks a dozen plain numbers, and takes only microseconds itself.
    if type(value) in (float, int) and -1e300 < value < 1e300:
        return float(value)
    try:
        if isinstance(value, str | bytes | complex) or _is_complex(value):
            raise TypeError
        number = float(widened(value))
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be a real number, not {shown(value)}") from None
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise ValueError(f"{name} must be finite, not {shown(value)}")
    return number


def _is_complex(value: object) -> bool:
    return getattr(getattr(value, "dtype", None), "kind", None) == "c"


def reals(name: str, source: Any) -> NDArray[Any]:
    """Return `source` as int64, or else as float64 with no NaN. Narrow floats are `widened`."""
    import numpy as np

    # `asarray` would uncover whatever lies under the mask.
    if hasattr(source, "mask") and np.ma.is_masked(source):
        raise ValueError(f"{name} must not have masked entries")
    try:
        # A list may mix types, and an array-like may not show its type until it is an array.
        array = np.asarray(widened(np.asarray(widened(source))))
        if source is None or array.dtype.kind not in "biufO":
            raise TypeError
        array = array.astype(np.int64 if np.can_cast(array.dtype, np.int64) else float, copy=False)
    except (TypeError, ValueError, OverflowError, RecursionError):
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
