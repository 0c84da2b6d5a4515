"""The buffer of `totals.py`, as a skilled user would solve it with other tools."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .compiled import compiled

Floats = NDArray[np.float64]

UP, DOWN = 0.3, 0.35
STAY = 1 - UP - DOWN


@compiled
def mean(depth: int, size: int) -> float:
    later, now = np.arange(size + 1.0), np.empty(size + 1)
    for _ in range(depth):
        now[0] = (STAY + DOWN) * later[0] + UP * later[1]
        for x in range(size - 1):
            now[x + 1] = x + 1 + DOWN * later[x] + STAY * later[x + 1] + UP * later[x + 2]
        now[size] = size + DOWN * later[size - 1] + (STAY + UP) * later[size]
        later, now = now, later
    return float(later[0])


@compiled
def ends(depth: int, size: int) -> Floats:
    before, now = np.zeros(size + 1), np.empty(size + 1)
    before[0] = 1
    for _ in range(depth):
        now[0] = (STAY + DOWN) * before[0] + DOWN * before[1]
        for x in range(size - 1):
            now[x + 1] = UP * before[x] + STAY * before[x + 1] + DOWN * before[x + 2]
        now[size] = UP * before[size - 1] + (STAY + UP) * before[size]
        before, now = now, before
    return before


@compiled
def maximum(depth: int, size: int) -> Floats:
    """A row for each highest level so far, with an empty cell past that level."""
    before, now = np.zeros((size + 1, size + 2)), np.zeros((size + 1, size + 2))
    before[0, 0] = 1
    for _ in range(depth):
        for high in range(size + 1):
            old, new = before[high], now[high]
            new[0] = (STAY + DOWN) * old[0] + DOWN * old[1]
            for x in range(high):
                new[x + 1] = UP * old[x] + STAY * old[x + 1] + DOWN * old[x + 2]
            if high:
                new[high] += UP * before[high - 1, high - 1]
        now[size, size] += UP * before[size, size]
        before, now = now, before
    return np.asarray(before.sum(axis=1))


@compiled
def _sums(depth: int, size: int, most: int) -> tuple[Floats, float]:
    """Return the chance of each sum up to `most`, and that of a greater one."""
    before, now = np.zeros((size + 1, most + 1)), np.zeros((size + 1, most + 1))
    before[0, 0], over = 1, 0.0
    for time in range(1, depth + 1):
        count = min(size * (time - 1), most) + 1
        for x in range(min(time, size) + 1):
            under, at, above = before[max(x - 1, 0)], before[x], before[min(x + 1, size)]
            a, c, new = UP if x else DOWN, DOWN if x < size else UP, now[x, x:]
            kept = min(count, len(new))
            now[x, :x] = 0
            for s in range(kept):
                new[s] = a * under[s] + STAY * at[s] + c * above[s]
            for s in range(kept, count):
                over += a * under[s] + STAY * at[s] + c * above[s]
        before, now = now, before
    return before.sum(axis=0), over


def totals(depth: int, size: int) -> Floats:
    return _sums(depth, size, size * (depth + 1))[0]


def tail(depth: int, size: int, threshold: int) -> float:
    return _sums(depth, size, threshold)[1]


def matrix(jumps: dict[int, float], size: int) -> Any:
    from scipy import sparse

    rows = np.repeat(np.arange(size + 1), len(jumps))
    columns = (rows + np.tile(list(jumps), size + 1)).clip(0, size)
    return sparse.csr_array((np.tile(list(jumps.values()), size + 1), (rows, columns)))


def sparse_mean(jumps: dict[int, float], depth: int, size: int) -> float:
    step, levels = matrix(jumps, size), np.arange(size + 1.0)
    means = levels
    for _ in range(depth):
        means = levels + step @ means
    return float(means[0])


def quantecon_mean(depth: int, size: int) -> float:
    from quantecon.markov import DiscreteDP, backward_induction

    levels, step = np.arange(size + 1), matrix({-1: DOWN, 0: STAY, 1: UP}, size)
    with np.testing.suppress_warnings() as quiet:
        quiet.filter(UserWarning)
        problem = DiscreteDP(levels * 1.0, step, 1, levels, 0 * levels)
    return float(backward_induction(problem, depth, levels * 1.0)[0][0, 0])


def storm_mean(depth: int, size: int) -> float:
    import stormpy
    from stormpy import datastructures, models

    step = matrix({-1: DOWN, 0: STAY, 1: UP}, size).tocoo()
    builder = datastructures.SparseMatrixBuilder[float]()
    for entry in zip(step.row.tolist(), step.col.tolist(), step.data.tolist(), strict=True):
        builder.add_next_value(*entry)
    labels = models.StateLabeling(size + 1)
    labels.add_label("init")
    labels.add_label_to_state("init", 0)
    rewards = {"level": models.SparseRewardModel[float](np.arange(size + 1.0).tolist())}
    chain = models.SparseDtmc[float](
        models.SparseModelComponents[float](builder.build(), labels, rewards)
    )
    (question,) = stormpy.parse_properties(f"R=? [C<={depth + 1}]")
    return float(stormpy.model_checking(chain, question)[0])
