"""The two charts of docs/performance.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

import trilattice as tl
from harness import Ratio, best_times, check
from matplotlib.figure import Figure


def draw_ratios(ratios: list[Ratio], file: Path) -> None:
    """Draw each row's time as a share of its yardstick's, with its targets."""
    figure = Figure(figsize=(9, 0.3 * len(ratios) + 1.2), layout="constrained")
    ax, places = figure.subplots(), range(len(ratios))
    ax.barh(places, [row.ours / row.theirs for row in ratios], 0.6, log=True, label="measured")
    for label, colour, targets in [
        ("must reach", "tab:red", [row.must for row in ratios]),
        ("goal", "black", [row.goal for row in ratios]),
    ]:
        marks = [target or float("nan") for target in targets]
        ax.plot(marks, places, "|", color=colour, markersize=13, markeredgewidth=2, label=label)
    ax.set_yticks(places, [row.work.replace("`", "") for row in ratios], fontsize=9)
    ticks = [0.1, 0.25, 0.5, 1, 2, 4]
    ax.set_xticks(ticks, [f"{tick}×" for tick in ticks])
    ax.set(xlabel="time beside the yardstick (shorter is better)", ylim=(len(ratios) - 0.4, -0.6))
    ax.minorticks_off()
    figure.legend(loc="outside upper right", ncols=3, frameon=False)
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
