"""The methods of `Walk` for the statistics of a path: arguments and documentation."""

from __future__ import annotations

from typing import TYPE_CHECKING, SupportsIndex

from ..._arrays import Floats
from ..distribution import Distribution
from ..model import Model
from . import extremes, levels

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
        return levels.at(self._model, self._model.depth, None)

    def at(self, time: SupportsIndex, end: SupportsIndex | None = None) -> Distribution:
        """Return the distribution of the level after `time` steps, given `end` if there is one.

        >>> from trilattice import Walk
        >>> Walk(4, up=0.5, down=0.5).at(1, end=2).to_dict()
        {-1: 0.25, 1: 0.75}
        """
        return levels.at(self._model, time, end)

    def marginals(self) -> Floats:
        """Return the chance of each level at each time, as an array `[time, index in levels]`.

        >>> from trilattice import Walk
        >>> Walk(1, up=0.5, down=0.25).marginals().tolist()
        [[0.0, 1.0, 0.0], [0.25, 0.25, 0.5]]
        """
        return levels.marginals(self._model)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the chance of each level at each time, on `ax` if given. Needs the `plot` extra."""
        from ...plots.marginals import marginals

        stride = self._model.depth // _MOST_PLOTTED_TIMES + 1
        return marginals(levels.marginals(self._model, stride), self._model.levels, stride, ax)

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
