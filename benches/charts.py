"""The two charts of docs/performance/enumeration.md."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

import trilattice as tl
from harness import Ratio, best_times, check
from matplotlib.figure import Figure
from report import comparison


def draw_ratios(ratios: list[Ratio], file: Path) -> None:
    """Draw a bar for each row: to the right where we are faster, and to the left where slower."""
    figure = Figure(figsize=(9, 0.42 * len(ratios) + 0.5), layout="constrained")
    ax, places = figure.subplots(), range(len(ratios))
    gains = [math.log(row.theirs / row.ours) for row in ratios]
    colours = ["tab:blue" if gain > 0 else "tab:orange" for gain in gains]
    ax.barh(places, gains, 0.6, color=colours)
    for place, gain, row in zip(places, gains, ratios, strict=True):
        words = comparison(row.ours / row.theirs, row.unit)
        ax.annotate(words, (max(gain, 0), place), (4, 0), textcoords="offset points", va="center")
    labels = [f"{row.work}\nbeside {row.beside}".replace("`", "") for row in ratios]
    ax.set_yticks(places, labels, fontsize=9)
    ax.axvline(0, color="black", linewidth=0.8)
    ax.set(xticks=[], xlabel="bars are on a logarithmic scale", ylim=(len(ratios) - 0.4, -0.6))
    ax.spines[:].set_visible(False)
    figure.savefig(file, dpi=100)


def draw_growth(file: Path) -> None:
    """Time each way to cover the paths to end 0, ever deeper until one takes a second."""

    def stream(sequence: tl.Paths | tl.Profiles) -> None:
        check(sum(map(len, sequence.batches())) == sequence.size, "the number of rows")

    def search(depth: int) -> None:
        check(len(tl.oracle.profiles(depth, 0)) == tl.count_profiles(depth, 0), "the oracle")

    ways: dict[str, Callable[[int], None]] = {
        "oracle, dropping repeats": search,
        "every path, in batches": lambda depth: stream(tl.paths(depth, 0)),
        "every class, in batches": lambda depth: stream(tl.profiles(depth, 0)),
    }
    figure = Figure(figsize=(7, 4), layout="constrained")
    ax = figure.subplots()
    for label, way in ways.items():
        seconds = {2: best_times(partial(way, 2))[0]}
        while max(seconds.values()) < 1:
            depth = max(seconds) + 1
            seconds[depth] = best_times(partial(way, depth), repeats=2)[0]
        ax.semilogy(list(seconds), list(seconds.values()), ".-", label=label)
    ax.set(xlabel="depth", ylabel="seconds", title="Covering the paths that end at 0")
    ax.grid(alpha=0.3)
    ax.legend(loc="lower right")
    figure.savefig(file, dpi=100)
