"""Groups of paths whose probabilities are known exactly.

Most functions of a profile vary chiefly with the area under the path, and next with its end. The
area's exact law costs depth⁴, so a stand-in is used: the level at six evenly spaced times, on a
coarse scale. For a free walk that explains 99% of the area's variance.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np

from ..._arrays import Floats, Integers
from ..._native import totals as native
from ..model import Model

# The area is read at six times, the last half an interval before the end as in the midpoint rule.
_INTERVALS = 6.5
# A level is rounded to one of this many scores, whose sum stands for the area.
_SCORES = 48
# Levels beyond all but this share of the ends get the last score.
_OUTLYING = 1e-4
# Smaller probabilities are dropped: even billions of them would not change that of a stratum.
_NEGLIGIBLE = 1e-25
# Bands of area come first; past this many, each is cut by the end too.
_BANDS, _ENDS_IN_BAND = 16, 4


@dataclass(frozen=True, eq=False)
class Strata:
    """Bands of the area, each cut by the end. Tables have an entry for each level."""

    #: The first level of the tables, counted from the origin.
    lowest: int
    weights: Floats
    stride: int
    scores: Integers
    #: The band of each total score.
    bands: Integers
    #: The stratum of each band and end.
    labels: Integers

    @classmethod
    def of(cls, model: Model, most: int) -> Strata:
        """Return strata that each have a probability of at least `1 / most`."""
        depth, scores = model.depth, _scores(model)
        stride = max(1, round(depth / _INTERVALS))
        terms, levels = native.Terms.strided(model.native, stride), model.native.levels
        area = native.Total(model.native, terms, np.append(0.0, scores), 1.0, None, levels)
        rows = sorted(area.by_end(_NEGLIGIBLE), key=lambda row: row[0])
        totals = np.zeros((depth // stride + 1) * int(scores.max()) + 1)
        for _, first, row in rows:
            totals[first : first + len(row)] += row
        bands = _cut(totals, 1 / min(most, max(_BANDS, most // _ENDS_IN_BAND)))

        joint = np.zeros((bands[-1] + 1, len(scores)))
        for end, first, row in rows:
            joint[:, end - levels[0]] = np.bincount(bands[first:][: len(row)], row, len(joint))
        labels = np.array([_cut(band, 1 / most) for band in joint])
        labels[1:] += np.cumsum(labels[:-1, -1:] + 1, axis=0)
        weights = np.bincount(labels.ravel(), joint.ravel())
        return cls(levels[0], weights / weights.sum(), stride, scores, bands, labels)

    def locate(self, paths: Integers) -> Integers:
        """Return the stratum of each column of `paths`, whose levels count from the origin."""
        totals = self.scores[paths[:: self.stride] - self.lowest].sum(axis=0)
        found: Integers = self.labels[self.bands[totals], paths[-1] - self.lowest]
        return found


def _scores(model: Model) -> Integers:
    """Return a small number for each level that rises evenly over the likely ones."""
    low, high = np.searchsorted(model.ends.cumsum(), [_OUTLYING, 1 - _OUTLYING]).tolist()
    starts = [level - model.levels.start for level in model.start]
    low, high = min(low, starts[0]), max(high, starts[-1])
    scores: Integers = np.arange(len(model.levels), dtype=np.int64).clip(low, high) - low
    return scores // ((high - low) // _SCORES + 1)


def _cut(masses: Floats, least: float) -> Integers:
    """Number runs of cells that each hold `least` or more, unless there is only one."""
    reached, labels, done = masses.cumsum(), np.zeros(len(masses), np.int64), 0.0
    for label in itertools.count(1):
        last = int(np.searchsorted(reached, done + least))
        if last == len(masses) or reached[-1] - reached[last] < least:
            break
        labels[last + 1 :], done = label, reached[last]
    return labels
