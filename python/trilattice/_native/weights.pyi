from collections.abc import Sequence
from typing import Any, Self, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "ClassCursor",
    "Likely",
    "Members",
    "multiplicities",
    "multiplicity",
    "probability",
    "weighted_sum",
]

_Floats: TypeAlias = NDArray[np.float64]
_Lattice: TypeAlias = tuple[int, int, int]
_Law: TypeAlias = tuple[_Lattice, _Floats, _Floats, _Floats]
_Compensated: TypeAlias = tuple[float, float]

def multiplicity(lowest_level: int, counts: Sequence[int], end: int) -> int: ...
def multiplicities(lowest_level: int, rows: NDArray[np.int64], end: int) -> list[int]: ...
def probability(law: _Law, lowest_level: int, counts: Sequence[int], end: int) -> float: ...

@final
class Members:
    def __new__(cls, lowest_level: int, counts: Sequence[int], end: int, start: int) -> Self: ...
    def __iter__(self) -> Self: ...
    def __next__(self) -> tuple[int, ...]: ...

@final
class ClassCursor:
    def __new__(cls, law: _Law, lattice: _Lattice, end: int) -> Self: ...
    def seek(self, rank: int) -> None: ...
    def write(self, rows: NDArray[np.signedinteger[Any]], probabilities: _Floats) -> int: ...
    def write_possible(self, rows: NDArray[np.int64], probabilities: _Floats) -> int: ...

def weighted_sum(
    values: _Floats, weights: _Floats, scale: float
) -> tuple[_Compensated, _Compensated]: ...

@final
class Likely:
    def __new__(cls, law: _Law, bounds: _Lattice, end: int) -> Self: ...
    def lower_threshold(self, threshold: float) -> None: ...
    def write(self, rows: NDArray[np.int64], probabilities: _Floats) -> int: ...
