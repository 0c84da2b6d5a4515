"""Gauss-Legendre quadrature against normal chances."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..common.unit_price import UnitPrice

Floats = NDArray[np.float64]

_erfc = np.vectorize(math.erfc, otypes=[float])
_rule = cache(np.polynomial.legendre.leggauss)


def normal_tail(z: ArrayLike) -> Floats:
    """Return the chance that a standard normal variable is over `z`."""
    return np.asarray(_erfc(np.divide(z, math.sqrt(2))) / 2)


def gauss(lows: Floats, highs: Floats, order: int) -> tuple[Floats, Floats]:
    """Return a row of nodes and a row of weights for each interval."""
    nodes, weights = _rule(order)
    halves = (highs - lows)[:, None] / 2
    return lows[:, None] + halves * (1 + nodes), halves * weights


def by_two_orders(integral: Callable[[int], float], order: int) -> UnitPrice:
    """Return an integral with `order` nodes to an interval, and its change from a third fewer."""
    value = integral(order)
    return UnitPrice(value, abs(value - integral(order * 2 // 3)) + 1e-13 * abs(value))
