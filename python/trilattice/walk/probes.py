"""Tells functions of the profile apart by their values on a sample of classes."""

from __future__ import annotations

from typing import Any

import numpy as np

from .functional import evaluate
from .job import Job, Stretch
from .law import Integers
from .sampling.paths import sample

# The sample is at most this share of the job, and about this many visit counts.
_SHARE, _MOST_CELLS = 1 / 128, 2**15
# Another machine's `exp` or matrix product may round otherwise.
_ROUNDING = 1e-12


def probes(job: Job) -> list[Any]:
    """Return `[end, profiles, values]` for each end, in types that JSON holds exactly."""
    found = []
    for stretch in job.stretches:
        room = _MOST_CELLS // len(job.stretches) // len(stretch.levels)
        rows = max(2, min(room, int(len(stretch.ranks) * _SHARE)) // 2)
        counts = np.concatenate([_spread(job, stretch, rows), _drawn(job, stretch, rows)])
        if len(counts):
            profiles = [" ".join(map(str, row)) for row in counts.tolist()]
            values = evaluate(job.f, counts, stretch.levels, stretch.end)
            found.append([stretch.end, profiles, values.tolist()])
    return found


def agrees(job: Job, saved: list[Any]) -> bool:
    """Whether the function of `job` has the values that `probes` once found."""
    for end, profiles, values in saved:
        counts = np.array([profile.split() for profile in profiles], np.int64)
        found = evaluate(job.f, counts, job.law.lattice.window(end), end)
        if not np.allclose(
            found, values, rtol=_ROUNDING, atol=_ROUNDING * np.median(np.abs(values))
        ):
            return False
    return True


def _spread(job: Job, stretch: Stretch, rows: int) -> Integers:
    """Return the possible ones of `rows` classes, evenly spread from the first to the last."""
    cursor, last, found = stretch.cursor(job.law), len(stretch.ranks) - 1, []
    for rank in sorted({last * index // (rows - 1) for index in range(rows)}):
        cursor.seek(rank)
        found.append(stretch.read(cursor, 1)[0])
    return np.concatenate(found)


def _drawn(job: Job, stretch: Stretch, rows: int) -> Integers:
    """Return the profiles of `rows` random paths: the likely classes may be a tiny share of all."""
    columns = sample(job.law.model, rows, 0, stretch.end) - stretch.levels.start
    return np.array(
        [np.bincount(path, minlength=len(stretch.levels)) for path in columns], np.int64
    )
