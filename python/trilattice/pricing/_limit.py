"""Richardson extrapolation from trees to their Black-Scholes limit."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from ._contract import Contract
from ._found import Found

# The deepest tree that is picked: it takes a second or two.
DEEPEST = 400_000
#: An estimate rests on at least four trees, so the last is this many times the first.
SPAN = 8


class Convergence(NamedTuple):
    """How the error of a family of trees falls."""

    #: The powers of 1 / depth that are extrapolated away.
    powers: tuple[float, ...]
    #: The error is estimated as the last changes of the limit, newest first, times these.
    caution: tuple[float, ...]


#: Smooth payoffs, on trees that match the moments of a step.
SECOND_ORDER = Convergence((2, 3), (2, 1 / 4))
#: A barrier or an extremum on a level adds a first-order term.
FIRST_ORDER = Convergence((1, 2, 3), (4, 1 / 2))
#: An exercise boundary falls between levels, and leaves a small error that wanders.
EXERCISE = Convergence((1, 1.5), (3, 1, 1 / 4))
#: Exercise just before a fixing leaves a kink between levels, and a larger one.
EXERCISE_AT_FIXINGS = Convergence((1,), (3, 3 / 2, 1 / 2))


def extrapolate(
    contract: Contract,
    price_at: Callable[[int], float],
    first: int,
    convergence: Convergence,
    deepest: int = DEEPEST,
    unseen: float = 0.0,
) -> Found:
    """Double the depth from `first` until the limit is within the tolerance, or cannot be.

    All trees so far may share an error of `unseen / depth**1.5`, which their changes do not show.
    """
    depth, row = first, [price_at(first)]
    changes: list[float] = []
    while True:
        depth *= 2
        previous, row = row, [price_at(depth)]
        for coarse, power in zip(previous, convergence.powers, strict=False):
            row.append(row[-1] + (row[-1] - coarse) / (2**power - 1))
        changes.insert(0, abs(row[-1] - previous[-1]))
        if depth < SPAN * first:
            continue
        error = max(c * change for c, change in zip(convergence.caution, changes, strict=False))
        # Trees can agree on a tail that none of them reaches, so claim no less than this.
        error = max(error, unseen / depth**1.5, min(contract.tolerance, 1e-5) / 1000)
        rounding = contract.rounding(depth, row[-1])
        if error + rounding <= contract.tolerance or error < rounding or 2 * depth > deepest:
            return Found(row[-1], error, depth)


def first_depth(contract: Contract) -> int:
    """Return a depth at which levels are close enough for the error to follow its series."""
    return max(16, math.ceil(16 * contract.deviation**2))


def drift_depth(contract: Contract) -> float:
    """Return the depth at which the drift of a step equals its deviation."""
    drift = (abs(contract.carry) + contract.vol**2 / 2) * contract.maturity
    return (drift / contract.deviation) ** 2


def first_level_depth(contract: Contract, fixings: int | None) -> int | None:
    """Return where to start with trees that do not glide, or None if drift outruns them all."""
    if contract.is_still:
        return None
    depth = max(2 * first_depth(contract), math.ceil(4 * drift_depth(contract)))
    if depth * SPAN > DEEPEST:
        return None
    return depth if fixings is None else fixings * max(4, math.ceil(depth / fixings))
