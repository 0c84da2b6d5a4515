"""Flip families: the paths that differ only in the sides of their excursions."""

from __future__ import annotations

from itertools import pairwise

from .._native import sequences as native
from .base import LazySequence, format_call
from .items import Item, ItemLike, as_path


def flips(path: ItemLike) -> Flips:
    """Return the flip family of `path`, as a lazy sequence.

    It starts with `path`, and each step mirrors one excursion about `path[0]`. A last excursion
    that does not come back is locked. Raises ValueError if `path` is no path.

    >>> list(flips((0, 1, 0, 1, 0, 1)))
    [(0, 1, 0, 1, 0, 1), (0, 1, 0, -1, 0, 1), (0, -1, 0, -1, 0, 1), (0, -1, 0, 1, 0, 1)]
    """
    return Flips(path)


class Flips(LazySequence):
    """The lazy sequence that `flips` returns. It is indexed and sliced like a `range`."""

    def __init__(self, path: ItemLike) -> None:
        self._path = path = as_path(path)
        steps = [following - level for level, following in pairwise(path)]
        super().__init__(native.Order.flips(steps, path[0]), (path,))

    @property
    def path(self) -> Item:
        """The path that the family was made from."""
        return self._path

    @property
    def columns(self) -> list[str]:
        """A name for each entry of an item: `t0`, `t1`, ..."""
        return [f"t{time}" for time in range(len(self._path))]

    def _entries(self) -> tuple[int, range]:
        heights = [level - self._path[0] for level in self._path]
        closed = len(heights) - heights[::-1].index(0)
        heights += [-height for height in heights[:closed]]
        return self._path[0], range(min(heights), max(heights) + 1)

    def _first_column(self) -> int:
        return 0

    def _call(self) -> str:
        return format_call("flips", self._path)
