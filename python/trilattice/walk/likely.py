"""The classes of a walk, roughly from the likeliest down."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from .._lattice import Lattice
from .._native import weights as native
from .classes import window
from .law import Floats, Integers, Law

_BATCH_CELLS = 2**17
# Each pass lowers the threshold by this factor. The last is under any tolerance per class.
_DESCENT, _PASSES = 4.0, 64
# The share of the spare probability that is spent on leaving out far levels altogether.
_FAR_SHARE = 1 / 64
# About a week on one core.
_MOST_CLASSES = 10**12
_SAMPLES = 128


def likely_classes(law: Law, spare: float) -> Iterator[tuple[Integers, Floats, range, int]]:
    """Yield `(counts, probabilities, levels, end)`, until well under `spare` is left unseen."""
    lattice, bounds = law.lattice, _near_levels(law, spare * _FAR_SHARE)
    searches: dict[int, native.Likely] = {}
    for threshold in (_DESCENT**-index for index in range(1, _PASSES)):
        for end in (lattice.levels[index] for index in np.flatnonzero(law.ends >= threshold)):
            if end not in bounds.levels:
                continue
            if end not in searches:
                searches[end] = native.Likely(law.native, bounds.native, end - lattice.start)
            searches[end].lower_threshold(threshold)
            levels = window(lattice, end)
            rows = written = _BATCH_CELLS // len(levels)
            while written == rows:
                counts, probabilities = np.empty((rows, len(levels)), np.int64), np.empty(rows)
                if written := searches[end].write(counts, probabilities):
                    yield counts[:written], probabilities[:written], levels, end


def check_reach(law: Law, spare: float) -> None:
    """Refuse to cover all but `spare` of the probability, if that could never finish.

    The number of classes in a set is the mean of 1 / probability over the random paths that
    fall in it. Taken over the likeliest paths, that errs on the low side.
    """
    lattice = law.lattice
    if lattice.depth < 36:
        return
    probabilities = []
    for path in _paths(law, _SAMPLES):
        lowest = int(path.min())
        counts = np.bincount(path - lowest).tolist()
        probabilities.append(native.probability(law.native, lowest, counts, int(path[-1])))
    expected = _SAMPLES * (1 - spare)
    covered = sorted(probabilities, reverse=True)[
        : max(0, int(expected - 2 * math.sqrt(expected * spare) - 1))
    ]
    needed = sum(1 / max(probability, 1e-300) for probability in covered) / _SAMPLES
    if needed > _MOST_CLASSES:
        raise ValueError(
            f"bracket could never finish: this tolerance takes some {needed:.0e} classes or more."
            " Raise tolerance, or use estimate"
        )


def _paths(law: Law, count: int) -> Integers:
    random = np.random.default_rng(0)
    places = np.full((law.lattice.depth + 1, count), law.origin)
    for now, then in pairwise(places):
        draws = random.random(count)
        then[:] = now + (draws < law.up[now]) - (draws > 1 - law.down[now])
    return np.asarray(places.T - law.origin)


def _near_levels(law: Law, negligible: float) -> Lattice:
    """Return bounds that the walk crosses with a probability of at most 2·`negligible`."""
    # The expected visits to a level are at least the probability of reaching it.
    mass = np.zeros(len(law.up))
    mass[law.origin] = 1.0
    visits = mass.copy()
    for _ in range(law.lattice.depth):
        moved = mass * law.stay
        moved[1:] += mass[:-1] * law.up[:-1]
        moved[:-1] += mass[1:] * law.down[1:]
        visits += (mass := moved)
    near, levels = np.flatnonzero(visits > negligible), law.lattice.levels
    return law.lattice._replace(floor=levels[near[0]], ceiling=levels[near[-1]])
