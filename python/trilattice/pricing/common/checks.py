"""Checks of a contract's terms. Each error names the argument."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice
from typing import Any

from ..._arguments import choice, integer, real, shown

MAX_FIXINGS = 10_000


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


def is_american(exercise: Any) -> bool:
    """Return whether `exercise` may be early."""
    return choice("exercise", exercise, ("european", "american")) == "american"


def listed(name: str, items: Any, what: str) -> list[Any]:
    """Return `items`, a sequence of `what` that is not too long."""
    try:
        if isinstance(items, str | bytes | Mapping):
            raise TypeError
        source = iter(items)
    except TypeError:
        raise TypeError(f"{name} must be a sequence of {what}, not {shown(items)}") from None
    result = list(islice(source, MAX_FIXINGS + 1))
    if len(result) > MAX_FIXINGS:
        raise ValueError(f"{name} must hold at most {MAX_FIXINGS:,} {what}")
    return result
