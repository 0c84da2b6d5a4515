"""Plain, slow Python to audit any result with. It shares no code with the rest."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import islice
from typing import SupportsIndex

__all__ = ["MAX_DEPTH", "paths", "profiles"]

#: The search recurses once a step, so it stays well under Python's recursion limit.
MAX_DEPTH = 500
_MOST_JUMPS = 100_000


def paths(
    depth: SupportsIndex,
    end: SupportsIndex | None = None,
    *,
    jumps: Iterable[SupportsIndex] = (-1, 0, 1),
    start: SupportsIndex = 0,
    levels: Container[int] | None = None,
) -> Iterator[tuple[int, ...]]:
    """Yield every path by depth-first search, from the highest to the lowest.

    It tries all `len(jumps)**depth` paths, or all that keep to `levels`, whatever the `end`.

    >>> list(paths(2, 0))
    [(0, 1, 0), (0, 0, 0), (0, -1, 0)]
    >>> list(paths(2, 0, levels={0, 1}))
    [(0, 1, 0), (0, 0, 0)]
    """
    steps, first = _integer("depth", depth), _integer("start", start)
    last = None if end is None else _integer("end", end)
    descending = _descending(jumps)
    if not 0 <= steps <= MAX_DEPTH:
        raise ValueError(f"depth must be from 0 to {MAX_DEPTH}")
    if levels is not None and (not isinstance(levels, Container) or isinstance(levels, str)):
        raise TypeError("levels must be a container of levels, such as a range or a set")
    if levels is not None and first not in levels:
        raise ValueError("start must be one of levels")

    def search(path: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        if len(path) == steps + 1:
            if last is None or path[-1] == last:
                yield path
            return
        for level in [path[-1] + jump for jump in descending]:
            if levels is None or level in levels:
                yield from search((*path, level))

    return search((first,))


def profiles(
    depth: SupportsIndex,
    end: SupportsIndex,
    *,
    jumps: Iterable[SupportsIndex] = (-1, 0, 1),
    start: SupportsIndex = 0,
    levels: Container[int] | None = None,
) -> Counter[tuple[int, ...]]:
    """Count the paths of each profile, from the lowest to the highest level that any visits.

    >>> profiles(2, 1)
    Counter({(1, 2): 1, (2, 1): 1})
    """
    found = paths(depth, _integer("end", end), jumps=jumps, start=start, levels=levels)
    classes = Counter(tuple(sorted(path)) for path in found)
    visited = {level for visits in classes for level in visits}
    window = range(min(visited, default=0), max(visited, default=0) + 1)
    return Counter({tuple(map(visits.count, window)): n for visits, n in classes.items()})


def _descending(jumps: Iterable[SupportsIndex]) -> list[int]:
    if not isinstance(jumps, Iterable) or isinstance(jumps, str | bytes | bytearray | Mapping):
        raise TypeError(f"jumps must be a collection of integers, not {type(jumps).__name__}")
    found = [_integer("each of jumps", jump) for jump in islice(jumps, _MOST_JUMPS + 1)]
    if not 0 < len(found) <= _MOST_JUMPS or len(set(found)) < len(found):
        raise ValueError(f"jumps must be from 1 to {_MOST_JUMPS:,} distinct integers")
    return sorted(found, reverse=True)


def _integer(name: str, value: SupportsIndex) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
