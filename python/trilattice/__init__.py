"""Enumerate, count and weigh the paths of a recombining trinomial tree."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

from . import oracle
from ._native import VERSION as __version__

if TYPE_CHECKING:
    from . import plots, pricing
    from .walk import Distribution, Estimate, Walk, path_sums

__all__ = ["Distribution", "Estimate", "Walk", "__version__", "oracle", "path_sums"]


def __getattr__(name: str) -> object:
    # These need NumPy, which takes far longer to import than the rest.
    if name in ("plots", "pricing"):
        return importlib.import_module(f".{name}", __name__)
    if name in __all__:
        return getattr(importlib.import_module(".walk", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
