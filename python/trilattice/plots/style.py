"""What the pictures share: colours, and the axes to draw on."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._arguments import shown
from .._extras import needs_extra

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE = "#2563a8"
ORANGE = "#e0701a"
GREY = "#c5cad1"


def axes(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """Return `ax`, or else the axes of a new figure of `size` inches."""
    with needs_extra("plot", "drawing"):
        from matplotlib.axes import Axes

    if ax is None:
        from matplotlib import pyplot

        return pyplot.subplots(figsize=size, layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be matplotlib axes, not {shown(ax)}")
    return ax
