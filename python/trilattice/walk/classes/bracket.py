"""Sure bounds on an expectation, from its likely classes alone.

If the classes seen have probability P and add T to the expectation, the rest add between
(1 - P)·low and (1 - P)·high. So the bounds hold however the classes were chosen.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import SupportsFloat

from ..._arguments import flag, real, shown
from ..._arrays import Floats
from ..._native.weights import weighted_sum
from ..._progress import progress_bar
from ..functional import Functional, check_functional, evaluate
from ..model import Model
from .likely import likely_classes

_UNIT = Fraction(1, 2**53)
# A class's probability takes at most 12 roundings a visit, and each chance has had a few.
_ROUNDINGS_PER_VISIT = 16
# A value of f may pass `low` or `high` by this share of their size: that is rounding.
_OVERSHOOT = 1e-14


def bracket(
    model: Model,
    f: Functional,
    low: SupportsFloat,
    high: SupportsFloat,
    tolerance: SupportsFloat,
    *,
    progress: bool | None = None,
) -> tuple[float, float]:
    """Return bounds on the mean of `f` that are at most `tolerance` apart."""
    check_functional(f)
    low, high, tolerance = real("low", low), real("high", high), real("tolerance", tolerance)
    progress = None if progress is None else flag("progress", progress)
    if low > high:
        raise ValueError(f"low ({low}) must not be above high ({high})")
    if high - low <= tolerance:
        return low, high
    least, most = Fraction(low), Fraction(high)
    slack = _rounding(model) * (most - least) + 4 * _UNIT * max(-least, most) + Fraction(1e-300)
    if tolerance < 4 * slack:
        raise ValueError(
            f"tolerance must be at least {float(4 * slack) * 1.06:.2g}, not {tolerance}: rounding"
            " alone can move the result that far. For the value itself, use expect"
        )
    spare = float((Fraction(tolerance) - 2 * slack) / (most - least))
    batches = likely_classes(model, spare)

    total, unseen = Fraction(), Fraction(1)
    with progress_bar(None, "classes", progress) as advance:
        for counts, probabilities, levels, end in batches:
            values = _within(evaluate(f, counts, levels, end), low, high, end)
            # Halved, so that no sum can overflow.
            added, seen = weighted_sum(values, probabilities, 0.5)
            total += 2 * sum(map(Fraction, added))
            unseen -= 2 * sum(map(Fraction, seen))
            lower = float(max(least, total + unseen * least - slack))
            upper = float(min(most, total + unseen * most + slack))
            if upper - lower <= tolerance:
                return lower, upper
            advance(len(values))
    raise ArithmeticError(f"rounding keeps the bounds more than tolerance ({tolerance}) apart")


def _rounding(model: Model) -> Fraction:
    """Return the most by which rounding can change the probability of any set of classes."""
    if law := model.trinomial:
        roundings = _ROUNDINGS_PER_VISIT
        totals: list[tuple[float, ...]] = list(zip(law.up, law.stay, law.down, strict=True))
    else:
        # Merging adds up a term for each jump onto a bound, and for each level of the profile.
        roundings = 2 + model.native.branches + min(model.depth, len(model.levels))
        totals = [tuple(chance for _, chance in row) for row in model.native.table()[0] if row]
        totals.append(tuple(model.start.values()))
    defect = max(abs(math.fsum([*chances, -1])) for chances in totals)
    return (model.depth + 1) * (roundings * _UNIT + Fraction(defect))


def _within(values: Floats, low: float, high: float, end: int) -> Floats:
    margin = _OVERSHOOT * max(-low, high)
    for found in (float(values.min()), float(values.max())):
        if not low - margin <= found <= high + margin:
            raise ValueError(
                f"f must stay between low ({low}) and high ({high}),"
                f" but returned {shown(found)} for a class with end {end}"
            )
    return values.clip(low, high)
