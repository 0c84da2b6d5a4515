"""Richardson extrapolation from trees to their Black-Scholes limit.

The error is estimated from how the extrapolated limit changes as the depth doubles. If what
remains of it falls as `depth**-p`, it is the last change over `2**p - 1`: at most that change for
any p of 1 or more. But one change can be small by luck, so earlier ones count too, each scaled by
about how fast changes fall. The `caution` factors are those two ratios times a margin, and the
margin is what `make error-sweep` measures: it fails if a true error reaches the estimate.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from .contract import Contract
from .unit_price import UnitPrice

# The deepest tree that is picked: it takes a second or two.
DEEPEST = 400_000
#: An estimate rests on at least this many trees, so the last is `SPAN` times the first.
LEAST_TREES, SPAN = 4, 8


class Convergence(NamedTuple):
    """How the error of a family of trees falls."""

    #: The powers of 1 / depth that are extrapolated away.
    powers: tuple[float, ...]
    #: The error is estimated as the greatest of the last changes, newest first, times these.
    caution: tuple[float, ...]


#: Smooth payoffs, on trees that match the moments of a step. Changes fall by 8 or more.
SECOND_ORDER = Convergence((2, 3), (2, 1 / 4))
#: A barrier or an extremum on a level adds a first-order term. Changes fall by 8 or more, but
#: start from coarser trees, so the margin is doubled.
FIRST_ORDER = Convergence((1, 2, 3), (4, 1 / 2))
#: An exercise boundary falls between levels, and leaves an error that wanders. Changes fall by
#: about 3, and two in a row can be small by luck. Extrapolation would only magnify them.
WANDERING = Convergence((), (3, 1, 1 / 4))
#: The same boundary, where a first-order term has to be removed.
EXERCISE = Convergence((1, 1.5), (3, 1, 1 / 4))
#: The same boundary, and the first-order term of an extremum. Removing that magnifies the
#: wandering about threefold, but the changes with it.
EXERCISE_AND_RECORD = Convergence((1,), (4, 2, 1))
#: Exercise just before a fixing leaves a kink between levels. Changes fall by about 2.
EXERCISE_AT_FIXINGS = Convergence((1,), (3, 3 / 2, 1 / 2))


def extrapolate(
    contract: Contract,
    price_at: Callable[[int], float],
    first: int,
    convergence: Convergence,
    deepest: int = DEEPEST,
    unseen: float = 0.0,
) -> UnitPrice:
    """Double the depth from `first` until the limit is within the tolerance, or cannot be.

    All trees so far may share an error of `unseen / depth**1.5`, which their changes do not show.
    """
    return extrapolate_over(contract, price_at, _doubling(first), convergence, deepest, unseen)


def extrapolate_over(
    contract: Contract,
    price_at: Callable[[int], float],
    depths: Iterable[int],
    convergence: Convergence,
    deepest: int = DEEPEST,
    unseen: float = 0.0,
) -> UnitPrice:
    """Like `extrapolate`, for endless `depths` of which each is about twice the one before."""
    table = _Richardson(convergence.powers)
    used: list[int] = contract.keep(f"depths for {convergence}", [])
    if used:
        # A bumped price needs no estimate of its error, and so only the last few trees.
        last = list(islice(depths, len(used)))[-len(convergence.powers) - 1 :]
        return UnitPrice([table.add(depth, price_at(depth)) for depth in last][-1], 0.0, last[-1])

    changes: list[float] = []
    value = error = math.inf
    for depth in depths:
        if len(used) >= LEAST_TREES and depth > deepest:
            break
        used.append(depth)
        previous, value = value, table.add(depth, price_at(depth))
        changes.insert(0, abs(value - previous))
        if len(used) < LEAST_TREES:
            continue
        error = max(c * change for c, change in zip(convergence.caution, changes, strict=False))
        # Trees can agree on a tail that none of them reaches, so claim no less than this.
        error = max(error, unseen / depth**1.5, min(contract.tolerance, 1e-5) / 1000)
        rounding = contract.rounding(depth, value)
        if error + rounding <= contract.tolerance or error < rounding:
            break
    return UnitPrice(value, error, used[-1])


class _Richardson:
    """Removes one power of 1 / depth after another, for any depths (Brezinski's E-algorithm)."""

    def __init__(self, powers: tuple[float, ...]) -> None:
        self._powers = powers
        # After each removal: the estimate, and what has become of each power still to remove.
        self._last: list[list[float]] = []

    def add(self, depth: int, value: float) -> float:
        """Take in the price on a deeper tree, and return the best estimate of the limit."""
        row = [[value, *(depth**-power for power in self._powers)]]
        for coarse in self._last[: len(self._powers)]:
            fine = row[-1]
            step = fine[1] / (coarse[1] - fine[1])
            row.append([new + step * (new - old) for new, old in zip(fine, coarse, strict=True)])
            del row[-1][1]
        self._last = row
        return row[-1][0]


def _doubling(depth: int) -> Iterator[int]:
    while True:
        yield depth
        depth *= 2


def first_depth(contract: Contract) -> int:
    """Return a depth at which levels are close enough for the error to follow its series."""
    return contract.keep("first depth", max(16, math.ceil(16 * contract.deviation**2)))


def drift_depth(contract: Contract) -> float:
    """Return the depth at which the drift of a step equals its deviation, in the worst period."""
    ratio = max(
        (abs(period.rate - period.dividend) + period.vol**2 / 2) / max(period.vol**2, 1e-100)
        for period in contract.periods
    )
    return contract.keep("drift depth", (ratio * contract.deviation) ** 2)


def first_level_depth(contract: Contract, fixings: int | None) -> int | None:
    """Return where to start with trees whose levels are fixed, or None if drift outruns all."""
    if contract.is_deterministic:
        return None
    depth = max(2 * first_depth(contract), math.ceil(4 * drift_depth(contract)))
    if depth * SPAN > DEEPEST:
        return None
    return depth if fixings is None else fixings * max(4, math.ceil(depth / fixings))
