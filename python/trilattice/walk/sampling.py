"""Random paths of a walk, free or given their end."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import SupportsIndex

import numpy as np

from .._arguments import Seed, generator, integer, shown
from .._memory import require_memory
from .law import Floats, Integers, Law


def sample(law: Law, n: SupportsIndex, seed: Seed, end: SupportsIndex | None) -> Integers:
    """Return `n` paths, one in each row."""
    rows, random, lattice = integer("n", n, least=0), generator(seed), law.lattice
    last = None if end is None else law.checked_end(end) - lattice.levels.start
    require_memory(8 * rows * (lattice.depth + 5), f"a sample of {shown(rows)} paths")
    paths = np.empty((rows, lattice.depth + 1), np.int64)
    for time, indices in enumerate(wander(law, rows, random, last)):
        paths[:, time] = indices
    paths += lattice.levels.start
    return paths


def wander(
    law: Law, rows: int, random: np.random.Generator, end: int | None = None
) -> Iterator[Integers]:
    """Yield the levels of `rows` paths at each time. They, and `end`, count from the lowest."""
    indices = np.full(rows, law.origin, np.int64)
    yield indices
    rules = _free(law) if end is None else _bridge(law, end)
    for first, down, not_up in rules:
        draws, at = random.random(rows), indices - first
        indices = indices + ((draws >= not_up[at]).view(np.int8) - (draws < down[at]).view(np.int8))
        yield indices


def _thresholds(down: Floats, stay: Floats, up: Floats) -> tuple[Floats, Floats]:
    """Return the draws under which a step goes down, and does not go up.

    A step of chance 0 gets no draw at all, whatever the rounding.
    """
    total = down + stay + up
    total[total == 0] = 1.0
    return down / total, (down + stay) / total


def _free(law: Law) -> list[tuple[int, Floats, Floats]]:
    """Return for each step the first level that its thresholds cover, and those."""
    return [(0, *_thresholds(law.down, law.stay, law.up))] * law.lattice.depth


def _bridge(law: Law, end: int) -> Iterator[tuple[int, Floats, Floats]]:
    """Like `_free`, with each chance weighed by that of going on to `end`.

    Those chances are kept as logarithms, as they may be far too small for a float. They arise
    backward and are needed forward: a first pass keeps one in every √depth to restart from.
    """
    depth, width = law.lattice.depth, len(law.up)
    with np.errstate(divide="ignore"):
        logs = np.log([law.down, law.stay, law.up])

    def span(time: int) -> range:
        left = depth - time
        return range(
            max(0, law.origin - time, end - left), min(width - 1, law.origin + time, end + left) + 1
        )

    def step_back(time: int, later: Floats) -> tuple[Floats, Floats]:
        """Return the logarithms at `time`, and the odds of the steps from there."""
        here, there = span(time), span(time + 1)
        padded = np.full(len(later) + 4, -np.inf)
        padded[2:-2] = later
        terms, lowest = logs[:, here.start : here.stop].copy(), here.start - there.start + 1
        for index in range(3):
            terms[index] += padded[lowest + index :][: len(here)]
        largest = terms.max(axis=0, initial=-1e300)
        odds = np.exp(terms - largest)
        with np.errstate(divide="ignore"):
            return largest + np.log(odds.sum(axis=0)), odds

    stride = math.isqrt(depth) + 1
    kept = {depth: (row := np.zeros(1))}
    for time in range(depth - 1, stride - 1, -1):
        row, _ = step_back(time, row)
        if time % stride == 0:
            kept[time] = row
    for first in range(0, depth, stride):
        after = min(first + stride, depth)
        row, rules = kept.pop(after), []
        for time in reversed(range(first, after)):
            row, odds = step_back(time, row)
            rules.append((span(time).start, *_thresholds(*odds)))
        yield from reversed(rules)
