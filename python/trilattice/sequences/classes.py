"""The paths that share one profile, on any tree."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from .._native import sequences as native
from .._native import weights
from .items import Item
from .tree import Tree


class TrinomialClass(NamedTuple):
    """Like `native.Class`, by the formulas of the trinomial tree."""

    tree: Tree
    lowest: int
    profile: Item
    rise: int

    def multiplicity(self) -> int:
        """Return the number of paths."""
        return weights.multiplicity(self.lowest, self.profile, self.rise)

    def members(self) -> Iterator[Item]:
        """Return an iterator over the paths, the highest first."""
        return weights.Members(self.lowest, self.profile, self.rise, self.tree.lattice.start)

    def representative(self) -> Item:
        """Return one path."""
        steps = native.representative(self.tree.lattice.native, self.rise, self.profile)
        return tuple(accumulate(steps or (), initial=self.tree.lattice.start))


def class_of(tree: Tree, lowest: int, profile: Item, rise: int) -> TrinomialClass | native.Class:
    """Return the class of `profile`. Its `lowest` level and the `rise` count from the start."""
    if tree.is_trinomial:
        return TrinomialClass(tree, lowest, profile, rise)
    return native.Class(tree.jumps, lowest, profile, rise, tree.lattice.start)
