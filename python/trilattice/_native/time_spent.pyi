from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .pricing import Tree

__all__ = ["american_occupation", "knock_out", "quantile", "share_in_range"]

def knock_out(
    tree: Tree,
    payoff: tuple[bool, float],
    barrier: tuple[bool, float],
    every: int | None,
    rule: str,
    window: float,
) -> list[float]: ...
def quantile(tree: Tree, payoff: tuple[bool, float], every: int | None, rank: int) -> float: ...
def share_in_range(tree: Tree, lower: float, upper: float, every: int | None) -> float: ...
def american_occupation(
    weights: tuple[float, float, float],
    depth: int,
    payoff: Callable[[NDArray[np.int64], int, int], NDArray[np.float64]],
    budget: int,
) -> float: ...
