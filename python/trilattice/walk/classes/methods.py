"""The methods of `Walk` for functions of the profile: arguments and documentation."""

from __future__ import annotations

from concurrent.futures import Executor
from typing import SupportsFloat, SupportsIndex

from numpy.typing import DTypeLike

from ...files.atomic import File
from ..distribution import Distribution
from ..functional import Functional
from ..model import Model
from .batches import ClassBatches, classes
from .bracket import bracket
from .expectation import expect
from .products import LevelFactor, expect_product, most_visits


class ClassMethods:
    """Questions about how often a path visits each level.

    A walk is called trinomial here if it moves by one level at most, with chances that do not
    depend on time, for at most 30,000 steps. For all but `expect_product` and `most_visits` it must
    also have one start.
    """

    _model: Model

    def classes(self, end: SupportsIndex, *, rows: SupportsIndex | None = None) -> ClassBatches:
        """Return an iterator of batches `(counts, probabilities)`, of at most `rows` classes.

        For a trinomial walk the counts are those of `profiles(depth, end, ...)` with its start and
        bounds. The iterator's `levels` are those of the columns. The probabilities are not
        conditioned: they add up to that of `end`.

        >>> from trilattice import Walk
        >>> counts, probabilities = next(Walk(2, 0.25, 0.25).classes(0))
        >>> counts.tolist(), probabilities.round(9).tolist()
        ([[0, 2, 1], [0, 3, 0], [1, 2, 0]], [0.0625, 0.25, 0.0625])
        """
        return classes(self._model, end, rows)

    def expect(
        self,
        f: Functional,
        *,
        end: SupportsIndex | None = None,
        dtype: DTypeLike | None = None,
        workers: SupportsIndex | None = None,
        executor: Executor | None = None,
        checkpoint: File | None = None,
        progress: bool | None = None,
    ) -> float:
        """Return the exact expectation of `f(counts, levels, end)`, given `end` if there is one.

        Each row of `counts` holds the visits of one class to each of `levels`, as int64 or the
        integer type `dtype`, and `end` is the last level of them all. `f` returns one number per
        row. It is called from `workers` threads (by default one per core), or on an `executor`
        with that many workers. A `checkpoint` file lets a stopped run resume. None of these
        changes a bit of the result. Only a trinomial walk takes an executor or a checkpoint.
        A walk with too many classes ever to finish raises ValueError.

        >>> from trilattice import Walk
        >>> def most_visits(counts, levels, end):
        ...     return counts.max(axis=1)
        >>> round(Walk(10).expect(most_visits), 6)
        4.653881
        """
        return expect(
            self._model,
            f,
            end=end,
            dtype=dtype,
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

        >>> from trilattice import Walk
        >>> def time_at_peak(counts, levels, end):
        ...     return counts.max(axis=1) / 61
        >>> lower, upper = Walk(60, 0.05, 0.7, floor=0).bracket(time_at_peak, 0, 1, 1e-4)
        >>> round(lower, 3), round(upper, 3)
        (0.93, 0.93)
        """
        return bracket(self._model, f, low, high, tolerance, progress=progress)

    def expect_product(self, g: LevelFactor, end: SupportsIndex | None = None) -> float:
        """Return the mean of the product of `g(level, visits)` over the levels that a path visits.

        `g` may return any finite number. It is called once for each level and number of visits
        that a possible path has. `end` conditions on that end. A trinomial walk takes polynomial
        time, to depths in the thousands; any other goes by classes, as in `expect`.

        >>> from trilattice import Walk
        >>> walk = Walk(100, up=0.3, down=0.25)
        >>> round(walk.expect_product(lambda level, visits: visits <= 20), 6)
        0.562861

        Raises OverflowError if the mean, from any one start, is too large for a float.
        """
        return expect_product(self._model, g, end)

    def most_visits(self, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the visits to the most visited level, the start included.

        `end` conditions on that end. A trinomial walk takes polynomial time, to depths in the
        hundreds; any other goes by classes, as in `expect`.

        >>> from trilattice import Walk
        >>> round(Walk(40, up=0.3, down=0.25).most_visits().mean(), 9)
        11.893846547
        """
        return most_visits(self._model, end)
