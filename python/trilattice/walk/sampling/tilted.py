"""Importance sampling: a walk that leans one way, and the weights that undo that."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..._arrays import Floats, Integers
from ..._native import walk as native
from ..functional import Functional, evaluate
from ..model import Model

# The most that the tilt times a move may be.
_MOST_TILT = 100
# The most visit counts that `f` gets at a time.
_MOST_CELLS = 2**24


@dataclass(frozen=True, eq=False)
class Tilted:
    """The walk whose chance of a move by `m` is the true one times `exp(tilt * m)`, rescaled."""

    model: Model
    #: None if there is no tilt.
    weights: native.Tilted | None

    @classmethod
    def of(cls, model: Model, tilt: float) -> Tilted:
        """Return the tilted walk, or raise ValueError if `tilt` is too large."""
        most = _MOST_TILT / max(1, *model.native.longest_steps)
        if abs(tilt) > most:
            raise ValueError(f"tilt must be from -{most:g} to {most:g}, not {tilt}")
        if not tilt:
            return cls(model, None)
        weights = native.Tilted(model.native, tilt)
        return cls(model.with_chances(weights.model()), weights)

    def results(self, f: Functional, paths: Integers) -> Floats:
        """Return `f` of each column of `paths`, times its true over its tilted probability."""
        model, results = self.model, np.empty(paths.shape[1])
        for last in np.unique(paths[-1]).tolist():
            end, ending = model.origin + last, np.flatnonzero(paths[-1] == last)
            levels = model.columns(end)
            for chosen in np.array_split(ending, len(ending) * len(levels) // _MOST_CELLS + 1):
                first, shape = levels.start - model.origin, (len(chosen), len(levels))
                cells = paths[:, chosen] + (np.arange(len(chosen)) * len(levels) - first)
                counts = np.bincount(cells.ravel(), minlength=math.prod(shape)).reshape(shape)
                results[chosen] = evaluate(f, counts, levels, end)
        if self.weights:
            results *= self.weights.ratios(np.ascontiguousarray(paths))
        return results
