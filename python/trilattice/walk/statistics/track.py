"""A statistic of the user's own, given by its states and how a step changes them."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Hashable
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias

import numpy as np

from ..._arguments import real, shown
from ..._native import statistics as native
from ..distribution import Distribution
from ..model import Model
from ..model.inputs import takes_time

#: `update(state, level, next_level)`, or with `time` as well.
Update: TypeAlias = Callable[[Any, int, int], Hashable] | Callable[[Any, int, int, int], Hashable]
Result: TypeAlias = Callable[[Any], SupportsFloat]

# States that grow without end reach this many within seconds, and are then refused.
_MOST_STATES = 1_000_000


def track(
    model: Model,
    update: Update,
    initial: Hashable,
    result: Result | None,
    end: SupportsIndex | None,
) -> Distribution:
    """Return the distribution of the `result` of the last state, given `end` if there is one."""
    _check(update, initial, result)
    states, rule = [initial], (update, takes_time(update, 3), model.origin)
    found = native.track(model.native, rule, states, _MOST_STATES, model.condition(end))
    if found is None:
        raise ValueError(
            f"track gave up after {len(states):,} states, too many for depth {model.depth:,} on"
            f" {len(model.levels):,} levels; the last was {shown(states[-1])}. Let update keep only"
            " what the result needs, cap its counters and round its floats, or use sample"
        )
    indices, chances = found
    results = [_number(states[index], result) for index in indices]
    is_int64 = all(type(number) is int and abs(number) < 2**63 for number in results)
    values = np.array(results, np.int64 if is_int64 else np.float64)
    extremes = values.min().item(), values.max().item()
    return Distribution._with_extremes(values, np.array(chances), extremes)


def _check(update: object, initial: object, result: object) -> None:
    if not callable(update):
        raise TypeError(
            f"update must be a function of (state, level, next_level), not {shown(update)}"
        )
    if result is not None and not callable(result):
        raise TypeError(f"result must be a function of the state, not {shown(result)}")
    try:
        hash(initial)
    except TypeError:
        raise TypeError(
            "initial must be a hashable state, such as a number, a tuple or a frozenset,"
            f" not {shown(initial)}"
        ) from None


def _number(state: Any, result: Result | None) -> int | float:
    value = state if result is None else result(state)
    if type(value) is int and abs(value) < 2**63:
        return value
    try:
        number = real("it", value)
    except (TypeError, ValueError) as error:
        if result is not None:
            raise type(error)(f"result({shown(state)}) is no finite number: {error}") from None
        raise type(error)(
            f"a path from initial ends in the state {shown(state)}, which is no finite number:"
            " pass result, a function that makes one of it"
        ) from None
    return int(value) if isinstance(value, numbers.Integral | np.bool_) else number
