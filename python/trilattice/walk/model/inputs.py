"""Arguments that depend on the level, and perhaps on the time."""

from __future__ import annotations

import inspect
import numbers
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple, SupportsFloat, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._arguments import flag, integer, shown

#: A number, a mapping from level, a function of `level` or `(level, time)`, or an array.
Varying: TypeAlias = (
    SupportsFloat
    | Mapping[int, SupportsFloat]
    | Callable[[int], SupportsFloat]
    | Callable[[int, int], SupportsFloat]
    | Sequence[Any]
    | NDArray[Any]
)
#: One level, a container of levels, or a predicate of `level` or `(level, time)`.
Levels: TypeAlias = (
    SupportsIndex | Container[int] | Callable[[int], object] | Callable[[int, int], object]
)


class NoEntryError(ValueError):
    """A mapping or an array lacks a level."""


class Input(NamedTuple):
    """An argument as a function of the level and the time."""

    name: str
    #: It ignores what the argument does not depend on. Its errors name the place.
    at: Callable[[int, int], Any]
    by_level: bool = True
    by_time: bool = False

    def place(self, level: int, time: int) -> str:
        """Return how an error names the argument at one place."""
        return f"{self.name} at {place(level, time if self.by_time else None)}"

    def remembered(self) -> Input:
        """Return the same argument, read once for each level unless it depends on the time."""
        if self.by_time or not self.by_level:
            return self
        known: dict[int, Any] = {}

        def at(level: int, time: int) -> Any:
            if level not in known:
                known[level] = self.at(level, time)
            return known[level]

        return self._replace(at=at)


def place(level: int, time: int | None) -> str:
    """Return a level, and a time if there is one, in words."""
    return f"level {level}" if time is None else f"level {level} and time {time}"


def takes_time(function: Callable[..., Any], others: int) -> bool:
    """Whether `function` requires one more argument than the `others` that it always gets."""
    if isinstance(function, np.ufunc):
        return function.nin > others
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return False
    positional = (p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD))
    return sum(p.default is p.empty for p in positional) > others


def reader(name: str, source: Any, floor: int | None) -> Input:
    """Return what `source` stands for, in a walk with this `floor`."""
    if hasattr(source, "columns"):
        raise TypeError(f"{name} must not be a whole table: pick a column, as in table['{name}']")
    if hasattr(source, "keys"):
        return Input(name, _look_up(name, source))
    if callable(source):
        return called(name, source)
    if isinstance(source, str | bytes) or not isinstance(source, Sequence | np.ndarray):
        return Input(name, lambda level, time: source, by_level=False)
    if isinstance(source, np.ndarray) and not source.ndim:
        return reader(name, source[()], floor)
    if floor != 0:
        raise TypeError(
            f"{name} must be a mapping or a function of the level, not {shown(source)}: a list or"
            " an array is indexed by level, and so needs floor=0"
        )
    by_time = any(isinstance(row, list | tuple | np.ndarray) for row in islice(source, 1))
    return Input(name, _index(name, source, by_time), by_time=by_time)


def called(name: str, function: Callable[..., Any]) -> Input:
    """Return a function of `level` or `(level, time)`. Its exceptions get a note of the place."""
    by_time = takes_time(function, 1)

    def at(level: int, time: int) -> Any:
        try:
            return function(level, time) if by_time else function(level)
        except Exception as error:
            error.add_note(f"raised by {name} at {place(level, time if by_time else None)}")
            raise

    return Input(name, at, by_time=by_time)


def level_set(name: str, source: Any) -> Input:
    """Return whether each level is in the set that `source` stands for."""
    if callable(source):
        test = called(name, source)

        def holds(level: int, time: int) -> bool:
            found = test.at(level, time)
            return found if type(found) is bool else flag(test.place(level, time), found)

        return test._replace(at=holds)
    members = _members(name, source)
    return Input(name, lambda level, time: level in members)


def _members(name: str, source: Any) -> Container[int]:
    if isinstance(source, range):
        return source
    if isinstance(source, numbers.Integral) or getattr(source, "ndim", None) == 0:
        source = [source]
    is_flat = getattr(source, "ndim", 1) == 1 and not isinstance(source, str | bytes)
    if not (is_flat and isinstance(source, Iterable | Container)):
        raise TypeError(f"{name} must be a level, a set or a predicate, not {shown(source)}")
    if not isinstance(source, Iterable):
        return source
    levels = list(source)
    entries = [*levels, *source.values()] if isinstance(source, Mapping) else levels
    if any(isinstance(entry, bool | np.bool_) for entry in entries):
        raise TypeError(f"{name} must hold levels, not booleans: for a mask, pass a predicate")
    return frozenset(integer(f"each level of {name}", level) for level in levels)


def _look_up(name: str, source: Any) -> Callable[[int, int], Any]:
    def at(level: int, time: int) -> Any:
        try:
            return source[level]
        except (KeyError, IndexError):
            raise NoEntryError(f"{name} has no entry for level {level}") from None

    # A Series whose labels are not numbers would take a level for a position.
    if getattr(getattr(getattr(source, "index", None), "dtype", None), "kind", "i") not in "iuf":
        source = {label: source.loc[label] for label in source.index}
    return at


def _index(name: str, source: Any, by_time: bool) -> Callable[[int, int], Any]:
    def at(level: int, time: int) -> Any:
        try:
            return source[time][level] if by_time else source[level]
        except (IndexError, TypeError):
            missing = place(level, time if by_time else None)
            raise NoEntryError(f"{name} has no entry for {missing}") from None

    return at
