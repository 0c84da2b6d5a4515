"""Means of products over the visited levels, and the most visited level.

A trinomial walk whose chances ignore the time takes a sweep across the levels for each of its
starts. Any other walk goes by its classes.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias

import numpy as np

from ..._arguments import real, shown
from ..._arrays import Floats
from ..._memory import require_memory
from ..._native import weights as native
from ..distribution import Distribution
from ..model import Model
from .ends import merge
from .jobs.tasks import cores

#: `g(level, visits)`
LevelFactor: TypeAlias = Callable[[int, int], SupportsFloat]

_ESTIMATE = "use estimate to sample the paths"
_NOT_TRINOMIAL = (
    f"{_ESTIMATE}. Only a walk that moves by one level at most, with chances that do not depend on"
    " time and at most 30,000 steps, needs no classes"
)
# A sweep this large shares its work. glibc reserves 64 MB of address space for each of its three
# threads, and twice that for a moment, which counts under `ulimit -v`.
_LEAST_SHARED_BYTES = 2**23
_THREADS_BYTES = 4 * 2**26
_PLAIN_NUMBERS = {float, np.float64, bool}


def expect_product(model: Model, g: LevelFactor, end: SupportsIndex | None = None) -> float:
    """Return the mean of the product of `g(level, visits)` over the visited levels."""
    if not callable(g):
        raise TypeError(f"g must be a function of (level, visits), not {shown(g)}")
    last, sweeps = _sweeps(model, end)
    if sweeps:
        _require_room("expect_product", lambda: max(sweep.product_bytes() for sweep in sweeps))
        once = cache(g) if len(sweeps) > 1 else g
        mean = sum(sweep.chance * _swept_product(sweep, once, model.origin) for sweep in sweeps)
    else:
        classes = _merged(model, last)
        possible = classes.possible_visits().items()
        mean = classes.expect_product([_factors(g, model.origin + x, n) for x, n in possible])
    if not math.isfinite(mean):
        raise OverflowError("the product of g is too large for a float")
    return mean


def most_visits(model: Model, end: SupportsIndex | None = None) -> Distribution:
    """Return the distribution of the visits to the most visited level."""
    last, sweeps = _sweeps(model, end)
    if sweeps:
        _require_room("most_visits", lambda: max(sweep.most_visits_bytes() for sweep in sweeps))
        chances = defaultdict[int, float](float)
        for sweep in sweeps:
            for visits, chance in sweep.most_visits():
                chances[visits] += sweep.chance * chance
        atoms = sorted(chances.items())
    else:
        atoms = _merged(model, last).most_visits()
    values, weights = map(np.array, zip(*atoms, strict=True))
    return Distribution._with_extremes(values, weights, (atoms[0][0], atoms[-1][0]))


def _sweeps(model: Model, end: SupportsIndex | None) -> tuple[int | None, list[native.LevelSweep]]:
    """Return the checked end, and a sweep for each start if the walk is trinomial."""
    last = None if end is None else model.checked_end(end)
    # With several starts, each is weighed by its chance of the end, which must not underflow.
    if len(model.start) > 1:
        model.condition(last)
    return last, native.level_sweeps(model.native, model.relative(last), cores())


def _merged(model: Model, end: int | None) -> native.MergedClasses:
    model.condition(end)
    return merge(model, end, _NOT_TRINOMIAL)


def _require_room(name: str, size: Callable[[], float]) -> None:
    try:
        # Work that grows is stopped unless as much again would fit. That covers our factors too.
        needed = 2 * size()
    except ValueError as error:
        raise ValueError(f"{name} is out of reach at this depth, as {error}: {_ESTIMATE}") from None
    require_memory(int(needed) + (_THREADS_BYTES if needed > _LEAST_SHARED_BYTES else 0), name)


def _swept_product(sweep: native.LevelSweep, g: LevelFactor, origin: int) -> float:
    lowest, highest = sweep.reach
    levels = range(lowest, highest + 1)
    return sweep.expect_product([_factors(g, origin + x, sweep.possible_visits(x)) for x in levels])


def _factors(g: LevelFactor, level: int, possible: list[int]) -> Floats:
    values: list[Any] = [g(level, visits) for visits in possible]
    types = set(map(type, values))
    if types <= _PLAIN_NUMBERS or (types <= {int, float} and max(map(abs, values)) < 1e308):
        factors = np.array(values, np.float64)
        if np.isfinite(factors).all():
            return factors
    pairs = zip(possible, values, strict=True)
    return np.array([real(f"g({level}, {visits})", value) for visits, value in pairs], np.float64)
