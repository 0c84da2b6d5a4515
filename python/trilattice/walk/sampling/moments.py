"""The running mean and standard error of a stratified sample."""

from __future__ import annotations

import math

import numpy as np

from ..._arrays import Floats, Integers


class Moments:
    """The mean and the squared deviations of each stratum, united batch by batch.

    Both are kept in units of the largest result, as the square of a rare event's would underflow.
    """

    def __init__(self, strata: int) -> None:
        self.counts = np.zeros(strata, np.int64)
        self._means, self._squares = np.zeros(strata), np.zeros(strata)
        self._unit = 2.0**-1022

    def add(self, labels: Integers, results: Floats) -> None:
        """Take in a batch of results, each with the label of its stratum."""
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
        """Return the mean over strata of these probabilities, and its standard error."""
        variances = self._squares / (self.counts - 1) / self.counts
        # Counting from one of the means keeps a constant exact.
        mean = self._means[0] + math.fsum(weights * (self._means - self._means[0]))
        return float(mean) * self._unit, math.sqrt(weights**2 @ variances) * self._unit
