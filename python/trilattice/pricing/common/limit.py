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
from functools import lru_cache
from itertools import islice
from operator import mul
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
#: An exercise boundary falls between levels, and leaves an error that oscillates. Changes fall by
#: about 3, and two in a row can be small by luck. Extrapolation would only magnify them.
OSCILLATING = Convergence((), (3, 1, 1 / 4))
#: The same boundary, where a first-order term has to be removed.
EXERCISE = Convergence((1, 1.5), (3, 1, 1 / 4))
#: The same boundary, and the first-order term of an extremum. Removing that magnifies the
#: oscillation about threefold, but the changes with it.
EXERCISE_AND_RECORD = Convergence((1,), (4, 2, 1))
#: Exercise just before a fixing leaves a kink between levels. Changes fall by about 2.
EXERCISE_AT_FIXINGS = Convergence((1,), (3, 3 / 2, 1 / 2))


def extrapolate(
    contract: Contract,
    price_at: Callable[[int], float],
    first: int,
    convergence: Convergence,
    deepest: int = DEEPEST,
    shared_error: float = 0.0,
) -> UnitPrice:
    """Double the depth from `first` until the limit is within the tolerance, or cannot be.

    All trees so far may be off by `shared_error / depth**1.5`, which their changes do not show.
    """
    return extrapolate_over(
        contract, price_at, _doubling(first), convergence, deepest, shared_error
    )


def extrapolate_over(
    contract: Contract,
    price_at: Callable[[int], float],
    depths: Iterable[int],
    convergence: Convergence,
    deepest: int = DEEPEST,
    shared_error: float = 0.0,
) -> UnitPrice:
    """Like `extrapolate`, for endless `depths` of which each is about twice the one before."""
    powers, caution = convergence
    used: list[int] = contract.repeat_choice(f"depths {powers}", []) if contract.choices else []
    if used:
        # A bumped price needs no estimate of its error, and so only the last few trees.
        last = list(islice(depths, len(used)))[-len(powers) - 1 :]
        return UnitPrice(_limit(last, list(map(price_at, last)), powers), 0.0, last[-1])

    prices: list[float] = []
    changes: list[float] = []
    value = error = math.inf
    for depth in depths:
        if len(used) >= LEAST_TREES and depth > deepest:
            break
        used.append(depth)
        prices.append(price_at(depth))
        # A limit this early would enter none of the changes that count.
        if len(used) + len(caution) < LEAST_TREES:
            continue
        previous, value = value, _limit(used, prices, powers)
        changes.insert(0, abs(value - previous))
        if len(used) < LEAST_TREES:
            continue
        # Trees can agree on a tail that none of them reaches, so claim no less than this.
        least = max(shared_error / depth**1.5, min(contract.tolerance, 1e-5) / 1000)
        error = max(least, *map(mul, caution, changes))
        rounding = contract.rounding(depth, value)
        if error + rounding <= contract.tolerance or error < rounding:
            break
    return UnitPrice(value, error, used[-1])


def _limit(depths: list[int], prices: list[float], powers: tuple[float, ...]) -> float:
    """Remove as many of `powers` as there are trees before the last."""
    count = len(powers) + 1
    return float(sum(map(mul, _weights(tuple(depths[-count:]), powers), prices[-count:])))


@lru_cache(maxsize=1024)
def _weights(depths: tuple[int, ...], powers: tuple[float, ...]) -> tuple[float, ...]:
    """Return weights that add up to 1 and cancel one power for each depth after the first."""
    if len(depths) == 1:
        return (1.0,)
    # Each of these cancels all the powers but the last, so one blend of them cancels that too.
    coarse, fine = (*_weights(depths[:-1], powers), 0.0), (0.0, *_weights(depths[1:], powers))
    terms = [depth ** -powers[len(depths) - 2] for depth in depths]
    in_coarse, in_fine = sum(map(mul, coarse, terms)), sum(map(mul, fine, terms))
    step = in_fine / (in_coarse - in_fine)
    return tuple(new + step * (new - old) for new, old in zip(fine, coarse, strict=True))


def _doubling(depth: int) -> Iterator[int]:
    while True:
        yield depth
        depth *= 2


def first_depth(contract: Contract) -> int:
    """Return a depth at which levels are close enough for the error to follow its series."""
    return contract.repeat_choice("first depth", max(16, math.ceil(16 * contract.deviation**2)))


def drift_depth(contract: Contract) -> float:
    """Return the depth at which the drift of a step equals its deviation, in the worst period."""
    ratio = 0.0
    for rate, dividend, vol, _ in contract.curves or (contract.market,):
        ratio = max(ratio, abs(rate - dividend) / max(vol * vol, 1e-100) + 0.5)
    return contract.repeat_choice("drift depth", (ratio * contract.deviation) ** 2)


def first_level_depth(contract: Contract, fixings: int | None) -> int | None:
    """Return where to start with trees whose levels are fixed, or None if drift outruns all."""
    if contract.is_deterministic:
        return None
    depth = max(2 * first_depth(contract), math.ceil(4 * drift_depth(contract)))
    if depth * SPAN > DEEPEST:
        return None
    return depth if fixings is None else fixings * max(4, math.ceil(depth / fixings))
