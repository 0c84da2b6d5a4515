"""What the pictures share: colours, and the axes to draw on."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import shown
from .._extras import needs_extra

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE = "#2563a8"
ORANGE = "#e0701a"
GREY = "#c5cad1"
#: The inches of a new figure.
SIZE = (8.0, 4.0)


def axes(ax: Axes | None) -> Axes:
    """Return `ax`, or else the axes of a new figure."""
    with needs_extra("plot", "drawing"):
        from matplotlib.axes import Axes

    if ax is None:
        from matplotlib import pyplot

        return pyplot.subplots(figsize=SIZE, layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be matplotlib axes, not {shown(ax)}")
    return ax


def integer_rows(name: str, source: Any) -> NDArray[np.int64]:
    """Return `source` as a 2-D array with at least one entry."""
    try:
        rows = np.asarray(source)
    except ValueError:
        raise ValueError(f"{name} must be equally long") from None
    if not rows.size:
        raise ValueError(f"{name} must not be empty")
    if rows.ndim != 2 or rows.dtype.kind not in "iu":
        raise TypeError(f"{name} must be rows of integers, not {shown(source)}")
    return rows.astype(np.int64)


def label_levels(ax: Axes, heights: range, origin: int, name: str) -> None:
    """Label `heights` on the y axis as levels, of which `origin` is at height 0."""
    strides = (digit * 10**power for power in itertools.count() for digit in (1, 2, 5))
    stride = next(stride for stride in strides if len(heights) <= 16 * stride)
    ticks = list(heights[-(origin + heights.start) % stride :: stride])
    ax.set_yticks(ticks, [str(origin + height).replace("-", "−") for height in ticks])
    ax.set_ylabel(name)
