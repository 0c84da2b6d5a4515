"""What the three families share: indexing, slicing, batching, sharding and pickling."""

from __future__ import annotations

import sys
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Self, SupportsIndex, overload

from .._arguments import Seed, generator, integer, shown, shown_count
from .._memory import require_memory
from .._native import sequences as native
from .items import Item, as_item

if TYPE_CHECKING:
    from os import PathLike

    import numpy as np
    from numpy.typing import DTypeLike, NDArray

MAX_SHARDS = 1_000_000


class LazySequence(Sequence[Item]):
    """A slice of an order of enumeration. Like a `range`, it holds no items and never changes."""

    def __init__(self, order: native.Order, arguments: tuple[Any, ...]) -> None:
        self._order = order
        #: What the class is called with to make the whole order. Pickles hold these.
        self._arguments = arguments
        self._counted: int | None = None
        #: The ranks and their number. None is the whole order, until `_selected` fills that in.
        self._selection: tuple[range, int] | None = None

    @property
    @abstractmethod
    def columns(self) -> list[str]:
        """A name for each entry of an item, as `write` uses them."""

    @abstractmethod
    def _entries(self) -> tuple[int, range]:
        """Return what entries are counted from, and the least range of them counted so."""

    @abstractmethod
    def _first_column(self) -> int | None:
        """Return what moves call column 0, if this is a Gray order."""

    @abstractmethod
    def _call(self) -> str:
        """Return the call that makes the whole order."""

    @property
    def size(self) -> int:
        """The number of items, exact however large."""
        return self._selected()[1]

    @property
    def dtype(self) -> np.dtype[Any]:
        """The smallest signed type that holds every entry."""
        from .batches import smallest_type

        return smallest_type(self._absolute_entries())

    def __len__(self) -> int:
        if (size := self.size) > sys.maxsize:
            raise OverflowError(f"len() cannot return {shown(size)}: use .size")
        return size

    def __bool__(self) -> bool:
        return self.size > 0

    @overload
    def __getitem__(self, index: SupportsIndex) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> Self: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Item | Self:
        if self._selection is None and isinstance(index, int) and index == 0:
            # The first item needs no count. If there is none, the error is raised below.
            with suppress(ValueError):
                return self._order.unrank(0)
        ranks, size = self._selected()
        try:
            found = ranks[index]
        except IndexError:
            raise IndexError(f"index {shown(index)} is outside {shown(size)} items") from None
        except TypeError:
            message = f"index must be an integer or a slice of integers, not {shown(index)}"
            raise TypeError(message) from None
        if isinstance(found, range):
            sliced = object.__new__(type(self))
            sliced.__dict__.update(self.__dict__)
            sliced._select(found)
            return sliced
        if found and not self._order.indexed:
            raise _too_deep()
        return self._order.unrank(found)

    def __iter__(self) -> Iterator[Item]:
        _, entries = self._entries()
        return native.Items(self, self._order, self._selected(), entries[0], entries[-1])

    def __reversed__(self) -> Iterator[Item]:
        return iter(self[::-1])

    def __contains__(self, item: object) -> bool:
        if self._selection and self.size != self._total:
            return (rank := self._rank(item)) is not None and rank in self._ranks
        try:
            return self._order.contains(as_item("item", item))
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

    def moves(self) -> Iterator[tuple[Any, ...]]:
        """Return an iterator over the `size - 1` changes from each item to the next.

        Only a Gray order has them, or a contiguous slice of one.
        """
        first_column = self._first_column()
        if first_column is None:
            raise ValueError("moves() needs order='gray'")
        if self._ranks.step != 1 and self.size > 1:
            raise ValueError(f"moves() needs a slice with step 1, not {shown(self._ranks.step)}")
        return native.Moves(self._order, self._selected(), first_column)

    def batches(
        self,
        rows: SupportsIndex | None = None,
        *,
        dtype: DTypeLike | None = None,
        out: NDArray[Any] | None = None,
    ) -> Iterator[NDArray[Any]]:
        """Return an iterator over 2-D arrays of `rows` items each, but for a shorter last one.

        Each array is the caller's to keep. With `out`, all are views of that one buffer, which
        sets the default `rows` and the type. The GIL is released while a batch is written.
        """
        from .batches import Batches

        source, shape = native.Batches(self._order, self._selected()), self._shape
        return Batches(source, shape, self._absolute_entries(), rows, dtype, out)

    def to_numpy(self, dtype: DTypeLike | None = None) -> NDArray[Any]:
        """Return all items as one array, or raise MemoryError with the size that would take."""
        import numpy as np

        from .batches import checked_type

        if not self:
            return np.empty(self._shape, checked_type("dtype", dtype, self._absolute_entries()))
        return next(self.batches(self.size, dtype=dtype))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a lazy sequence has no array to share")
        return self.to_numpy() if dtype is None else self.to_numpy().astype(dtype, copy=False)

    def shards(self, n: SupportsIndex) -> list[Self]:
        """Return `n` contiguous slices whose sizes differ by at most 1."""
        n = integer("n", n, 1, MAX_SHARDS)
        return [self.shard(index, n) for index in range(n)]

    def shard(self, index: SupportsIndex, n: SupportsIndex) -> Self:
        """Return `shards(n)[index]` without making the others, for any `n`."""
        n = integer("n", n, least=1)
        index = integer("index", index, 0, n - 1)
        return self[index * self.size // n : (index + 1) * self.size // n]

    def sample(self, n: SupportsIndex, seed: Seed = None) -> list[Item]:
        """Return `n` uniform draws, with replacement. `seed` is an int or a NumPy generator."""
        n, random = integer("n", n, least=0), generator(seed)
        if n and not self:
            raise ValueError("n must be 0: the sequence is empty")
        if self.size > 1 and not self._order.indexed and n:
            raise _too_deep()
        require_memory(n * (8 * self._order.width + 100), f"a sample of n={shown(n)}")
        if self.size < 2**63:
            return [self[index] for index in random.integers(max(1, self.size), size=n).tolist()]
        bits, drawn = self.size.bit_length(), list[Item]()
        while len(drawn) < n:
            index = int.from_bytes(random.bytes(bits // 8 + 1)) % 2**bits
            if index < self.size:
                drawn.append(self[index])
        return drawn

    def write(self, file: str | PathLike[str], *, progress: bool | None = None) -> None:
        """Stream the items to a `.csv`, `.npy` or `.parquet` file, which appears only when whole.

        A progress bar is shown on a terminal or in a notebook, unless `progress` says otherwise.
        """
        from ..files import write_rows

        columns, rows, dtype = self.columns, self.size, self.dtype
        write_rows(file, self.batches(), columns=columns, rows=rows, dtype=dtype, progress=progress)

    def __eq__(self, other: object) -> bool:
        """Sequences are equal if they are the same slice, made from the same arguments."""
        if not isinstance(other, LazySequence):
            return NotImplemented
        return self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...], tuple[int, int, int]]:
        return type(self), self._arguments, (self._ranks.start, self._ranks.stop, self._ranks.step)

    def __setstate__(self, ranks: tuple[int, int, int]) -> None:
        self._select(range(*ranks))

    def __repr__(self) -> str:
        ranks, part = self._ranks, ""
        if ranks != range(self._total):
            stop = "" if ranks.stop < 0 else shown(ranks.stop)
            step = "" if ranks.step == 1 else f":{shown(ranks.step)}"
            part = f"[{shown(ranks.start)}:{stop}{step}]" if self else "[:0]"
        size = shown_count(self.size)
        return f"<{self._call()}{part}: {size} item{'' if self.size == 1 else 's'}>"

    @property
    def _total(self) -> int:
        """The size of the whole order. Counting a deep one takes long, so it waits until needed."""
        if self._counted is None:
            self._counted = self._order.count()
        return self._counted

    @property
    def _ranks(self) -> range:
        return self._selected()[0]

    @property
    def _identity(self) -> tuple[object, ...]:
        return type(self), self._arguments, self._ranks

    @property
    def _shape(self) -> tuple[int, int]:
        return self.size, self._order.width

    def _absolute_entries(self) -> range:
        origin, entries = self._entries()
        return range(origin + entries.start, origin + entries.stop)

    def _selected(self) -> tuple[range, int]:
        if self._selection is None:
            total = self._total
            self._selection = range(total), total
        return self._selection

    def _select(self, ranks: range) -> None:
        size = (ranks[-1] - ranks.start) // ranks.step + 1 if ranks else 0
        if not self._order.indexed and ranks != range(size):
            raise _too_deep()
        self._selection = ranks, size

    def _rank(self, item: Any) -> int | None:
        """Return the rank of `item` in the whole order, if it is there."""
        if not self._order.indexed:
            raise _too_deep()
        try:
            rank = self._order.rank(item)
        except (TypeError, OverflowError):
            try:
                item = as_item("item", item)
            except (TypeError, ValueError):
                return None
            rank = self._order.rank(item)
        return rank


def format_call(name: str, *positional: object, **changed: object) -> str:
    """Return the text of a call, without the keywords that are None."""
    keywords = [f"{key}={shown(value)}" for key, value in changed.items() if value is not None]
    return f"{name}({', '.join([*map(shown, positional), *keywords])})"


def _too_deep() -> ValueError:
    return ValueError(
        f"depth must be at most {native.MAX_INDEXED_DEPTH:,} for indexing;"
        " a deeper sequence can be read from its start"
    )
