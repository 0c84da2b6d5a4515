"""Arguments that give a number for each level."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, SupportsFloat, TypeAlias

from .._arguments import shown

PerLevel: TypeAlias = Mapping[int, SupportsFloat] | Callable[[int], SupportsFloat]


def is_per_level(source: object) -> bool:
    """Whether `source` is a function, or a mapping in the loose sense that `dict` takes."""
    return callable(source) or hasattr(source, "keys")


def reader(name: str, source: Any) -> Callable[[int], Any]:
    """Return the function of the level that `source` stands for. Its errors name the level."""
    if not is_per_level(source):
        raise TypeError(f"{name} must be a mapping or a function of the level, not {shown(source)}")

    def call(level: int) -> Any:
        try:
            return source(level)
        except Exception as error:
            error.add_note(f"raised by {name} at level {level}")
            raise

    def look_up(level: int) -> Any:
        try:
            return source[level]
        except KeyError:
            raise ValueError(f"{name} has no entry for level {level}") from None

    return look_up if hasattr(source, "keys") else call
