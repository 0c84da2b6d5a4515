"""Paths: every way through the tree."""

from __future__ import annotations

from typing import SupportsIndex

from .._arguments import choice, flag, integer
from .._lattice import Lattice
from .._native import sequences as native
from .tree import TreeSequence

ORDERS = ("gray", "lex", "flip")


def paths(
    depth: SupportsIndex,
    end: SupportsIndex | None = None,
    *,
    order: str = "gray",
    start: SupportsIndex = 0,
    floor: SupportsIndex | None = None,
    ceiling: SupportsIndex | None = None,
    steps: bool = False,
) -> Paths:
    """Return the paths from `start` to `end`, or to any end, as a lazy sequence.

    An item is the `depth + 1` levels, or with `steps=True` the `depth` steps. In `"gray"` order
    as few steps change as can; `"lex"` is `sorted(..., reverse=True)`; `"flip"` lists each
    one-sided path and then the rest of its flip family, and takes no bounds.

    >>> list(paths(2, 0, order="lex"))
    [(0, 1, 0), (0, 0, 0), (0, -1, 0)]
    >>> paths(100, 0, floor=0, steps=True)[10**40][:6]
    (1, 1, 1, 1, 1, 1)
    """
    return Paths(depth, end, order, start, floor, ceiling, steps)


def count_paths(
    depth: SupportsIndex,
    end: SupportsIndex | None = None,
    *,
    start: SupportsIndex = 0,
    floor: SupportsIndex | None = None,
    ceiling: SupportsIndex | None = None,
) -> int:
    """Return `paths(depth, end, ...).size`.

    >>> count_paths(7, 2), count_paths(30, 0, floor=0)
    (266, 1697385471211)
    """
    lattice = Lattice.checked(depth, start, floor, ceiling)
    return native.count_paths(lattice.native, lattice.relative_end(end))


class Paths(TreeSequence):
    """The lazy sequence that `paths` returns. It is indexed and sliced like a `range`."""

    def __init__(
        self,
        depth: SupportsIndex,
        end: SupportsIndex | None = None,
        order: str = "gray",
        start: SupportsIndex = 0,
        floor: SupportsIndex | None = None,
        ceiling: SupportsIndex | None = None,
        steps: bool = False,
    ) -> None:
        lattice = Lattice.checked(depth, start, floor, ceiling)
        end = None if end is None else integer("end", end)
        name, self._steps = choice("order", order, ORDERS), flag("steps", steps)
        if name == "flip" and (floor is not None or ceiling is not None):
            raise ValueError("order='flip' takes no floor or ceiling: a flip would cross it")
        rise = None if end is None else lattice.relative(end)
        origin = None if self._steps else lattice.start
        whole = native.Order.paths(lattice.native, rise, name, origin)
        super().__init__(whole, lattice, end, name, self._steps)

    @property
    def columns(self) -> list[str]:
        """A name for each entry of an item: `t0`, `t1`, ... or `step0`, `step1`, ..."""
        prefix = "step" if self._steps else "t"
        return [f"{prefix}{index}" for index in range(self._order.width)]

    def _entries(self) -> tuple[int, range]:
        if self._steps:
            return 0, range(-1, 2)
        levels = self.levels or range(self.start, self.start + 1)
        return self.start, range(levels.start - self.start, levels.stop - self.start)

    def _first_column(self) -> int | None:
        return 0 if self._name == "gray" else None

    def _call(self) -> str:
        return self._format_call("paths", steps=self._steps or None)
