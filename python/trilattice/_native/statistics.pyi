from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .walk import Model

_Floats: TypeAlias = NDArray[np.float64]
_Law: TypeAlias = tuple[tuple[int, int, int], _Floats, _Floats, _Floats]
_Distribution: TypeAlias = tuple[NDArray[np.int64], _Floats, int, int]

__all__ = ["least_maximum", "level_at", "marginals", "maximum", "trinomial_maximum"]

def least_maximum(model: Model) -> int: ...
def level_at(model: Model, time: int, end: int | None) -> _Distribution: ...
def marginals(model: Model, stride: int, out: _Floats) -> None: ...
def maximum(model: Model, end: int | None) -> _Distribution | None: ...
def trinomial_maximum(law: _Law) -> _Floats | None: ...
