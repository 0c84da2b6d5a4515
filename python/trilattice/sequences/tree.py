"""What profiles and paths share: a tree, an end and an order."""

from __future__ import annotations

from typing import Any

from .._lattice import Lattice
from .._native import sequences as native
from .base import LazySequence, format_call


class TreeSequence(LazySequence):
    """A sequence that is given by a depth, an end, a start and bounds."""

    def __init__(
        self, order: native.Order, lattice: Lattice, end: int | None, name: str, *more: Any
    ) -> None:
        super().__init__(order, (lattice.depth, end, name, *lattice[1:], *more))
        self._lattice, self._end, self._name = lattice, end, name

    @property
    def depth(self) -> int:
        """The number of steps in a path."""
        return self._lattice.depth

    @property
    def start(self) -> int:
        """The first level of every path."""
        return self._lattice.start

    @property
    def end(self) -> int | None:
        """The last level of every path, unless that is free."""
        return self._end

    @property
    def order(self) -> str:
        """The name of the order."""
        return self._name

    @property
    def levels(self) -> range:
        """The levels that any path visits: the window, cut by the bounds."""
        return self._lattice.window(self._end)

    def _format_call(self, function: str, **more: object) -> str:
        _, start, floor, ceiling = self._lattice
        positional = [self.depth] if self._end is None else [self.depth, self._end]
        order = None if self._name == "gray" else self._name
        return format_call(
            function,
            *positional,
            order=order,
            start=start or None,
            floor=floor,
            ceiling=ceiling,
            **more,
        )
