"""The picture of an order: a heat map with a column for each item."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import integer, shown
from .style import BLUE, ORANGE, axes, integer_rows, label_levels

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ITEMS = 2_000
# Up to these, a cell has room for a mark.
_MARKED_ITEMS, _MARKED_ENTRIES = 160, 32
_PAPER = "#f4f5f7"


def heatmap(
    items: Any, *, levels: range | None = None, limit: int = 120, ax: Axes | None = None
) -> Axes:
    """Draw the first `limit` items of a sequence, or rows of an array, as columns of colour.

    An arrow shows the visit that moved, where one alone did. Otherwise a dot marks each entry
    that changed. An array is taken for profiles if it comes with `levels`.

    >>> heatmap([(0, 3, 0), (0, 2, 1)], levels=range(-1, 2)).get_ylabel()
    'level'
    """
    limit = integer("limit", limit, 1, _MOST_ITEMS)
    try:
        head = items[: limit + 1]
    except (TypeError, KeyError, IndexError):
        raise TypeError(f"items must be a sequence of rows, not {shown(items)}") from None
    rows = integer_rows("items", head)
    rows, is_cut, width = rows[:limit], len(rows) > limit, rows.shape[1]
    column = str(getattr(items, "columns", [""])[0])
    if levels is None and column.startswith("level_"):
        levels = getattr(items, "levels", None)
    if levels is not None and not (isinstance(levels, range) and len(levels[: width + 1]) == width):
        raise ValueError(f"levels must be a range of {width} levels, not {shown(levels)}")

    ax = axes(ax)
    if levels:
        _draw_cells(ax, rows, 0, int(rows.max()), [_PAPER, "#8db8e0", BLUE, "#10284a"], "visits")
        label_levels(ax, range(width), levels.start, "level")
    else:
        centre = int(rows[0, 0]) if column == "t0" else 0
        reach = max(1, int(np.abs(rows - centre).max()))
        name = {"t0": "level", "step0": "direction"}.get(column, "entry")
        _draw_cells(ax, rows, centre - reach, centre + reach, [BLUE, _PAPER, ORANGE], name)
        label_levels(ax, range(width), 0, "step")
    if len(rows) <= _MARKED_ITEMS and width <= _MARKED_ENTRIES:
        _mark_changes(ax, np.diff(rows, axis=0), bool(levels))
    ax.set_xlabel(f"rank (the first {limit:,})" if is_cut else "rank")
    ax.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    return ax


def _draw_cells(
    ax: Axes, rows: NDArray[np.int64], least: int, most: int, colours: list[str], name: str
) -> None:
    from matplotlib.colors import LinearSegmentedColormap

    # The colours are counted from `least`, since a level may be too large for a float.
    span = max(1, most - least)
    palette = LinearSegmentedColormap.from_list("", colours, min(span + 1, 256))
    image = ax.imshow(
        rows.T - least, palette, aspect="auto", interpolation="nearest", origin="lower"
    )
    image.set_clim(-0.5, span + 0.5)
    bar = ax.figure.colorbar(image, ax=ax, pad=0.015, aspect=30)
    label_levels(bar.ax, range(span + 1), least, name)
    bar.ax.spines[:].set_visible(False)


def _mark_changes(ax: Axes, changes: NDArray[np.int64], are_profiles: bool) -> None:
    size = min(4.0, 260 / (len(changes) + 1))
    moved = (np.abs(changes).sum(axis=1) == 2) & (changes.sum(axis=1) == 0) & are_profiles
    arrow = {"arrowstyle": "-|>", "color": ORANGE, "lw": size / 3, "mutation_scale": 2.4 * size}
    for index in np.flatnonzero(moved):
        source, target = (index + 1, changes[index].argmin()), (index + 1, changes[index].argmax())
        ax.annotate("", target, source, arrowprops=arrow | {"shrinkA": 0, "shrinkB": 0})
    before, entries = np.nonzero(changes * ~moved[:, None])
    ax.plot(before + 1, entries, "o", color=ORANGE if are_profiles else "black", ms=size, mew=0)
