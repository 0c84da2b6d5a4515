"""Random paths of a walk, free or given their end."""

from __future__ import annotations

from typing import SupportsIndex

import numpy as np

from ..._arguments import Seed, generator, integer, shown
from ..._arrays import Integers
from ..._memory import require_memory
from ..._native import walk as native
from ..model import Model


def sample(model: Model, n: SupportsIndex, seed: Seed, end: SupportsIndex | None) -> Integers:
    """Return `n` paths, one in each row."""
    rows, random = integer("n", n, least=0), generator(seed)
    last = None if end is None else model.checked_end(end) - model.origin
    require_memory(8 * rows * (model.depth + 5), f"a sample of {shown(rows)} paths")
    paths = np.empty((rows, model.depth + 1), np.int64)
    native.sample(model.native, last, paths, False, random.random)
    paths += model.origin
    return paths


def simulate_levels(model: Model, count: int, random: np.random.Generator) -> Integers:
    """Return `count` paths, one in each column, with levels counted from the origin."""
    require_memory(16 * count * (model.depth + 1), f"a batch of {count:,} paths")
    paths = np.empty((model.depth + 1, count), np.int64)
    native.sample(model.native, None, paths, True, random.random)
    return paths
