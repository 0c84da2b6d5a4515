"""Profiles: one item for each class of paths."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from typing import TYPE_CHECKING, Any, SupportsIndex

from .._arguments import choice, integer, shown
from .._lattice import Lattice
from .._native import sequences as native
from .._native import weights
from .items import Item, ItemLike, as_item, as_path
from .tree import TreeSequence

if TYPE_CHECKING:
    from numpy.typing import NDArray

ORDERS = ("gray", "shift")


def profiles(
    depth: SupportsIndex,
    end: SupportsIndex,
    *,
    order: str = "gray",
    start: SupportsIndex = 0,
    floor: SupportsIndex | None = None,
    ceiling: SupportsIndex | None = None,
) -> Profiles:
    """Return the distinct profiles of the paths from `start` to `end`, as a lazy sequence.

    A profile counts a path's visits to each of `.levels`, lowest first. As a set, the result
    is `{tuple(map(path.count, levels)) for path in paths(depth, end)}`. In `"gray"` order one
    visit moves per step; `"shift"` is the paper's mass-shift order.

    >>> classes = profiles(4, 0)
    >>> classes.levels, classes.size
    (range(-2, 3), 10)
    >>> list(classes[:3])
    [(0, 0, 2, 2, 1), (0, 0, 2, 3, 0), (0, 0, 3, 2, 0)]
    >>> list(classes[:3].moves())
    [(2, 1), (1, 0)]
    """
    return Profiles(depth, end, order, start, floor, ceiling)


def count_profiles(
    depth: SupportsIndex,
    end: SupportsIndex | None = None,
    *,
    start: SupportsIndex = 0,
    floor: SupportsIndex | None = None,
    ceiling: SupportsIndex | None = None,
) -> int:
    """Return `profiles(depth, end, ...).size`, or its sum over all ends if `end` is None.

    >>> count_profiles(7, 2), count_profiles(40)
    (76, 8786708639876)
    """
    lattice = Lattice.checked(depth, start, floor, ceiling)
    return native.count_profiles(lattice.native, lattice.relative_end(end))


class Profiles(TreeSequence):
    """The lazy sequence that `profiles` returns. It is indexed and sliced like a `range`.

    The methods about one class ignore any slicing.
    """

    def __init__(
        self,
        depth: SupportsIndex,
        end: SupportsIndex,
        order: str = "gray",
        start: SupportsIndex = 0,
        floor: SupportsIndex | None = None,
        ceiling: SupportsIndex | None = None,
    ) -> None:
        lattice, end = Lattice.checked(depth, start, floor, ceiling), integer("end", end)
        name, self._rise = choice("order", order, ORDERS), lattice.relative(end)
        whole = native.Order.profiles(lattice.native, self._rise, name)
        super().__init__(whole, lattice, end, name)

    @property
    def columns(self) -> list[str]:
        """A name for each entry of an item: `level_-1`, `level_0`, ..."""
        return [f"level_{level}" for level in self.levels]

    def of(self, path: ItemLike) -> Item:
        """Return the profile of `path`, or raise ValueError if it is no path of this tree.

        >>> profiles(4, 0).of((0, 1, 0, -1, 0))
        (0, 1, 3, 1, 0)
        """
        path, levels = as_path(path), self.levels
        if len(path) != self.depth + 1:
            raise ValueError(f"path must have {self.depth + 1} levels, not {len(path)}")
        if (path[0], path[-1]) != (self.start, self._end):
            ends = f"{self.start} to {shown(self._end)}, not from {path[0]} to {path[-1]}"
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
        steps = native.representative(self._lattice.native, self._rise, self._checked(profile))
        return tuple(accumulate(steps or (), initial=self.start))

    def members(self, profile: ItemLike) -> Iterator[Item]:
        """Return an iterator over all paths with this profile, in polynomial time each.

        >>> sorted(profiles(4, 0).members((0, 1, 3, 1, 0)))
        [(0, -1, 0, 1, 0), (0, 1, 0, -1, 0)]
        """
        return weights.Members(self._lowest, self._checked(profile), self._rise, self.start)

    def multiplicity(self, profile: ItemLike) -> int:
        """Return the exact number of paths with this profile.

        >>> profiles(4, 0).multiplicity((0, 0, 3, 2, 0))
        3
        """
        return weights.multiplicity(self._lowest, self._checked(profile), self._rise)

    def multiplicities(self, batch: NDArray[Any]) -> list[int]:
        """Return the `multiplicity` of each row of a 2-D array, much faster than one by one.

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
        return weights.multiplicities(self._lowest, rows, self._rise) if len(rows) else []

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

    @property
    def _lowest(self) -> int:
        return self.levels.start - self.start

    def _checked(self, profile: ItemLike) -> Item:
        visits = as_item("profile", profile)
        if not self._order.contains(visits):
            raise ValueError(f"profile {shown(visits)} is not one of {self._call()}")
        return visits

    def _entries(self) -> tuple[int, range]:
        most_visits = self.depth + 1 - abs(self._rise) if self._end in self._lattice.levels else 0
        return 0, range(most_visits + 1)

    def _first_column(self) -> int | None:
        return self.levels.start if self._name == "gray" else None

    def _call(self) -> str:
        return self._format_call("profiles")
