"""What the three families share: iterating, batching, sharding, sampling and writing."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Self, SupportsIndex

from .._arguments import Seed, flag, generator, integer, shown, shown_count
from .._memory import require_memory
from .._native import sequences as native
from .items import Item
from .ranked import RankedSequence

if TYPE_CHECKING:
    from os import PathLike

    import numpy as np
    from numpy.typing import DTypeLike, NDArray

MAX_SHARDS = 1_000_000


class LazySequence(RankedSequence):
    """A slice of an order of enumeration. Like a `range`, it holds no items and never changes."""

    @property
    @abstractmethod
    def columns(self) -> list[str]:
        """A name for each entry of an item, as `write` uses them."""

    @abstractmethod
    def _entries(self) -> tuple[int, range]:
        """Return an offset, and the least range that holds every entry less that offset."""

    @abstractmethod
    def _first_column(self) -> int | None:
        """Return the level or index by which moves name column 0, or None if there are no moves."""

    @property
    def dtype(self) -> np.dtype[Any]:
        """The smallest signed type that holds every entry."""
        from .batches import smallest_type

        return smallest_type(self._absolute_entries())

    def __iter__(self) -> Iterator[Item]:
        _, entries = self._entries()
        return native.Items(self, self._order, self._to_read(), entries[0], entries[-1])

    def moves(self) -> Iterator[tuple[Any, ...]]:
        """Return an iterator over the `size - 1` changes from each item to the next.

        Only a Gray order has them, or a contiguous slice of one.
        """
        first_column = self._first_column()
        if first_column is None:
            raise ValueError("moves() needs order='gray', which only some jumps have")
        ranks, size = self._to_read()
        if ranks.step != 1 and size > 1:
            raise ValueError(f"moves() needs a slice with step 1, not {shown(ranks.step)}")
        return native.Moves(self._order, (ranks, size), first_column)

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

        ranks, size = self._to_read()
        source, shape = native.Batches(self._order, (ranks, size)), (size, self._order.width)
        return Batches(source, shape, self._absolute_entries(), rows, dtype, out)

    def to_numpy(self, dtype: DTypeLike | None = None) -> NDArray[Any]:
        """Return all items as one array, or raise MemoryError with the size that would take."""
        import numpy as np

        from .batches import checked_type

        if not self:
            dtype = checked_type("dtype", dtype, self._absolute_entries())
            return np.empty((0, self._order.width), dtype)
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

    def sample(self, n: SupportsIndex, seed: Seed = None, replace: bool = True) -> list[Item]:
        """Return `n` uniform draws, all different unless `replace`, in the order drawn.

        `seed` is an int or a NumPy generator.
        """
        n, random = integer("n", n, least=0), generator(seed)
        replace = flag("replace", replace)
        if not n:
            return []
        if not self:
            raise ValueError("n must be 0: the sequence is empty")
        if self._to_read()[1] > 1:
            self._require_ranks()
        if not replace and n > self.size:
            most = shown_count(self.size)
            raise ValueError(f"n must be at most {most} with replace=False, not {shown(n)}")
        require_memory(n * (8 * self._order.width + 100), f"a sample of n={shown(n)}")
        return [self[index] for index in _drawn(self.size, n, random, replace)]

    def write(self, file: str | PathLike[str], *, progress: bool | None = None) -> None:
        """Stream the items to a `.csv`, `.npy` or `.parquet` file, which appears only when whole.

        A progress bar is shown on a terminal or in a notebook, unless `progress` says otherwise.
        """
        from ..files import write_rows

        columns, rows, dtype = self.columns, self.size, self.dtype
        write_rows(file, self.batches(), columns=columns, rows=rows, dtype=dtype, progress=progress)

    def _absolute_entries(self) -> range:
        origin, entries = self._entries()
        return range(origin + entries.start, origin + entries.stop)


def _drawn(size: int, n: int, random: np.random.Generator, replace: bool) -> list[int]:
    """Return `n` uniform draws from `range(size)`."""
    if size < 2**63:
        draws = random.integers(size, size=n) if replace else random.choice(size, n, replace=False)
        return list(draws.tolist())
    bits, drawn, seen = size.bit_length(), list[int](), set[int]()
    while len(drawn) < n:
        index = int.from_bytes(random.bytes(bits // 8 + 1)) % 2**bits
        if index < size and (replace or index not in seen):
            drawn.append(index)
            seen.add(index)
    return drawn


def format_call(name: str, *positional: object, **changed: object) -> str:
    """Return the text of a call, without the keywords that are None."""
    keywords = [f"{key}={shown(value)}" for key, value in changed.items() if value is not None]
    return f"{name}({', '.join([*map(shown, positional), *keywords])})"
