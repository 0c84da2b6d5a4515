"""The error for a statistic whose work or memory is past the limit."""

from __future__ import annotations

from ..distribution import Distribution, OfIntegers
from ..model import Model


def unless_refused(
    found: OfIntegers | None, model: Model, name: str, work: str, origin: int = 0
) -> Distribution:
    """Return what the core has found, plus `origin`. If it has refused, raise ValueError."""
    if found is None:
        raise ValueError(
            f"depth {model.depth:,} is too deep for {name} on {len(model.levels):,} levels, as its"
            f" work grows like {work}: take fewer steps or levels, or use sample to draw paths"
        )
    return Distribution._of_integers(found, origin)
