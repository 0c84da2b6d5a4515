"""The `Walk` class: arguments and documentation. The work is done in the modules beside it."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np

from .._arguments import Seed, shown
from .._lattice import Lattice
from ..files.atomic import File
from . import estimation, extremes, sampling, sums
from .bracket import bracket
from .classes import Batch, classes
from .distribution import Distribution
from .estimation import Estimate
from .expectation import expect
from .functional import Functional
from .law import Chance, Integers, Law
from .per_level import PerLevel, is_per_level

_PICKLE_VERSION = 1


class Walk:
    """A random walk of `depth` steps, each of +1, 0 or -1.

    `up` and `down` are numbers, mappings from level, or functions of the level; the rest is the
    chance to stay. They are read once, here, at the levels that the walk can step from. A step
    through `floor` or `ceiling` becomes a stay, as in a queue. A walk never changes, and pickles
    even if it was made from lambdas.

    >>> queue = Walk(50, up=0.3, down=0.4, floor=0, ceiling=8)
    >>> queue
    Walk(50, up=0.3, down=0.4, floor=0, ceiling=8)
    >>> queue.ends().quantile(0.9)
    5

    Raises ValueError, naming the level, if a chance is missing, negative or NaN, or if the two
    add up to more than 1.
    """

    def __init__(
        self,
        depth: SupportsIndex,
        up: Chance = 1 / 3,
        down: Chance = 1 / 3,
        *,
        start: SupportsIndex = 0,
        floor: SupportsIndex | None = None,
        ceiling: SupportsIndex | None = None,
    ) -> None:
        self._law = Law.checked(Lattice.checked(depth, start, floor, ceiling), up, down)
        self._chances_shown = f"up={_shown_chance(up)}, down={_shown_chance(down)}"

    @property
    def depth(self) -> int:
        """The number of steps."""
        return self._law.lattice.depth

    @property
    def start(self) -> int:
        """The level before the first step."""
        return self._law.lattice.start

    @property
    def floor(self) -> int | None:
        """The lowest level allowed, if there is one."""
        return self._law.lattice.floor

    @property
    def ceiling(self) -> int | None:
        """The highest level allowed, if there is one."""
        return self._law.lattice.ceiling

    @property
    def levels(self) -> range:
        """The levels that the walk can visit, which are those that `values` must cover.

        >>> Walk(3, up=0.5, down=0, start=10).levels
        range(10, 14)
        """
        return self._law.visited(None)

    def ends(self) -> Distribution:
        """Return the distribution of the last level.

        >>> Walk(2, up=0.5, down=0.5).ends().probabilities.tolist()
        [0.25, 0.5, 0.25]
        """
        levels = self._law.lattice.levels
        return Distribution(np.arange(levels.start, levels.stop), self._law.ends)

    def maximum(self) -> Distribution:
        """Return the distribution of the highest level, the start included.

        >>> Walk(2, up=0.5, down=0.5).maximum().probabilities.tolist()
        [0.5, 0.25, 0.25]
        """
        return extremes.maximum(self._law)

    def minimum(self) -> Distribution:
        """Return the distribution of the lowest level, the start included.

        >>> Walk(2, up=0.5, down=0.5).minimum()
        <Distribution: 3 values from -2 to 0, mean -0.75>
        """
        return extremes.minimum(self._law)

    def sum_of(self, values: PerLevel, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the sum of `values` over a path, its start included.

        `values` is a mapping or a function of the level, and `end` conditions on that end. Values
        on a grid (integers, or decimals such as 1.25) take polynomial time; others go by classes.
        Sums that differ by rounding alone are one value.

        >>> Walk(4).sum_of(lambda level: 20 + 2 * level, end=0)
        <Distribution: 9 values from 92 to 108, mean 100>

        Raises ValueError if there are too many different sums to list.
        """
        return sums.sum_of(self._law, values, end)

    def tail(self, values: PerLevel, threshold: SupportsFloat) -> float:
        """Return `1 - sum_of(values).cdf(threshold)`, at about twice the depth that `sum_of` takes.

        This is the exact chance that the sum is above `threshold`, with all its digits however
        small it is. A sum that equals the threshold but for rounding is not above it.

        >>> Walk(2, up=0.25, down=0.25).tail(lambda level: 1.1**level, 3)
        0.375
        """
        return sums.tail(self._law, values, threshold)

    def classes(self, end: SupportsIndex, *, rows: SupportsIndex | None = None) -> Iterator[Batch]:
        """Return an iterator of batches `(counts, probabilities)`, of at most `rows` classes.

        The counts are those of `profiles(depth, end, ...)` with this walk's start and bounds. The
        probabilities are not conditioned: they add up to that of `end`.

        >>> counts, probabilities = next(Walk(2, 0.25, 0.25).classes(0))
        >>> counts.tolist(), probabilities.round(9).tolist()
        ([[0, 2, 1], [0, 3, 0], [1, 2, 0]], [0.0625, 0.25, 0.0625])
        """
        return classes(self._law, end, rows)

    def expect(
        self,
        f: Functional,
        *,
        end: SupportsIndex | None = None,
        workers: SupportsIndex | None = None,
        executor: Executor | None = None,
        checkpoint: File | None = None,
        progress: bool | None = None,
    ) -> float:
        """Return the exact expectation of `f(counts, levels, end)`, given `end` if there is one.

        Each row of `counts` holds the visits of one class to each of `levels`, as int64, and `end`
        is the last level of them all. `f` returns one number per row. It is called from
        `workers` threads (by default one per core), or on an `executor` with that many workers.
        A `checkpoint` file lets a stopped run resume. None of these changes a bit of the result.
        A walk with too many classes ever to finish raises ValueError.

        >>> def longest_stay(counts, levels, end):
        ...     return counts.max(axis=1)
        >>> round(Walk(10).expect(longest_stay), 6)
        4.653881
        """
        return expect(
            self._law,
            f,
            end=end,
            workers=workers,
            executor=executor,
            checkpoint=checkpoint,
            progress=progress,
        )

    def bracket(
        self,
        f: Functional,
        low: SupportsFloat,
        high: SupportsFloat,
        tolerance: SupportsFloat,
        *,
        progress: bool | None = None,
    ) -> tuple[float, float]:
        """Return `(lower, upper)` around `expect(f)`, for an `f` between `low` and `high`.

        The bounds are sure to hold, rounding included, and at most `tolerance` apart. Unlikely
        classes are skipped, so a walk that keeps to a few levels can be long.

        >>> def time_at_peak(counts, levels, end):
        ...     return counts.max(axis=1) / 61
        >>> lower, upper = Walk(60, 0.05, 0.7, floor=0).bracket(time_at_peak, 0, 1, 1e-4)
        >>> round(lower, 3), round(upper, 3)
        (0.93, 0.93)
        """
        return bracket(self._law, f, low, high, tolerance, progress=progress)

    def sample(
        self, n: SupportsIndex, seed: Seed = None, end: SupportsIndex | None = None
    ) -> Integers:
        """Return `n` random paths as an int64 array, each a row of `depth + 1` levels.

        With `end` they follow the exact law given that end, however unlikely it is. `seed` is an
        int or a NumPy generator.

        >>> Walk(3, up=0.001).sample(2, seed=1, end=3).tolist()
        [[0, 1, 2, 3], [0, 1, 2, 3]]
        """
        return sampling.sample(self._law, n, seed, end)

    def estimate(
        self,
        f: Functional,
        n: SupportsIndex,
        seed: Seed = None,
        tilt: SupportsFloat | None = None,
        *,
        progress: bool | None = None,
    ) -> Estimate:
        """Estimate the expectation of `f(counts, levels, end)` from `n` paths, at any depth.

        The paths are stratified by their area and their end. For a rare event, `tilt` makes steps
        up `exp(tilt)` times as likely and steps down that much less, and weighs each path back.
        `progress` is as in `expect`.

        >>> area = Walk(200, up=0.4).estimate(lambda c, levels, end: c @ levels, 10_000, seed=1)
        >>> abs(area.value - 1340) < 3 * area.error < 6
        True
        """
        return estimation.estimate(self._law, f, n, seed, tilt, progress)

    def __repr__(self) -> str:
        places = {"start": self.start or None, "floor": self.floor, "ceiling": self.ceiling}
        rest = "".join(f", {name}={shown(x)}" for name, x in places.items() if x is not None)
        return f"Walk({self.depth}, {self._chances_shown}{rest})"

    def __getstate__(self) -> tuple[Any, ...]:
        # Stored pickles hold this layout: another needs a new version, and both must open.
        law = self._law
        chances = np.array([law.up, law.stay, law.down], "<f8").tobytes()
        return _PICKLE_VERSION, tuple(law.lattice), chances, self._chances_shown

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] != _PICKLE_VERSION:
            raise ValueError("this Walk was pickled by a later version of trilattice")
        _, lattice, chances, self._chances_shown = state
        table = np.frombuffer(chances, "<f8").astype(np.float64).reshape(3, -1)
        table.flags.writeable = False
        self._law = Law(Lattice(*lattice), *table)


def _shown_chance(chance: Any) -> str:
    return "<by level>" if is_per_level(chance) else f"{float(chance):.6g}"
