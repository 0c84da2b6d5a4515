from collections.abc import Callable, Hashable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .totals import Terms
from .walk import Model

_Floats: TypeAlias = NDArray[np.float64]
_Law: TypeAlias = tuple[tuple[int, int, int], _Floats, _Floats, _Floats]
_Distribution: TypeAlias = tuple[NDArray[np.int64], _Floats, int, int]

__all__ = [
    "drawdown",
    "first_passage",
    "least_maximum",
    "level_at",
    "level_quantile",
    "longest_run",
    "marginals",
    "maximum",
    "span",
    "time_in",
    "track",
    "trinomial_maximum",
]

def least_maximum(model: Model) -> int: ...
def level_at(model: Model, time: int, end: int | None) -> _Distribution: ...
def marginals(model: Model, stride: int, out: _Floats) -> None: ...
def maximum(model: Model, end: int | None) -> _Distribution | None: ...
def trinomial_maximum(law: _Law) -> _Floats | None: ...
def first_passage(model: Model, set: Terms, end: int | None) -> _Distribution | None: ...
def time_in(model: Model, set: Terms, end: int | None) -> _Distribution | None: ...
def longest_run(model: Model, set: Terms, end: int | None) -> _Distribution | None: ...
def span(model: Model, end: int | None) -> _Distribution | None: ...
def drawdown(model: Model, end: int | None) -> _Distribution | None: ...
def level_quantile(model: Model, rank: int, end: int | None) -> _Distribution | None: ...
def track(
    model: Model,
    rule: tuple[Callable[..., Hashable], bool, int],
    states: list[Hashable],
    most_states: int,
    end: int | None,
) -> tuple[list[int], list[float]] | None: ...
