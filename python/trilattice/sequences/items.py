"""Items as users give them: tuples, lists or rows of arrays."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

from .._arguments import shown
from .._jumps import MAX_JUMP, TRINOMIAL, Jumps, shown_jumps
from .._lattice import MAX_START
from .._native import MAX_DEPTH

if TYPE_CHECKING:
    from numpy.typing import NDArray

Item: TypeAlias = tuple[int, ...]
ItemLike: TypeAlias = "Sequence[SupportsIndex] | NDArray[Any]"


def as_item(name: str, source: Any, width: int = 0) -> Item:
    """Return `source` as a tuple of ints. Floats pass if they are whole, as in a float batch.

    It may be as long as any path, or as `width`.
    """
    most = max(MAX_DEPTH + 1, width)
    is_row = getattr(source, "ndim", None) == 1 and hasattr(source, "tolist")
    if not (is_row or isinstance(source, Sequence)) or isinstance(source, str | bytes):
        raise TypeError(f"{name} must be a sequence of integers, not {shown(source)}")
    try:
        too_long = len(source) > most
    except OverflowError:
        too_long = True
    if too_long:
        raise ValueError(f"{name} must have at most {most:,} entries")
    return tuple(_entry(name, entry) for entry in (source.tolist() if is_row else source))


def as_path(source: Any, jumps: Jumps = TRINOMIAL) -> Item:
    """Return `source` as the levels of a path."""
    path = as_item("path", source)
    if not path:
        raise ValueError("path must have at least its start")
    allowed = set(jumps)
    for index, (level, following) in enumerate(pairwise(path)):
        if following - level not in allowed:
            raise ValueError(
                f"path must move by {shown_jumps(jumps)}, but goes from {level} to {following}"
                f" at step {index}"
            )
    return path


def _entry(name: str, entry: Any) -> int:
    try:
        whole = isinstance(entry, float) and entry.is_integer()
        number = int(entry) if whole else operator.index(entry)
    except TypeError:
        raise TypeError(f"{name} must hold integers, not {shown(entry)}") from None
    if abs(number) > MAX_START + MAX_DEPTH * MAX_JUMP:
        raise ValueError(f"{name} holds {shown(number)}, which is too far from 0")
    return number
