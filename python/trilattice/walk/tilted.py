"""Importance sampling: a walk that leans one way, and the weights that undo that."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from .functional import Functional, evaluate
from .law import Floats, Integers, Law

_MOST_TILT = 100


@dataclass(frozen=True, eq=False)
class Tilted:
    """The walk whose chance of a step `s` is the true one times `exp(tilt * s)`, rescaled."""

    law: Law
    tilt: float
    #: The logarithm of what the chances of each level were divided by.
    log_totals: Floats

    @classmethod
    def of(cls, law: Law, tilt: float) -> Tilted:
        """Return the tilted walk, or raise ValueError if `tilt` is too large."""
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
            chosen, levels = np.flatnonzero(paths[-1] == last), lattice.window(lowest + last)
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
