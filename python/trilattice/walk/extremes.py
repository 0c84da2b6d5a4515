"""The distributions of the highest and the lowest level."""

from __future__ import annotations

import numpy as np

from .._native import walk as native
from .distribution import Distribution
from .law import Floats, Law


def maximum(law: Law) -> Distribution:
    """Return the distribution of the highest level."""
    records = _records(law)
    return Distribution(law.lattice.start + np.arange(len(records)), records)


def minimum(law: Law) -> Distribution:
    """Return the distribution of the lowest level."""
    records = _records(law.mirrored())
    return Distribution(law.lattice.start - np.arange(len(records)), records)


def _records(law: Law) -> Floats:
    records = native.maximum(law.native)
    if records is None:
        raise ValueError(
            f"depth {law.lattice.depth:,} is too deep for the extremes of this walk: they work to"
            " depth 10,000, and deeper between a floor and a ceiling; or use estimate"
        )
    return records
