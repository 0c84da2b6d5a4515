"""Numba, for the loops that our own work is measured beside."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Compile `function` at its first call, with every licence to be fast. Its type is kept."""
    return cast(_Function, numba.njit(fastmath=True)(function))
