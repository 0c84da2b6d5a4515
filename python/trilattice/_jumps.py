"""The `jumps` argument: the differences of level that a step may make."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from itertools import islice, pairwise
from typing import Any, SupportsIndex, TypeAlias

from ._arguments import shown

Jumps: TypeAlias = tuple[int, ...]
JumpsLike: TypeAlias = Iterable[SupportsIndex]

TRINOMIAL: Jumps = (-1, 0, 1)
#: The longest jump, up or down, as in the core.
MAX_JUMP = 30_000


def checked_jumps(source: Any) -> Jumps:
    """Return the jumps in ascending order, or raise TypeError or ValueError that names them.

    >>> checked_jumps({3, -1, 0}), checked_jumps(range(2, -3, -2))
    ((-1, 0, 3), (-2, 0, 2))
    """
    # The default needs no check. With `is`, mypy would take it for Any.
    if id(source) == id(TRINOMIAL):
        return TRINOMIAL
    try:
        # A mapping would give only its keys, and a DataFrame the labels of its columns.
        if isinstance(source, str | bytes | bytearray | Mapping) or getattr(source, "ndim", 1) != 1:
            raise TypeError
        entries = iter(source)
    except TypeError:
        raise TypeError(f"jumps must be a collection of integers, not {shown(source)}") from None
    # Among more than this many, one is repeated or too long, so an endless source is refused too.
    jumps = sorted(map(_jump, islice(entries, 2 * MAX_JUMP + 2)))
    if not jumps:
        raise ValueError("jumps must not be empty")
    for jump, following in pairwise(jumps):
        if jump == following:
            raise ValueError(f"jumps must be distinct, but {jump} is repeated")
    return tuple(jumps)


def evenly_spaced(jumps: Jumps) -> bool:
    """Tell whether all gaps between neighbouring jumps are the same."""
    return len({following - jump for jump, following in pairwise(jumps)}) <= 1


def shown_jumps(jumps: Jumps) -> str:
    """Return the jumps as a message names them.

    >>> shown_jumps((-1, 0, 1))
    '-1, 0 or 1'
    """
    if not 1 < len(jumps) < 10:
        return f"one of {shown(jumps)}"
    return f"{', '.join(map(str, jumps[:-1]))} or {jumps[-1]}"


def _jump(entry: Any) -> int:
    try:
        jump = int(operator.index(entry))
    except TypeError:
        raise TypeError(f"jumps must hold integers, not {shown(entry)}") from None
    if abs(jump) > MAX_JUMP:
        raise ValueError(f"jumps must be from {-MAX_JUMP:,} to {MAX_JUMP:,}, not {shown(jump)}")
    return jump
