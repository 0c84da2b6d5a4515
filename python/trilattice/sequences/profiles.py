"""Profiles: one item for each class of paths."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

from .._arguments import integer, shown
from .._jumps import TRINOMIAL, JumpsLike
from .._lattice import Bound
from .._memory import available_memory
from .._native import sequences as native
from .._native import weights
from .classes import TrinomialClass, class_of
from .items import Item, ItemLike, as_item, as_path
from .tree import Tree, TreeSequence

if TYPE_CHECKING:
    from numpy.typing import NDArray

ORDERS = ("gray", "shift")
#: The most entries of a profile.
MAX_LEVELS = 10_000_000


def profiles(
    depth: SupportsIndex,
    end: SupportsIndex,
    *,
    jumps: JumpsLike = TRINOMIAL,
    order: str | None = None,
    start: SupportsIndex = 0,
    floor: Bound = None,
    ceiling: Bound = None,
) -> Profiles:
    """Return the distinct profiles of the paths from `start` to `end`, as a lazy sequence.

    A profile counts a path's visits to each of `.levels`, lowest first. As a set, the result
    is `{tuple(map(path.count, levels)) for path in paths(depth, end)}`. In `"gray"` order one
    visit moves per step; `"shift"` is the paper's mass-shift order. A path that would pass `floor`
    or `ceiling` is left out.

    With other `jumps` than -1, 0 and 1 the default is `"shift"`. If they are -m to m or (-1, 1),
    `"gray"` moves at most three visits per step. For any others there is no Gray order, and the
    profiles are found by merging when they are first needed, and then held in memory.

    >>> classes = profiles(4, 0)
    >>> classes.levels, classes.size
    (range(-2, 3), 10)
    >>> list(classes[:3])
    [(0, 0, 2, 2, 1), (0, 0, 2, 3, 0), (0, 0, 3, 2, 0)]
    >>> list(classes[:3].moves())
    [(2, 1), (1, 0)]
    >>> profiles(30, 0, jumps=range(-2, 3)).size
    275489256125
    """
    return Profiles(depth, end, order, start, floor, ceiling, jumps)


def count_profiles(
    depth: SupportsIndex,
    end: SupportsIndex | None = None,
    *,
    jumps: JumpsLike = TRINOMIAL,
    start: SupportsIndex = 0,
    floor: Bound = None,
    ceiling: Bound = None,
) -> int:
    """Return `profiles(depth, end, ...).size`, or its sum over all ends if `end` is None.

    >>> count_profiles(7, 2), count_profiles(40)
    (76, 8786708639876)
    """
    tree = Tree.checked(depth, end, start, floor, ceiling, jumps)
    if tree.is_trinomial:
        return native.count_profiles(tree.lattice.native, tree.relative_end)
    return native.count_wide_profiles(
        tree.native_arguments, tree.relative_end, _budget() if _is_merged(tree) else 0
    )


class Profiles(TreeSequence):
    """The lazy sequence that `profiles` returns. It is indexed and sliced like a `range`.

    The methods about one class ignore any slicing.
    """

    def __init__(
        self,
        depth: SupportsIndex,
        end: SupportsIndex,
        order: str | None = None,
        start: SupportsIndex = 0,
        floor: Bound = None,
        ceiling: Bound = None,
        jumps: JumpsLike = TRINOMIAL,
    ) -> None:
        end = integer("end", end)
        tree = Tree.checked(depth, end, start, floor, ceiling, jumps)
        name, self._rise = tree.order(order, _orders(tree)), tree.relative(end)
        whole = None
        if tree.is_trinomial:
            whole = native.Order.profiles(tree.lattice.native, self._rise, name)
        elif name == "gray":
            whole = native.Order.wide_gray_profiles(tree.native_arguments, self._rise)
        elif not _is_merged(tree):
            whole = native.Order.wide_profiles(tree.native_arguments, self._rise, 0)
        super().__init__(whole, tree, name)
        if not tree.is_trinomial and self._width > MAX_LEVELS:
            spread = f"{self._width:,} levels, but a profile may have {MAX_LEVELS:,}"
            raise ValueError(f"jumps and depth spread the paths over {spread}")

    @property
    def columns(self) -> list[str]:
        """A name for each entry of an item: `level_-1`, `level_0`, ..."""
        return [f"level_{level}" for level in self.levels]

    def of(self, path: ItemLike) -> Item:
        """Return the profile of `path`, or raise ValueError if it is no path of this tree.

        >>> profiles(4, 0).of((0, 1, 0, -1, 0))
        (0, 1, 3, 1, 0)
        """
        path, levels = as_path(path, self.jumps), self.levels
        if len(path) != self.depth + 1:
            raise ValueError(f"path must have {self.depth + 1} levels, not {len(path)}")
        if (path[0], path[-1]) != (self.start, self.end):
            ends = f"{self.start} to {shown(self.end)}, not from {path[0]} to {path[-1]}"
            raise ValueError(f"path must go from {ends}")
        visits = Counter(path)
        if outside := [level for level in visits if level not in levels]:
            raise ValueError(f"path must keep to the bounds, but visits level {outside[0]}")
        return tuple(visits[level] for level in levels)

    def representative(self, profile: ItemLike) -> Item:
        """Return one path with this profile.

        >>> profiles(4, 0).representative((0, 1, 3, 1, 0))
        (0, -1, 0, 1, 0)
        """
        return self._class(self._checked(profile)).representative() or ()

    def members(self, profile: ItemLike) -> Iterator[Item]:
        """Return an iterator over all paths with this profile, the highest first.

        >>> sorted(profiles(4, 0).members((0, 1, 3, 1, 0)))
        [(0, -1, 0, 1, 0), (0, 1, 0, -1, 0)]
        """
        return self._class(self._checked(profile)).members()

    def multiplicity(self, profile: ItemLike) -> int:
        """Return the exact number of paths with this profile.

        >>> profiles(4, 0).multiplicity((0, 0, 3, 2, 0))
        3
        """
        return self._class(self._checked(profile)).multiplicity()

    def multiplicities(self, batch: NDArray[Any]) -> list[int]:
        """Return the `multiplicity` of each row of a 2-D array, faster than one by one.

        >>> classes = profiles(4, 0)
        >>> classes.multiplicities(classes.to_numpy())
        [1, 1, 3, 3, 1, 3, 2, 3, 1, 1]
        """
        import numpy as np

        if not isinstance(batch, np.ndarray) or batch.dtype.kind not in "iu":
            raise TypeError(f"batch must be an array of integers, not {shown(batch)}")
        if batch.ndim != 2 or batch.shape[1] != len(self.levels):
            raise ValueError(f"batch must have shape (rows, {len(self.levels)}), not {batch.shape}")
        rows = np.ascontiguousarray(batch, np.int64)
        if (rows.sum(axis=1) != self.depth + 1).any():
            raise ValueError(f"each row of batch must add up to {self.depth + 1} visits")
        if self._tree.is_trinomial:
            return weights.multiplicities(self._lowest, rows, self._rise) if len(rows) else []
        items = map(tuple, rows.tolist())
        counts = [self._class(x).multiplicity() if self._is_plausible(x) else 0 for x in items]
        if not all(counts):
            raise ValueError(f"no path has the profile in row {counts.index(0)} of batch")
        return counts

    def peaks(self, profile: ItemLike) -> dict[int, int]:
        """Return how many paths with this profile have each number of peaks that occurs.

        A peak is a step up followed at once by a step down. The tree must be trinomial or
        binomial.

        >>> profiles(10, 0, floor=0).peaks((4, 5, 2, 0, 0, 0))
        {0: 30, 1: 24, 2: 42, 3: 21, 4: 3}
        """
        is_binomial = self.jumps == (-1, 1)
        if not (self._tree.is_trinomial or is_binomial):
            raise ValueError(f"peaks() needs jumps=(-1, 0, 1) or (-1, 1), not {shown(self.jumps)}")
        counts = native.peaks(self._lowest, self._checked(profile), self._rise, is_binomial)
        return {peaks: paths for peaks, paths in enumerate(counts) if paths}

    def lex_key(self, profile: ItemLike) -> Item:
        """Return the paper's key Φ: the negated visits under the start, then the rest from the top.

        For an end under the start it is the key of the mirror image. It orders the profiles
        totally, but not as either of our orders does.

        >>> profiles(7, 2).lex_key((0, 1, 2, 1, 2, 2, 0))
        (-1, 0, 0, 2, 2, 1, 2)
        """
        visits, centre = self._checked(profile), -self._lowest
        if self._rise < 0:
            visits, centre = visits[::-1], len(visits) - 1 - centre
        return (*(-count for count in reversed(visits[:centre])), *reversed(visits[centre:]))

    @cached_property
    def _order(self) -> native.Order:
        return native.Order.wide_profiles(self._tree.native_arguments, self._rise, _budget())

    @property
    def _width(self) -> int:
        return len(self.levels)

    @property
    def _lowest(self) -> int:
        return self.levels.start - self.start

    def _checked(self, profile: ItemLike) -> Item:
        visits = as_item("profile", profile, self._width)
        if not self._is_item(visits):
            raise ValueError(f"profile {shown(visits)} is not one of {self._call()}")
        return visits

    def _class(self, visits: Item) -> TrinomialClass | native.Class:
        return class_of(self._tree, self._lowest, visits, self._rise)

    def _is_item(self, item: Item) -> bool:
        if "_order" in vars(self):
            return self._order.contains(item)
        # Test one profile without merging all classes.
        return self._is_plausible(item) and self._class(item).representative() is not None

    def _is_plausible(self, visits: Item) -> bool:
        """Tell whether a tuple of ints has the shape of a profile, and visits to both ends."""
        if len(visits) != self._width or sum(visits) != self.depth + 1 or min(visits) < 0:
            return False
        return visits[-self._lowest] > 0 and visits[self._rise - self._lowest] > 0

    def _entries(self) -> tuple[int, range]:
        # The steps that are not needed to reach the end may all come back to one level.
        longest = max(1, -self.jumps[0], self.jumps[-1])
        spare = self.depth + -abs(self._rise) // longest
        most_visits = 1 + (spare if 0 in self.jumps else spare // 2)
        return 0, range(most_visits + 1 if self.levels else 1)

    def _first_column(self) -> int | None:
        return self.levels.start if self._name == "gray" else None

    def _call(self) -> str:
        return self._format_call("profiles", _orders(self._tree)[0])


def _orders(tree: Tree) -> tuple[str, ...]:
    """Return the orders that exist, the default first."""
    if tree.is_trinomial:
        return ORDERS
    return ("shift",) if _is_merged(tree) else ("shift", "gray")


def _is_merged(tree: Tree) -> bool:
    """Tell whether the profiles have no successor rule, and so are found by merging."""
    jumps = tree.jumps
    return jumps != (-1, 1) and not (jumps[0] == -jumps[-1] and len(jumps) == 2 * jumps[-1] + 1)


def _budget() -> int:
    """Return the bytes that merging may take. The rest is left for what is done with it."""
    return available_memory() // 5 * 4
