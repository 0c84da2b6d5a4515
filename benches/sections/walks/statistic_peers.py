"""The statistics of a path as a user of Numba or icepool would compute them.

Each walk has the levels 0 to `levels - 1`, and stays where a step would leave them.
"""

from __future__ import annotations

from typing import Any

import icepool
import numpy as np
from numpy.typing import NDArray

from .compiled import compiled

Floats = NDArray[np.float64]


@compiled
def first_passage(depth: int, up: float, down: float, levels: int) -> Floats:
    """From the floor to the ceiling."""
    top, stay = levels - 1, 1 - up - down
    now, later, chances = np.zeros(levels), np.zeros(levels), np.zeros(depth + 2)
    now[0] = 1.0
    for time in range(1, depth + 1):
        later[0] = (stay + down) * now[0] + down * now[1]
        for x in range(top - 1):
            later[x + 1] = up * now[x] + stay * now[x + 1] + down * now[x + 2]
        chances[time] = up * now[top - 1]
        now, later = later, now
    chances[depth + 1] = now.sum()
    return chances


@compiled
def span(depth: int, up: float, down: float, levels: int, start: int) -> Floats:
    """The state is the low, the high and the level. Levels are shifted by 1, to pad both ends."""
    now, stay = np.zeros((start + 3, levels + 2, levels + 2)), 1 - up - down
    later = now.copy()
    now[start + 1, start + 1, start + 1] = 1.0
    for _ in range(depth):
        for low in range(1, start + 2):
            for high in range(start + 1, levels + 1):
                old, new = now[low, high, low - 1 :], later[low, high, low:]
                for x in range(high - low + 1):
                    new[x] = up * old[x] + stay * old[x + 1] + down * old[x + 2]
                new[0] += down * (now[low + 1, high, low + 1] + (low == 1) * old[1])
                held = (high == levels) * now[low, high, high]
                new[high - low] += up * (now[low, high - 1, high - 1] + held)
        now, later = later, now
    chances = np.zeros(levels)
    for low in range(1, start + 2):
        for high in range(start + 1, levels + 1):
            chances[high - low] += now[low, high].sum()
    return chances


@compiled
def drawdown(depth: int, up: float, down: float, levels: int, start: int) -> Floats:
    """The state is the high, the drawdown and the present fall, which is shifted by 1."""
    now, stay = np.zeros((levels, levels, levels + 2)), 1 - up - down
    later = now.copy()
    now[start, 0, 1] = 1.0
    for _ in range(depth):
        for high in range(start, levels):
            for worst in range(high + 1):
                old, new = now[high, worst], later[high, worst]
                for x in range(worst + 1):
                    new[x + 1] = down * old[x] + stay * old[x + 1] + up * old[x + 2]
                new[1] += up * (now[high - 1, worst, 1] + (high == levels - 1) * old[1])
                deeper = now[high, worst - 1, worst] if worst else 0.0
                new[worst + 1] += down * (deeper + (worst == high) * old[worst + 1])
        now, later = later, now
    return now.sum(axis=2).sum(axis=0)  # type: ignore[no-any-return]


@compiled
def longest_run(
    depth: int, up: float, down: float, levels: int, start: int, first: int, count: int
) -> Floats:
    """In the `count` inner levels from `first`, which hold the start.

    Outside them the state is the level and the longest run. Inside it is the level, the time at
    which the run began and the longest earlier run, so that one table can be stepped in place.
    """
    stay, size = 1 - up - down, depth + 2
    now, later = np.zeros((levels, size)), np.zeros((levels, size))
    runs, old = np.zeros((size, count, size)), np.zeros((count + 2, size))
    runs[0, start - first, 0] = 1.0
    for time in range(1, depth + 1):
        for x in range(levels):
            if not first <= x < first + count:
                under, over = max(x - 1, 0), min(x + 1, levels - 1)
                rise, fall = up if x else down, down if x < levels - 1 else up
                for n in range(time + 1):
                    later[x, n] = rise * now[under, n] + stay * now[x, n] + fall * now[over, n]
        for began in range(time):
            for x in range(count):
                for n in range(began + 1):
                    old[x + 1, n] = runs[began, x, n]
            for x in range(count):
                for n in range(began + 1):
                    runs[began, x, n] = up * old[x, n] + stay * old[x + 1, n] + down * old[x + 2, n]
            for n in range(began + 1):
                later[first - 1, max(n, time - began)] += down * old[1, n]
                later[first + count, max(n, time - began)] += up * old[count, n]
        runs[time, 0] += up * now[first - 1]
        runs[time, count - 1] += down * now[first + count]
        now, later = later, now
    chances = now.sum(axis=0)
    for began in range(depth + 1):
        for n in range(began + 1):
            chances[max(n, depth + 1 - began)] += runs[began, :, n].sum()
    return chances  # type: ignore[no-any-return]


def longest_run_by_icepool(
    depth: int, odds: dict[int, int], levels: int, start: int, inside: range
) -> Any:
    """Its `map` repeats a transition between tuples. The start must be `inside`."""

    def step(state: tuple[int, int, int], jump: int) -> tuple[int, int, int]:
        level = min(max(state[0] + jump, 0), levels - 1)
        run = state[1] + 1 if level in inside else 0
        return level, run, max(run, state[2])

    first, die = icepool.Die([(start, 1, 1)]), icepool.Die(odds)
    return first.map(step, die, repeat=depth, star=False).marginals[2]
