"""The picture of a distribution."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arguments import reals
from .style import BLUE, ORANGE, axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BARS = 120
# A tail with less probability than this would be invisible, and would squeeze the rest.
_TAIL = 1e-5


def distribution(values: ArrayLike, probabilities: ArrayLike, ax: Axes | None = None) -> Axes:
    """Draw a bar for each value, or for each bin if there are many, and mark the mean.

    Of many values, tails with a probability under 1e-5 are left out.

    >>> distribution([1, 2, 3], [0.25, 0.5, 0.25]).get_ylabel()
    'probability'
    """
    points = reals("values", values).astype(float)
    masses = reals("probabilities", probabilities).astype(float)
    if points.ndim != 1 or points.shape != masses.shape or not points.size:
        raise ValueError("values and probabilities must be flat, equally long and not empty")
    if not (np.isfinite([points, masses]).all() and masses.min() >= 0 and masses.any()):
        raise ValueError("values must be finite, and probabilities positive or 0")
    ax = axes(ax)
    mean = np.average(points, weights=masses)
    points, index = np.unique(points, return_inverse=True)
    masses = np.bincount(index, masses)
    if len(points) > _MOST_BARS // 2:
        below, above = masses.cumsum(), masses[::-1].cumsum()[::-1]
        visible = np.minimum(below, above) > _TAIL * below[-1]
        points, masses = points[visible], masses[visible]

    alone = max(1.0, abs(points[0]) / 1e6)
    gap = max(np.diff(points).min(), np.ptp(points) / 1e12) if len(points) > 1 else alone
    if len(points) <= _MOST_BARS:
        ax.bar(points, masses, max(0.8 * gap, np.ptp(points) / 400), color=BLUE)
        ax.set_ylabel("probability")
    else:
        edges = _bin_edges(points, gap)
        width = edges[1] - edges[0]
        ax.bar(
            edges[:-1] + width / 2,
            np.histogram(points, edges, weights=masses)[0],
            width * 0.9,
            color=BLUE,
        )
        ax.set_ylabel(f"probability per bin of {width:.3g}")
    if len(points) == 1:
        ax.set_xlim(points[0] - 3 * gap, points[0] + 3 * gap)
    if np.ptp(points) <= 10 * gap:
        ax.set_xticks(points)
    elif (points == points.round()).all():
        ax.locator_params(axis="x", integer=True)
    ax.axvline(mean, color=ORANGE, linestyle="--", linewidth=1.2, label=f"mean {mean:.6g}")
    ax.legend(frameon=False)
    ax.set_xlabel("value")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _bin_edges(points: NDArray[np.float64], gap: float) -> NDArray[np.float64]:
    """Return bins of a whole number of gaps, so that values on a grid show no false comb."""
    span = np.ptp(points) + gap
    width = gap * np.ceil(span / gap / (_MOST_BARS * 2 // 3))
    return np.asarray(points[0] - gap / 2 + width * np.arange(np.ceil(span / width) + 1))
