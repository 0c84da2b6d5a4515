"""Paths: every way through the tree."""

from __future__ import annotations

from typing import SupportsIndex

from .._arguments import flag
from .._jumps import TRINOMIAL, JumpsLike, evenly_spaced
from .._lattice import Bound
from .._native import sequences as native
from .tree import Tree, TreeSequence

ORDERS = ("gray", "lex", "flip")


def paths(
    depth: SupportsIndex,
    end: SupportsIndex | None = None,
    *,
    jumps: JumpsLike = TRINOMIAL,
    order: str | None = None,
    start: SupportsIndex = 0,
    floor: Bound = None,
    ceiling: Bound = None,
    steps: bool = False,
) -> Paths:
    """Return the paths from `start` to `end`, or to any end, as a lazy sequence.

    An item is the `depth + 1` levels, or with `steps=True` the `depth` steps. In `"gray"` order
    as few steps change as can; `"lex"` is `sorted(..., reverse=True)`; `"flip"` lists one flip
    family after another, and takes no bounds. The default is `"gray"` for evenly spaced `jumps`
    and `"lex"` for others; `"flip"` needs -1, 0 and 1.
    A path that would pass `floor` or `ceiling` is left out.

    >>> list(paths(2, 0, order="lex"))
    [(0, 1, 0), (0, 0, 0), (0, -1, 0)]
    >>> paths(100, 0, floor=0, steps=True)[10**40][:6]
    (1, 1, 1, 1, 1, 1)
    >>> list(paths(4, 0, jumps=(-1, 1), floor=0))
    [(0, 1, 2, 1, 0), (0, 1, 0, 1, 0)]
    """
    return Paths(depth, end, order, start, floor, ceiling, steps, jumps)


def count_paths(
    depth: SupportsIndex,
    end: SupportsIndex | None = None,
    *,
    jumps: JumpsLike = TRINOMIAL,
    start: SupportsIndex = 0,
    floor: Bound = None,
    ceiling: Bound = None,
) -> int:
    """Return `paths(depth, end, ...).size`.

    >>> count_paths(7, 2), count_paths(30, 0, floor=0)
    (266, 1697385471211)
    """
    tree = Tree.checked(depth, end, start, floor, ceiling, jumps)
    if tree.is_trinomial:
        return native.count_paths(tree.lattice.native, tree.relative_end)
    return native.count_wide_paths(tree.native_arguments, tree.relative_end)


class Paths(TreeSequence):
    """The lazy sequence that `paths` returns. It is indexed and sliced like a `range`."""

    def __init__(
        self,
        depth: SupportsIndex,
        end: SupportsIndex | None = None,
        order: str | None = None,
        start: SupportsIndex = 0,
        floor: Bound = None,
        ceiling: Bound = None,
        steps: bool = False,
        jumps: JumpsLike = TRINOMIAL,
    ) -> None:
        tree = Tree.checked(depth, end, start, floor, ceiling, jumps)
        name, self._steps = tree.order(order, _orders(tree)), flag("steps", steps)
        lattice = tree.lattice
        if name == "flip" and (lattice.floor is not None or lattice.ceiling is not None):
            raise ValueError("order='flip' takes no floor or ceiling: a flip would cross it")
        origin = None if self._steps else lattice.start
        if tree.is_trinomial:
            whole = native.Order.paths(lattice.native, tree.relative_end, name, origin)
        else:
            whole = native.Order.wide_paths(
                tree.native_arguments, tree.relative_end, name == "gray", origin
            )
        super().__init__(whole, tree, name, self._steps)

    @property
    def columns(self) -> list[str]:
        """A name for each entry of an item: `t0`, `t1`, ... or `step0`, `step1`, ..."""
        prefix = "step" if self._steps else "t"
        return [f"{prefix}{index}" for index in range(self._order.width)]

    def _entries(self) -> tuple[int, range]:
        if self._steps:
            return 0, range(self.jumps[0], self.jumps[-1] + 1)
        levels = self.levels or range(self.start, self.start + 1)
        return self.start, range(levels.start - self.start, levels.stop - self.start)

    def _first_column(self) -> int | None:
        return 0 if self._name == "gray" else None

    def _call(self) -> str:
        return self._format_call("paths", _orders(self._tree)[0], steps=self._steps or None)


def _orders(tree: Tree) -> tuple[str, ...]:
    """Return the orders that exist, the default first."""
    if tree.is_trinomial:
        return ORDERS
    return ("gray", "lex") if evenly_spaced(tree.jumps) else ("lex",)
