"""A slice of an order as a Python sequence: indexing, search, comparison and pickling.

An *order* is the whole list, as the core has it: all the items of one call, one after another.
Counting some orders takes minutes, so nothing that can do without the count asks for it.
"""

from __future__ import annotations

import operator
import sys
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, Self, SupportsIndex, overload

from .._arguments import integer, shown, shown_count
from .._memory import require_memory
from .._native import sequences as native
from .items import Item, as_item

# Stands in for the ranks and their number while they are not counted.
_ENDLESS = range(2**64), 2**64
# A slice of up to so many first items is measured by stepping, where counting would be slow.
_MOST_STEPPED = 10**8


class RankedSequence(Sequence[Item]):
    """Some ranks of an order, which stand for its items."""

    def __init__(self, order: native.Order | None, arguments: tuple[Any, ...]) -> None:
        if order is not None:
            self._order = order
        #: What the class is called with to make the whole order. Pickles hold these.
        self._arguments = arguments
        self._counted: int | None = None
        self._has_ranks = False
        #: The ranks and their number. None is the whole order, until `_selected` fills that in.
        self._selection: tuple[range, int] | None = None

    @cached_property
    def _order(self) -> native.Order:
        """The whole order. A family that passes none to `__init__` builds it here."""
        raise NotImplementedError

    @abstractmethod
    def _call(self) -> str:
        """Return the call that makes the whole order."""

    @property
    def size(self) -> int:
        """The number of items, exact however large."""
        return self._selected()[1]

    def __len__(self) -> int:
        if (size := self.size) > sys.maxsize:
            raise OverflowError(f"len() cannot return {shown(size)}: use .size")
        return size

    def __bool__(self) -> bool:
        return bool(self._order.count_up_to(1) if self._selection is None else self.size)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> Self: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Item | Self:
        if self._selection is None and (found := self._without_count(index)) is not None:
            return found
        ranks, size = self._selected()
        try:
            rank = ranks[index]
        except IndexError:
            raise IndexError(f"index {shown(index)} is outside {shown(size)} items") from None
        except TypeError:
            message = f"index must be an integer or a slice of integers, not {shown(index)}"
            raise TypeError(message) from None
        if isinstance(rank, range):
            return self._sliced(rank)
        if rank and not self._has_ranks:
            self._require_ranks()
        return self._order.unrank(rank)

    def __reversed__(self) -> Iterator[Item]:
        return iter(self[::-1])

    def __contains__(self, item: object) -> bool:
        if self._selection and not self._is_whole:
            return (rank := self._rank(item)) is not None and rank in self._ranks
        try:
            return self._is_item(as_item("item", item, self._width))
        except (TypeError, ValueError):
            return False

    def index(self, item: object, start: int | None = None, stop: int | None = None) -> int:
        """Return the position of `item`, or raise ValueError if it is not in `self[start:stop]`."""
        ranks, _ = self._selected()
        rank, searched = self._rank(item), ranks
        if start is not None or stop is not None:
            first = None if start is None else integer("start", start)
            searched = searched[first : None if stop is None else integer("stop", stop)]
        if rank is None or rank not in searched:
            raise ValueError(f"item {shown(item)} is not in {self!r}")
        return ranks.index(rank)

    def count(self, item: object) -> int:
        """Return 1 if `item` is in the sequence, else 0. The number of items is `size`."""
        return int(item in self)

    def __eq__(self, other: object) -> bool:
        """Sequences are equal if they are the same slice, made from the same arguments."""
        if not isinstance(other, RankedSequence):
            return NotImplemented
        if (type(self), self._arguments) != (type(other), other._arguments):
            return False
        return self._selection is other._selection or self._ranks == other._ranks

    def __hash__(self) -> int:
        ranks = self._selection[0] if self._selection else range(0)
        return hash((type(self), self._arguments, ranks.start if ranks else 0))

    def __reduce__(self) -> tuple[Any, ...]:
        if self._selection is None and not self._counts_quickly:
            return type(self), self._arguments
        return type(self), self._arguments, (self._ranks.start, self._ranks.stop, self._ranks.step)

    def __setstate__(self, ranks: tuple[int, int, int]) -> None:
        self._selection = self._sliced(range(*ranks))._selection

    def __repr__(self) -> str:
        if self._selection is None and not self._counts_quickly:
            return f"<{self._call()}: not yet counted>"
        ranks, part = self._ranks, ""
        if not self._is_whole:
            stop = "" if ranks.stop < 0 else shown(ranks.stop)
            step = "" if ranks.step == 1 else f":{shown(ranks.step)}"
            part = f"[{shown(ranks.start)}:{stop}{step}]" if self else "[:0]"
        elif ranks.step < 0 and self.size > 1:
            part = f"[{shown(ranks.start)}::-1]"
        size = shown_count(self.size)
        return f"<{self._call()}{part}: {size} item{'' if self.size == 1 else 's'}>"

    @property
    def _width(self) -> int:
        return self._order.width

    @property
    def _counts_quickly(self) -> bool:
        return "_order" in vars(self) and self._order.counts_quickly

    @property
    def _total(self) -> int:
        """The size of the whole order."""
        if self._counted is None:
            self._counted = self._order.count()
        return self._counted

    @property
    def _is_whole(self) -> bool:
        """Whether this has every item, in either direction. False if only a slow count can tell."""
        can_tell = self._counted is not None or self._counts_quickly
        return can_tell and self.size == self._total

    @property
    def _ranks(self) -> range:
        return self._selected()[0]

    def _selected(self) -> tuple[range, int]:
        if self._selection is None:
            total = self._total
            self._selection = range(total), total
        return self._selection

    def _to_read(self) -> tuple[range, int]:
        """Return `_selected()`, or ranks that run on past the end if counting would be slow."""
        is_known = self._selection or self._order.counts_quickly
        return self._selected() if is_known else _ENDLESS

    def _without_count(self, index: SupportsIndex | slice) -> Item | Self | None:
        """Return the first item of the whole order, or a slice from there, if that is `index`."""
        with suppress(TypeError, ValueError):
            if not isinstance(index, slice):
                return self._order.unrank(0) if operator.index(index) == 0 else None
            if self._order.counts_quickly or index.indices(_MOST_STEPPED)[::2] != (0, 1):
                return None
            if index.start is None or operator.index(index.start) == 0:
                if index.stop is None:
                    return self
                if 0 <= (stop := operator.index(index.stop)) <= _MOST_STEPPED:
                    return self._sliced(range(self._order.count_up_to(stop)))
        return None

    def _sliced(self, ranks: range) -> Self:
        size = _size(ranks)
        if ranks != range(size):
            self._require_ranks()
        sliced = object.__new__(type(self))
        sliced.__dict__.update(self.__dict__, _selection=(ranks, size))
        return sliced

    def _require_ranks(self) -> None:
        """Get ready for ranks other than 0, or refuse them. Unpickled iterators call it too."""
        if self._has_ranks:
            return
        if not self._order.indexed:
            raise ValueError(
                f"depth must be at most {native.MAX_INDEXED_DEPTH:,} for indexing, and less with"
                " many or long jumps; a deeper sequence can be read from its start"
            )
        require_memory(self._order.rank_table_bytes, "the table of ranks")
        self._order.prepare_ranks()
        self._has_ranks = True

    def _is_item(self, item: Item) -> bool:
        """Tell whether `item` is in the whole order."""
        return self._order.contains(item)

    def _rank(self, item: Any) -> int | None:
        """Return the rank of `item` in the whole order, if it is there."""
        if not self._has_ranks:
            self._require_ranks()
        try:
            return self._order.rank(item)
        except (TypeError, OverflowError):
            try:
                item = as_item("item", item, self._width)
            except (TypeError, ValueError):
                return None
            return self._order.rank(item)


def _size(ranks: range) -> int:
    """Return `len(ranks)`, however large."""
    return (ranks[-1] - ranks.start) // ranks.step + 1 if ranks else 0
