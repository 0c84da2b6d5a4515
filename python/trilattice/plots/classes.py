"""The picture of a class: its paths on the lattice, beside the profile that they share."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arguments import integer, shown, shown_count
from .._jumps import TRINOMIAL, Jumps, JumpsLike, checked_jumps, shown_jumps
from .style import BLUE, GREY, ORANGE, axes, integer_rows, label_levels

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_PATHS = 200
MOST_DEPTH = 200
# More would be a grey blot, and take minutes to draw.
_MOST_EDGES = 500_000


def lattice(
    paths: Iterable[ArrayLike],
    *,
    jumps: JumpsLike = TRINOMIAL,
    levels: range | None = None,
    total: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw paths of one class on the lattice, one of them in bold, beside their profile.

    At most the first 200 are read; `total` tells the title how many there are. `levels` cuts the
    lattice to a floor and a ceiling, and `jumps` are those of its tree.

    >>> lattice([(0, 1, 0, -1, 0), (0, -1, 0, 1, 0)]).get_title(loc="left")
    '2 paths, one profile'
    """
    if not isinstance(paths, Iterable):
        raise TypeError(f"paths must be an iterable of paths, not {shown(paths)}")
    jumps = checked_jumps(jumps)
    rows = integer_rows("paths", list(itertools.islice(paths, _MOST_PATHS + 1)))
    title = _title(len(rows), total)
    start, depth = int(rows[0, 0]), integer("depth", rows.shape[1] - 1, most=MOST_DEPTH)
    # Counted from the start, levels are small enough for the floats that matplotlib draws in.
    heights = rows[:_MOST_PATHS] - start
    _check_class(heights, jumps)
    lowest, highest = depth * min(0, jumps[0]), depth * max(0, jumps[-1])
    if levels is not None:
        if not isinstance(levels, range) or not all(int(x) in levels for x in rows[0]):
            raise ValueError(f"levels must be a range that holds the paths, not {shown(levels)}")
        lowest, highest = max(lowest, levels[0] - start), min(highest, levels[-1] - start)
    nodes = _nodes(depth, int(heights[0, -1]), jumps, lowest, highest)
    lowest, highest = min(map(min, nodes)), max(map(max, nodes))

    ax = axes(ax)
    dot = min(8.0, 130 / (depth + 1), max(2.0, 200 / (highest - lowest + 1)))
    _draw_tree(ax, nodes, jumps, dot)
    _draw_paths(ax, heights, dot)
    right = _draw_profile(ax, heights[0], depth + max(1.2, depth / 10), dot)
    ax.set_title(title, loc="left")
    ax.set(xlim=(-0.03 * depth - 0.2, right), ylim=(lowest - 0.5, highest + 0.9))
    ax.set_xticks(range(0, depth + 1, 1 if depth <= 20 else 5 if depth <= 60 else 20))
    ax.set_xlabel("step", x=(0.53 * depth + 0.2) / (right + 0.03 * depth + 0.2))
    label_levels(ax, range(lowest, highest + 1), start, "level")
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    return ax


def _title(read: int, total: int | None) -> str:
    drawn = min(read, _MOST_PATHS)
    if total is not None and (total := integer("total", total, least=read)) > drawn:
        return f"{drawn} of {shown_count(total)} paths, one profile"
    if read > drawn:
        return f"The first {drawn} paths, one profile"
    return f"{drawn} path{'s' * (drawn > 1)}, one profile"


def _check_class(heights: NDArray[np.int64], jumps: Jumps) -> None:
    if not np.isin(np.diff(heights), jumps).all():
        raise ValueError(f"paths must move by {shown_jumps(jumps)} at each step: see jumps")
    marks = np.column_stack([heights[:, [0, -1]], np.sort(heights)])
    if (marks != marks[0]).any():
        raise ValueError("paths must be of one class: the same start, end and profile")


def _nodes(depth: int, rise: int, jumps: Jumps, lowest: int, highest: int) -> list[set[int]]:
    """Return, for each time, the heights on some path from 0 to `rise` within the bounds."""
    nodes, edges = [{0}], 0
    for left in reversed(range(depth)):
        if (edges := edges + len(nodes[-1]) * len(jumps)) > _MOST_EDGES:
            raise ValueError(f"jumps and depth give over {_MOST_EDGES:,} edges, too many to draw")
        least, most = max(lowest, rise - left * jumps[-1]), min(highest, rise - left * jumps[0])
        nodes.append({x + jump for x in nodes[-1] for jump in jumps if least <= x + jump <= most})
    for time in reversed(range(depth)):
        nodes[time] &= {x - jump for x in nodes[time + 1] for jump in jumps}
    return nodes


def _draw_tree(ax: Axes, nodes: list[set[int]], jumps: Jumps, dot: float) -> None:
    from matplotlib.collections import LineCollection

    points = [(time, height) for time, heights in enumerate(nodes) for height in sorted(heights)]
    edges = [
        [(time, height), (time + 1, height + jump)]
        for time, height in points[:-1]
        for jump in jumps
        if height + jump in nodes[time + 1]
    ]
    ax.add_collection(LineCollection(edges, colors=GREY, linewidths=dot / 14, zorder=1))
    ax.plot(*zip(*points, strict=True), "o", color=GREY, markersize=dot / 2, mew=0, zorder=1)


def _draw_paths(ax: Axes, heights: NDArray[np.int64], dot: float) -> None:
    """Draw the paths as strands side by side, so that a busy edge looks wide."""
    count, times = len(heights), np.arange(heights.shape[1])
    spacing, strands = min(0.1, 0.75 / count), heights.astype(float)
    for time in times[1:-1]:
        # Around a node, strands are stacked by where they are just before and after it.
        nearby = np.argsort(np.abs(times - time - 0.25))
        order = np.lexsort(heights.T[nearby[::-1]])
        _, firsts, sizes = np.unique(heights[order, time], return_index=True, return_counts=True)
        strands[order, time] += spacing * (
            np.arange(count) - np.repeat(firsts + (sizes - 1) / 2, sizes)
        )
    ax.plot(times, strands.T, color=BLUE, lw=np.clip(16 / count, 0.5, 1.2), alpha=0.85, zorder=2)
    bold = heights[np.abs(np.diff(heights)).sum(axis=1).argmax()]
    ax.plot(times, bold, "o-", color=ORANGE, lw=max(1, dot / 3.5), markersize=dot, zorder=3)


def _draw_profile(ax: Axes, path: NDArray[np.int64], left: float, dot: float) -> float:
    """Draw a dot for each visit, in rows from `left`. Return where the picture ends."""
    heights, visits = np.unique(path, return_counts=True)
    pitch = max(0.36, len(path) / 45)
    pitch = min(pitch, (0.4 * len(path) + 1) / visits.max())
    for height, count in zip(heights, visits, strict=True):
        row = left + pitch * np.arange(count)
        ax.plot(row, np.full(count, height), "o", color=ORANGE, markersize=dot)
        if len(path) <= 60:
            ax.annotate(
                str(count),
                (row[-1], height),
                (dot + 2, 0),
                textcoords="offset points",
                va="center_baseline",
            )
    ax.annotate("visits", (left, heights[-1]), (-dot / 2, 14), textcoords="offset points")
    return float(left + pitch * visits.max() + 0.06 * len(path) + 0.3)
