"""Checks of what the user's functions return. The core calls them for all but plain values."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Set
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from typing import Any

import numpy as np

from .. import _arguments
from .._arguments import rounding_unit, shown
from ..walk.model.chances import Pairs, checked_jumps

_MOST_ACTIONS = 2**20
_UNITS: ContextVar[set[float]] = ContextVar("units")


@contextmanager
def rounding_units() -> Iterator[set[float]]:
    """Yield a set that collects the rounding unit of the type of each cost that `real` checks."""
    token = _UNITS.set(set())
    try:
        yield _UNITS.get()
    finally:
        _UNITS.reset(token)


def real(where: str, cost: Any) -> float:
    """Return a cost as a finite float."""
    _UNITS.get(set()).add(rounding_unit(cost))
    return _arguments.real(where, cost)


def place(
    name: str, level: int, time: int, action: tuple[Any] | None = None, jump: int | None = None
) -> str:
    """Return how an error names a call. `action` is in a tuple, as None may be an action."""
    of_action = "" if action is None else f" for action {shown(action[0])}"
    of_jump = "" if jump is None else f" and jump {jump}"
    return f"{name}{of_action}{of_jump} at level {level} and time {time}"


def note(where: str, error: BaseException) -> None:
    """Say on the exception of a user's function `where` it was raised."""
    error.add_note(f"raised by {where}")


def jumps(where: str, source: Any) -> Pairs:
    """Return the jumps that have a positive chance, each with it."""
    return [pair for pair in checked_jumps(source, where) if pair[1]]


def actions(where: str, source: Any) -> tuple[Hashable, ...]:
    """Return a sequence of hashables that is not empty."""
    if isinstance(source, np.ndarray):
        source = source.tolist()
    if isinstance(source, str | bytes) or not isinstance(source, Iterable):
        raise TypeError(f"{where} must be a sequence of actions, not {shown(source)}")
    if isinstance(source, Set) and not hasattr(source, "mapping"):
        raise TypeError(f"{where} must have an order, as ties go to the first: sort the set")
    found = tuple(islice(source, _MOST_ACTIONS + 1))
    if not found:
        raise ValueError(f"{where} is empty: there is no action to choose")
    if len(found) > _MOST_ACTIONS:
        raise ValueError(f"{where} must have at most {_MOST_ACTIONS:,} actions")
    for action in found:
        try:
            hash(action)
        except TypeError:
            raise TypeError(f"{where} must be hashable, but has {shown(action)}") from None
    return found
