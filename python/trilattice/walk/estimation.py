"""Monte Carlo estimates of an expectation, stratified and optionally tilted."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import SupportsFloat, SupportsIndex

import numpy as np

from .._approximate import Approximate
from .._arguments import Seed, generator, integer, real
from .._arrays import Integers
from .._progress import progress_bar
from .functional import Functional, check_functional
from .model import Model
from .sampling.moments import Moments
from .sampling.paths import simulate_levels
from .sampling.strata import Strata
from .sampling.tilted import Tilted

# With fewer paths in a stratum, its variance is too poorly known for an honest error.
_LEAST_IN_STRATUM = 100
_MOST_STRATA = 256
_BATCH_CELLS, _MOST_BATCH_CELLS = 2**22, 2**24
# Days of work.
_MOST_STEPS = 10**13


@dataclass(frozen=True)
class Estimate(Approximate):
    """What `Walk.estimate` returns: a `value` and its standard `error`, from `n` paths.

    >>> Estimate(value=5.7134567, error=0.0123456, n=1000)
    <Estimate: 5.713 ± 0.012 from 1,000 paths>
    """

    #: An unbiased estimate of the expectation.
    value: float
    #: One standard error: the truth is within twice this of `value` about 95 times in 100.
    error: float
    #: The number of paths that `f` was given.
    n: int

    def __repr__(self) -> str:
        value, error = f"{self.value:.12g}", f"{self.error:.2g}"
        if 1e-5 <= self.error < 1e9:
            places = max(0, 1 - math.floor(math.log10(self.error)))
            value, error = f"{self.value:.{places}f}", f"{self.error:.{places}f}"
        elif self.error and (ratio := abs(self.value) / self.error) < 1e10:
            value = f"{self.value:.{int(math.log10(max(ratio, 1))) + 3}g}"
        return f"<Estimate: {value} ± {error} from {self.n:,} paths>"


def estimate(
    model: Model,
    f: Functional,
    n: SupportsIndex,
    seed: Seed,
    tilt: SupportsFloat | None,
    progress: bool | None,
) -> Estimate:
    """Give each stratum its share of `n` paths, by drawing until all have theirs."""
    check_functional(f)
    size = integer("n", n, 2, _MOST_STEPS // (model.depth + 1))
    random, tilted = generator(seed), Tilted.of(model, 0.0 if tilt is None else real("tilt", tilt))
    strata = Strata.of(tilted.model, max(1, min(size // _LEAST_IN_STRATUM, _MOST_STRATA)))
    wanted = np.diff((strata.weights.cumsum() * size).round().astype(np.int64), prepend=0)
    moments = Moments(len(wanted))
    with progress_bar(size, "paths", progress) as advance:
        while (missing := wanted - moments.counts).any():
            rows = int(1.2 * (missing / strata.weights).max()) + 10
            rows = min(rows, _batch(model.depth + 1))
            paths = simulate_levels(tilted.model, rows, random)
            labels = strata.locate(paths)
            kept = _first_of_each(labels, missing)
            moments.add(labels[kept], tilted.results(f, paths[:, kept]))
            advance(len(kept))
    return Estimate(*moments.mean_and_error(strata.weights), size)


def _batch(visits: int) -> int:
    """Return the most paths that are drawn at a time. Seeded estimates depend on it."""
    return max(_BATCH_CELLS // visits, min(500, _MOST_BATCH_CELLS // visits + 1))


def _first_of_each(labels: Integers, most: Integers) -> Integers:
    """Return the indices of the first `most[label]` entries with each label."""
    order = labels.argsort(kind="stable")
    ordered = labels[order]
    earlier = np.arange(len(labels)) - np.searchsorted(ordered, ordered)
    return np.sort(order[earlier < most[ordered]])
