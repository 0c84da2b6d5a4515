"""What profiles and paths share: a tree, an end and an order."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple, SupportsIndex

from .._arguments import choice, integer, shown
from .._jumps import MAX_JUMP, TRINOMIAL, Jumps, JumpsLike, checked_jumps
from .._lattice import Bound, Lattice
from .._native import MAX_DEPTH
from .._native import sequences as native
from .base import LazySequence, format_call

# No path gets this far from its start.
_BEYOND = MAX_DEPTH * MAX_JUMP + 1


class Tree(NamedTuple):
    """Checked arguments: the paths of a lattice with these jumps, to one end or to any."""

    lattice: Lattice
    jumps: Jumps
    end: int | None

    @classmethod
    def checked(
        cls,
        depth: SupportsIndex,
        end: SupportsIndex | None,
        start: SupportsIndex,
        floor: Bound,
        ceiling: Bound,
        jumps: JumpsLike,
    ) -> Tree:
        """Return the tree, or raise TypeError or ValueError with the argument's name."""
        lattice = Lattice.checked(depth, start, floor, ceiling)
        return cls(lattice, checked_jumps(jumps), None if end is None else integer("end", end))

    @property
    def is_trinomial(self) -> bool:
        """Whether the jumps are -1, 0 and 1, for which the core has code of its own."""
        return self.jumps == TRINOMIAL

    @property
    def relative_end(self) -> int | None:
        """The end, counted from the start as in the core."""
        return None if self.end is None else self.relative(self.end)

    @property
    def native_arguments(self) -> tuple[int, int, int, Jumps]:
        """The depth, floor, ceiling and jumps as the core takes them."""
        depth, _, floor, ceiling = self.lattice
        floor = -_BEYOND if floor is None else self.relative(floor)
        return depth, floor, _BEYOND if ceiling is None else self.relative(ceiling), self.jumps

    def relative(self, level: int) -> int:
        """Count `level` from the start. A far one is clamped to just out of reach."""
        if self.is_trinomial:
            return self.lattice.relative(level)
        return max(-_BEYOND, min(level - self.lattice.start, _BEYOND))

    def levels(self) -> range:
        """Return the levels from the lowest to the highest that any path visits."""
        if self.is_trinomial:
            return self.lattice.window(self.end)
        lowest, highest = native.wide_levels(self.native_arguments, self.relative_end) or (0, -1)
        return range(self.lattice.start + lowest, self.lattice.start + highest + 1)

    def order(self, name: object, orders: tuple[str, ...]) -> str:
        """Return `name` if it is one of the `orders` that this tree has, or the first for None."""
        if name is None:
            return orders[0]
        label = "order" if self.is_trinomial else f"with jumps={shown(self.jumps)}, order"
        return choice(label, name, orders)


class TreeSequence(LazySequence):
    """A sequence that is given by a depth, an end, a start, bounds and jumps."""

    def __init__(self, order: native.Order | None, tree: Tree, name: str, *more: Any) -> None:
        lattice, jumps = tree.lattice, () if tree.is_trinomial else (tree.jumps,)
        super().__init__(order, (lattice.depth, tree.end, name, *lattice[1:], *more, *jumps))
        self._tree, self._name = tree, name

    @property
    def depth(self) -> int:
        """The number of steps in a path."""
        return self._tree.lattice.depth

    @property
    def start(self) -> int:
        """The first level of every path."""
        return self._tree.lattice.start

    @property
    def end(self) -> int | None:
        """The last level of every path, unless that is free."""
        return self._tree.end

    @property
    def jumps(self) -> Jumps:
        """The jumps that a step may take, lowest first."""
        return self._tree.jumps

    @property
    def order(self) -> str:
        """The name of the order."""
        return self._name

    @property
    def levels(self) -> range:
        """From the lowest to the highest level that any path visits."""
        return self._levels

    @cached_property
    def _levels(self) -> range:
        return self._tree.levels()

    def _format_call(self, function: str, default_order: str, **more: object) -> str:
        _, start, floor, ceiling = self._tree.lattice
        positional = [self.depth] if self.end is None else [self.depth, self.end]
        return format_call(
            function,
            *positional,
            jumps=None if self._tree.is_trinomial else self.jumps,
            order=None if self._name == default_order else self._name,
            start=start or None,
            floor=floor,
            ceiling=ceiling,
            **more,
        )
