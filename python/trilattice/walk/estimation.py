"""Monte Carlo estimates of an expectation, stratified and optionally tilted."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import SupportsFloat, SupportsIndex

import numpy as np

from .._arguments import Seed, generator, integer, real
from .._progress import progress_bar
from .classes import window
from .functional import Functional, check_functional, evaluate
from .law import Floats, Integers, Law
from .sampling import wander
from .strata import Strata

# With fewer paths in a stratum, its variance is too poorly known for an honest error.
_LEAST_IN_STRATUM = 100
_MOST_STRATA = 256
_BATCH_CELLS = 2**22
# Days of work.
_MOST_STEPS = 10**13
_MOST_TILT = 100


@dataclass(frozen=True)
class Estimate:
    """What `Walk.estimate` returns.

    >>> Estimate(value=5.7134567, error=0.0123456, n=1000)
    <Estimate: 5.713 ± 0.012 from 1,000 paths>
    """

    #: An unbiased estimate of the expectation.
    value: float
    #: One standard error: the truth is within twice this of `value` about 95 times in 100.
    error: float
    #: The number of paths that `f` was given.
    n: int

    def __float__(self) -> float:
        return self.value

    def __repr__(self) -> str:
        value, error = f"{self.value:.12g}", f"{self.error:.2g}"
        if 1e-5 <= self.error < 1e9:
            places = max(0, 1 - math.floor(math.log10(self.error)))
            value, error = f"{self.value:.{places}f}", f"{self.error:.{places}f}"
        elif self.error and (ratio := abs(self.value) / self.error) < 1e10:
            value = f"{self.value:.{int(math.log10(max(ratio, 1))) + 3}g}"
        return f"<Estimate: {value} ± {error} from {self.n:,} paths>"


def estimate(
    law: Law, f: Functional, n: SupportsIndex, seed: Seed, tilt: SupportsFloat | None
) -> Estimate:
    """Give each stratum its share of `n` paths, by drawing until all have theirs."""
    check_functional(f)
    size = integer("n", n, 2, _MOST_STEPS // (law.lattice.depth + 1))
    random, tilted = generator(seed), _Tilted.of(law, 0.0 if tilt is None else real("tilt", tilt))
    strata = Strata.of(tilted.law, max(1, min(size // _LEAST_IN_STRATUM, _MOST_STRATA)))
    wanted = np.diff((strata.weights.cumsum() * size).round().astype(np.int64), prepend=0)
    moments = _Moments(len(wanted))
    with progress_bar(size, "paths") as advance:
        while (missing := wanted - moments.counts).any():
            rows = int(1.2 * (missing / strata.weights).max()) + 10
            rows = min(rows, max(_BATCH_CELLS // (law.lattice.depth + 1), 500))
            paths = np.array(list(wander(tilted.law, rows, random)))
            labels = strata.locate(paths)
            kept = _first_of_each(labels, missing)
            moments.add(labels[kept], tilted.results(f, paths[:, kept]))
            advance(len(kept))
    return Estimate(*moments.mean_and_error(strata.weights), size)


def _first_of_each(labels: Integers, most: Integers) -> Integers:
    """Return the indices of the first `most[label]` entries with each label."""
    order = labels.argsort(kind="stable")
    ordered = labels[order]
    earlier = np.arange(len(labels)) - np.searchsorted(ordered, ordered)
    return np.sort(order[earlier < most[ordered]])


@dataclass(frozen=True, eq=False)
class _Tilted:
    """The walk whose chance of a step `s` is the true one times `exp(tilt * s)`, rescaled."""

    law: Law
    tilt: float
    #: The logarithm of what the chances of each level were divided by.
    log_totals: Floats

    @classmethod
    def of(cls, law: Law, tilt: float) -> _Tilted:
        if abs(tilt) > _MOST_TILT:
            raise ValueError(f"tilt must be from -{_MOST_TILT} to {_MOST_TILT}, not {tilt}")
        if not tilt:
            return cls(law, 0.0, np.zeros(len(law.up)))
        odds = np.array([law.up * math.exp(tilt), law.stay, law.down * math.exp(-tilt)])
        totals = odds.sum(axis=0)
        return cls(Law(law.lattice, *(odds / totals)), tilt, np.log(totals))

    def results(self, f: Functional, paths: Integers) -> Floats:
        """Return `f` of each column of `paths`, times its true over its tilted probability."""
        lattice, results = self.law.lattice, np.empty(paths.shape[1])
        lowest = lattice.levels.start
        for last in np.unique(paths[-1]).tolist():
            chosen, levels = np.flatnonzero(paths[-1] == last), window(lattice, lowest + last)
            first, shape = levels.start - lowest, (len(chosen), len(levels))
            cells = paths[:, chosen] + (np.arange(len(chosen)) * len(levels) - first)
            counts = np.bincount(cells.ravel(), minlength=math.prod(shape)).reshape(shape)
            ratios: Floats | float = 1.0
            if self.tilt:
                # The ratio too depends on the class alone: each visit but the last takes a step.
                steps = counts @ self.log_totals[first:][: len(levels)] - self.log_totals[last]
                ratios = np.exp(steps - self.tilt * (last - self.law.origin))
            results[chosen] = ratios * evaluate(f, counts, levels, lowest + last)
        return results


class _Moments:
    """The mean and the squared deviations of each stratum, united batch by batch.

    Both are kept in units of the largest result, as the square of a rare event's would underflow.
    """

    def __init__(self, strata: int) -> None:
        self.counts = np.zeros(strata, np.int64)
        self._means, self._squares = np.zeros(strata), np.zeros(strata)
        self._unit = 2.0**-1022

    def add(self, labels: Integers, results: Floats) -> None:
        largest = float(np.abs(results).max(initial=self._unit))
        unit, strata = math.ldexp(0.5, math.frexp(largest)[1]), len(self.counts)
        self._means *= self._unit / unit
        self._squares *= (self._unit / unit) ** 2
        self._unit, results = unit, results / unit

        counts = np.bincount(labels, minlength=strata)
        means = np.bincount(labels, results, strata) / np.maximum(counts, 1)
        gaps, shares = means - self._means, counts / np.maximum(self.counts + counts, 1)
        self._squares += np.bincount(labels, (results - means[labels]) ** 2, strata)
        self._squares += gaps**2 * self.counts * shares
        self._means += gaps * shares
        self.counts += counts

    def mean_and_error(self, weights: Floats) -> tuple[float, float]:
        variances = self._squares / (self.counts - 1) / self.counts
        # Counting from one of the means keeps a constant exact.
        mean = self._means[0] + math.fsum(weights * (self._means - self._means[0]))
        return float(mean) * self._unit, math.sqrt(weights**2 @ variances) * self._unit
