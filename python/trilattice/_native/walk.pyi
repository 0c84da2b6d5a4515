from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Floats: TypeAlias = NDArray[np.float64]
_Ticks: TypeAlias = NDArray[np.int64]
_Law: TypeAlias = tuple[tuple[int, int, int], _Floats, _Floats, _Floats]

__all__ = ["counted_sums", "grid_cells", "grid_sums", "maximum", "tail", "weighed_sums"]

def maximum(law: _Law) -> _Floats | None: ...
def grid_cells(
    law: _Law, ticks: _Ticks, end: int | None, most_held: float, most_work: float
) -> float | None: ...
def grid_sums(
    law: _Law, ticks: _Ticks, end: int | None, stride: int, negligible: float
) -> list[tuple[int, int, _Floats]]: ...
def weighed_sums(
    law: _Law, values: _Floats, exact: bool, end: int | None
) -> tuple[_Floats, _Floats] | None: ...
def counted_sums(
    law: _Law, values: _Floats, exact: bool, end: int | None
) -> tuple[_Floats, list[int]] | None: ...
def tail(law: _Law, values: _Floats, exact: bool, threshold: float) -> float | None: ...
