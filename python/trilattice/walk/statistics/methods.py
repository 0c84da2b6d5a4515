"""The methods of `Walk` for the statistics of a path: arguments and documentation."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, SupportsFloat, SupportsIndex

from ..._arrays import Floats
from ..distribution import Distribution
from ..model import Model
from ..model.inputs import Levels
from . import extremes
from .drawdown import drawdown
from .first_passage import first_passage
from .level_quantile import level_quantile
from .levels import at, marginals
from .longest_run import longest_run
from .span import span
from .time_in import time_in
from .track import Result, Update, track

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_PLOTTED_TIMES = 1000


class StatisticMethods:
    """A base of `Walk`. Where a method takes an `end`, its answer is conditional on that end."""

    _model: Model

    def ends(self) -> Distribution:
        """Return the distribution of the last level.

        >>> from trilattice import Walk
        >>> Walk(2, up=0.5, down=0.5).ends().to_dict()
        {-2: 0.25, 0: 0.5, 2: 0.25}
        """
        return at(self._model, self._model.depth, None)

    def at(self, time: SupportsIndex, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the level after `time` steps, given `end` if there is one.

        >>> from trilattice import Walk
        >>> Walk(4, up=0.5, down=0.5).at(1, end=2).to_dict()
        {-1: 0.25, 1: 0.75}
        """
        return at(self._model, time, end)

    def marginals(self) -> Floats:
        """Return the chance of each level at each time, as an array `[time, index in levels]`.

        >>> from trilattice import Walk
        >>> Walk(1, up=0.5, down=0.25).marginals().tolist()
        [[0.0, 1.0, 0.0], [0.25, 0.25, 0.5]]
        """
        return marginals(self._model)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the chance of each level at each time, on `ax` if given. Needs the `plot` extra."""
        from ...plots.marginals import marginals as draw

        stride = self._model.depth // _MOST_PLOTTED_TIMES + 1
        return draw(marginals(self._model, stride), self._model.levels, stride, ax)

    def maximum(self, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the highest level, the start included.

        >>> from trilattice import Walk
        >>> Walk(2, up=0.5, down=0.5).maximum().to_dict()
        {0: 0.5, 1: 0.25, 2: 0.25}
        """
        return extremes.maximum(self._model, end)

    def minimum(self, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the lowest level, the start included.

        >>> from trilattice import Walk
        >>> Walk(2, up=0.5, down=0.5).minimum()
        <Distribution: 3 values from -2 to 0, mean -0.75>
        """
        return extremes.minimum(self._model, end)

    def first_passage(self, levels: Levels, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the first time in `levels`: `depth + 1` if there is none.

        `levels` is a level, a container of levels, or a predicate of `level` or `(level, time)`.
        A jump over a level is no visit to it, so for "3 or more" pass `lambda level: level >= 3`.

        >>> from trilattice import Walk
        >>> Walk(3, up=0.5, down=0.5).first_passage(1).to_dict()
        {1: 0.5, 3: 0.125, 4: 0.375}
        """
        return first_passage(self._model, levels, end)

    def time_in(self, levels: Levels, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the number of visits to `levels`, the start included.

        >>> from trilattice import Walk
        >>> Walk(2, up=0.5, down=0.5).time_in(lambda level: level > 0).to_dict()
        {0: 0.5, 1: 0.25, 2: 0.25}
        """
        return time_in(self._model, levels, end)

    def longest_run(self, levels: Levels, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the most consecutive visits to `levels`, the start included.

        >>> from trilattice import Walk
        >>> Walk(3, up=0.5, down=0.5).longest_run({0, 1}).to_dict()
        {1: 0.375, 2: 0.375, 3: 0.125, 4: 0.125}
        """
        return longest_run(self._model, levels, end)

    def span(self, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the highest level less the lowest, the start included.

        >>> from trilattice import Walk
        >>> Walk(3, up=0.5, down=0.5).span().to_dict()
        {1: 0.25, 2: 0.5, 3: 0.25}
        """
        return span(self._model, end)

    def drawdown(self, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the greatest fall from an earlier high, the start included.

        >>> from trilattice import Walk
        >>> Walk(2, up=0.5, down=0.5).drawdown().to_dict()
        {0: 0.25, 1: 0.5, 2: 0.25}
        """
        return drawdown(self._model, end)

    def level_quantile(self, q: SupportsFloat, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the least level with a share `q` of the visits at or under it.

        That is one visit at least, so 0 gives the minimum, 0.5 the median and 1 the maximum.

        >>> from trilattice import Walk
        >>> Walk(2, up=0.5, down=0.5).level_quantile(0.5).to_dict()
        {-1: 0.25, 0: 0.5, 1: 0.25}
        """
        return level_quantile(self._model, q, end)

    def track(
        self,
        update: Update,
        initial: Hashable,
        result: Result | None = None,
        end: SupportsIndex | None = None,
    ) -> Distribution:
        """Return the distribution of a statistic of your own, which has finitely many states.

        A path starts in the state `initial`, and each step makes that `update(state, level,
        next_level)`. If `update` requires a fourth argument, it gets the time before the step. It
        is called once for each state and step that can occur. The statistic is `result` of the
        last state, by default the state itself.

        >>> from trilattice import Walk
        >>> def rises(count, level, next_level):
        ...     return count + (next_level > level)
        >>> Walk(2, up=0.5, down=0.25).track(rises, 0).to_dict()
        {0: 0.25, 1: 0.5, 2: 0.25}

        Raises TypeError if a state is not hashable, and ValueError if there are too many.
        """
        return track(self._model, update, initial, result, end)
