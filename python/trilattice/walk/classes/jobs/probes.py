"""Tells functions of the profile apart by their values on a sample of classes."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...._arrays import Floats
from ...functional import evaluate
from ...model.trinomial import Law
from ...sampling.paths import sample
from ..ends import Counts, GrayClasses
from .job import Job

# The sample is at most this share of the job, and about this many visit counts.
_SHARE, _MOST_CELLS = 1 / 128, 2**15
# Another machine's `exp` or matrix product may round otherwise.
_ROUNDING = 1e-12


def probes(job: Job, law: Law) -> list[Any]:
    """Return `[end, profiles, values]` for each end, in types that JSON holds exactly."""
    found = []
    for classes in job.ends:
        room = _MOST_CELLS // len(job.ends) // len(classes.levels)
        rows = max(2, min(room, int(classes.size * _SHARE)) // 2)
        counts = np.concatenate([_spread(law, classes.end, rows), _drawn(law, classes.end, rows)])
        if len(counts):
            profiles = [" ".join(map(str, row)) for row in counts.tolist()]
            found.append([classes.end, profiles, _values(job, law, counts, classes.end).tolist()])
    return found


def agrees(job: Job, law: Law, saved: list[Any]) -> bool:
    """Whether the function of `job` has the values that `probes` once found."""
    for end, profiles, values in saved:
        counts = np.array([profile.split() for profile in profiles], np.int64)
        margin = _ROUNDING * np.median(np.abs(values))
        if not np.allclose(_values(job, law, counts, end), values, rtol=_ROUNDING, atol=margin):
            return False
    return True


def _values(job: Job, law: Law, counts: Counts, end: int) -> Floats:
    return evaluate(job.f, counts, law.lattice.window(end), end, dtype=job.dtype)


def _spread(law: Law, end: int, rows: int) -> Counts:
    """Return the possible ones of `rows` classes, evenly spread from the first to the last."""
    classes = GrayClasses.of(law, end)
    cursor, written, found = classes.cursor(), classes.lattice.window(end), []
    for rank in sorted({(classes.size - 1) * index // (rows - 1) for index in range(rows)}):
        cursor.seek(rank)
        found.append(classes.read(cursor, written, np.dtype(np.int64), 1)[0])
    return np.concatenate(found)


def _drawn(law: Law, end: int, rows: int) -> Counts:
    """Return the profiles of `rows` random paths: the likely classes may be a tiny share of all."""
    levels = law.lattice.window(end)
    columns = sample(law.model, rows, 0, end) - levels.start
    return np.array([np.bincount(path, minlength=len(levels)) for path in columns], np.int64)
