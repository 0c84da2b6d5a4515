"""The classes of a walk, roughly from the likeliest down."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from ..._arrays import Floats
from ..._lattice import Lattice
from ..._native import weights as native
from ..model import Model
from ..model.trinomial import Law
from ..sampling.paths import sample
from .ends import Counts, Merged, merge

#: `(counts, probabilities, levels, end)`
LabelledBatch: TypeAlias = tuple[Counts, Floats, range, int]

_BATCH_CELLS = 2**17
# Each round divides the threshold by a factor between these.
_LEAST_DIVISOR, _MOST_DIVISOR = 2.0, 32.0
# All the classes within reach that are less likely than this add up to under any tolerance.
_LEAST_THRESHOLD = 1e-40
# The share of `max_skipped` that is spent on leaving out far levels altogether.
_FAR_SHARE = 1 / 64
# The share that merging may drop. The rest is for rounding.
_MERGED_SHARE = 0.99
# About a week on one core.
_MOST_CLASSES = 10**12
_SAMPLES = 128


def likely_classes(model: Model, max_skipped: float) -> Iterator[LabelledBatch]:
    """Return batches of different classes, which skip a probability under `max_skipped`.

    Raises ValueError if they are out of reach.
    """
    if law := model.trinomial:
        _check_reach(law, max_skipped)
        return _searched(law, max_skipped)
    classes = merge(model, None, "raise tolerance, or use estimate", max_skipped * _MERGED_SHARE)
    return _merged(Merged.of(classes, model.origin))


def _merged(ends: list[Merged]) -> Iterator[LabelledBatch]:
    for classes in ends:
        read = classes.reader(0, np.dtype(np.int64))
        for first in range(0, classes.size, classes.batch_rows):
            counts, probabilities = read(min(classes.batch_rows, classes.size - first))
            if len(counts):
                yield counts, probabilities, classes.levels, classes.end


def _searched(law: Law, max_skipped: float) -> Iterator[LabelledBatch]:
    bounds, busiest = _near_levels(law, max_skipped * _FAR_SHARE)
    # The search goes upward, and is quickest if the last levels get few visits.
    if busiest - bounds.levels[0] <= bounds.levels[-1] - busiest:
        yield from _rounds(law, bounds, max_skipped)
        return
    mirror = law.mirrored()
    bounds = mirror.lattice._replace(floor=-bounds.levels[-1], ceiling=-bounds.levels[0])
    for counts, probabilities, levels, end in _rounds(mirror, bounds, max_skipped):
        yield counts[:, ::-1].copy(), probabilities, range(-levels[-1], 1 - levels[0]), -end


def _rounds(law: Law, bounds: Lattice, max_skipped: float) -> Iterator[LabelledBatch]:
    lattice, searches = law.lattice, dict[int, native.Likely]()
    threshold, divisor, skipped = 1.0, _LEAST_DIVISOR, 1.0
    while (threshold := threshold / divisor) > _LEAST_THRESHOLD:
        skipped_before = skipped
        for end in (lattice.levels[index] for index in np.flatnonzero(law.ends >= threshold)):
            if end not in bounds.levels:
                continue
            if end not in searches:
                searches[end] = native.Likely(law.native, bounds.native, end - lattice.start)
            searches[end].lower_threshold(threshold)
            levels = lattice.window(end)
            rows = written = _BATCH_CELLS // len(levels)
            while written == rows:
                counts, probabilities = np.empty((rows, len(levels)), np.int64), np.empty(rows)
                if written := searches[end].write(counts, probabilities):
                    skipped -= float(probabilities[:written].sum())
                    yield counts[:written], probabilities[:written], levels, end
        divisor = _next_divisor(divisor, skipped_before, skipped, max_skipped)


def _next_divisor(last: float, before: float, skipped: float, max_skipped: float) -> float:
    """Return what to divide the threshold by, if `skipped` follows a power of the threshold.

    A round goes through all that earlier rounds found, so a few long strides are best.
    """
    if not max_skipped < skipped < before:
        return _LEAST_DIVISOR
    strides = math.log(skipped / max_skipped) / math.log(before / skipped)
    wanted = math.exp(min(strides * math.log(last), math.log(_MOST_DIVISOR)))
    return max(wanted, _LEAST_DIVISOR)


def _check_reach(law: Law, max_skipped: float) -> None:
    """Refuse to cover all but `max_skipped` of the probability, if that could never finish.

    The number of classes in a set is the mean of 1 / probability over the random paths that
    fall in it. Taken over the likeliest paths, that errs on the low side.
    """
    lattice = law.lattice
    if 8 * 2**lattice.depth <= _MOST_CLASSES:  # No tree has more classes than that.
        return
    probabilities = []
    for path in sample(law.model, _SAMPLES, 0, None) - lattice.start:
        lowest = int(path.min())
        counts = np.bincount(path - lowest).tolist()
        probabilities.append(native.probability(law.native, lowest, counts, int(path[-1])))
    expected = _SAMPLES * (1 - max_skipped)
    surely = int(expected - 2 * math.sqrt(expected * max_skipped) - 1)
    covered = sorted(probabilities, reverse=True)[: max(1, surely)]
    needed = sum(1 / max(probability, 1e-300) for probability in covered) / _SAMPLES
    if needed > _MOST_CLASSES:
        raise ValueError(
            f"bracket could never finish: this tolerance takes some {needed:.0e} classes or more."
            " Raise tolerance, or use estimate"
        )


def _near_levels(law: Law, negligible: float) -> tuple[Lattice, int]:
    """Return bounds, each crossed with a probability under `negligible`, and the busiest level."""
    # The expected visits to a level are at least the probability of reaching it.
    visits = np.array(native.mean_visits(law.model.native))
    near, levels = np.flatnonzero(visits > negligible), law.model.levels
    bounds = law.lattice._replace(floor=levels[near[0]], ceiling=levels[near[-1]])
    return bounds, levels[visits.argmax()]
