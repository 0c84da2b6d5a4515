"""The picture of a policy."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._arrays import Integers
from .style import axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NumbersAt: TypeAlias = Callable[[list[int], int], list[int]]

# More times or levels than this would not show, and are sampled evenly.
_MOST_CELLS = 1200
# Past this many levels, a blank at every other one would only make the picture flicker.
_MOST_DISTINCT_LEVELS = 100
_MOST_ENTRIES = 15


def draw_policy(
    numbers_at: NumbersAt,
    actions: Sequence[Any],
    depth: int,
    levels: range,
    ax: Axes | None,
) -> Axes:
    """Colour each time and level by its action, and leave it blank if it has none.

    `numbers_at(levels, time)` gives indices of `actions`, or -1. Numbers get a scale of colours,
    and other actions beside them are grey. Of many, the legend names a few.
    """
    ax = axes(ax)
    from matplotlib import colormaps
    from matplotlib.patches import Patch

    cells = _cells(numbers_at, depth, levels)
    taken = np.unique(cells[cells >= 0]).tolist()
    amounts = [number for number in taken if isinstance(actions[number], numbers.Real)]
    amounts.sort(key=actions.__getitem__)
    names = sorted(set(taken) - set(amounts))
    # The last row, which -1 picks, stays transparent.
    colours = np.zeros((len(actions) + 1, 4))
    colours[amounts] = colormaps["viridis_r"](np.linspace(0.04, 0.9, len(amounts)))
    if amounts:
        colours[names] = colormaps["Greys"](np.linspace(0.2, 0.7, len(names)))
    elif len(names) <= colormaps["tab10"].N:
        colours[names] = colormaps["tab10"](np.arange(len(names)))
    else:
        colours[names] = colormaps["turbo"](np.linspace(0.04, 0.96, len(names)))
    taken = names + amounts

    extent = (-0.5, max(depth, 1) - 0.5, levels[0] - 0.5, levels[-1] + 0.5)
    ax.imshow(colours[cells], origin="lower", extent=extent, aspect="auto", interpolation="nearest")
    named = [taken[index] for index in _spread(len(taken), _MOST_ENTRIES)]
    entries = [Patch(color=colours[number], label=_label(actions[number])) for number in named]
    title = "action" if named == taken else f"{len(named)} of {len(taken)} actions"
    ax.legend(handles=entries, title=title, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    ax.set(xlabel="time", ylabel="level")
    ax.locator_params(integer=True, min_n_ticks=1)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _cells(numbers_at: NumbersAt, depth: int, levels: range) -> Integers:
    """Return the number to draw at each [height, time]."""
    heights = [levels[index] for index in _spread(len(levels), _MOST_CELLS)]

    def at(offset: int) -> Integers:
        moved = [level + offset for level in heights]
        return np.array([numbers_at(moved, t) for t in _spread(depth, _MOST_CELLS)] or [[-1]]).T

    cells = at(0)
    if len(levels) <= _MOST_DISTINCT_LEVELS:
        return cells
    return np.where((cells < 0) & (at(1) >= 0), at(-1), cells)


def _spread(count: int, most: int) -> list[int]:
    """Return all indices under `count`, or `most` of them evenly from the first to the last."""
    return [round(index) for index in np.linspace(0, count - 1, min(count, most)).tolist()]


def _label(action: Any) -> str:
    text = f"{action:.6g}" if isinstance(action, float) else str(action)
    # Matplotlib would take what stands between two dollar signs for a formula.
    return text.replace("$", r"\$")
