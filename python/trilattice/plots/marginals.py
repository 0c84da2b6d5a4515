"""The picture of a walk: the chance of each level at each time."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._arrays import Floats
from .style import ORANGE, axes, label_levels

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Levels that are never likelier than this share of the likeliest would be invisible.
_FAINTEST = 1e-4


def marginals(chances: Floats, levels: range, stride: int, ax: Axes | None = None) -> Axes:
    """Shade `chances[row, index in levels]`, with a row every `stride` steps, and mark the mean."""
    ax = axes(ax)
    from matplotlib.colors import PowerNorm

    seen = np.flatnonzero((chances > _FAINTEST * chances.max(axis=1, keepdims=True)).any(axis=0))
    low, high, times = int(seen[0]), int(seen[-1]), stride * np.arange(len(chances))
    # The start is often sure, and would leave all the rest pale.
    darkest = chances[len(chances) // 10 :].max()
    image = ax.imshow(
        chances[:, low : high + 1].T,
        cmap="Blues",
        norm=PowerNorm(0.5, 0, darkest),
        origin="lower",
        aspect="auto",
        extent=(-stride / 2, times[-1] + stride / 2, low - 0.5, high + 0.5),
    )
    ax.plot(times, chances @ np.arange(len(levels)), color=ORANGE, linewidth=1.2, label="mean")
    ax.figure.colorbar(
        image, ax=ax, label="probability", extend="max" if darkest < 1 else "neither"
    )
    label_levels(ax, range(low, high + 1), levels.start, "level")
    ax.locator_params(axis="x", integer=True)
    ax.set_xlabel("time")
    ax.legend(frameon=False, loc="upper left")
    return ax
