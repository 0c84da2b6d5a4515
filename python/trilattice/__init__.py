"""Enumerate, count and weigh the paths of a recombining trinomial tree."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

from . import oracle
from ._native import VERSION as __version__
from .sequences.flips import Flips, flips
from .sequences.paths import Paths, count_paths, paths
from .sequences.profiles import Profiles, count_profiles, profiles

if TYPE_CHECKING:
    from . import plots as plots
    from . import pricing as pricing
    from .walk import Distribution, Estimate, Walk, path_sums

__all__ = [
    "Distribution",
    "Estimate",
    "Flips",
    "Paths",
    "Profiles",
    "Walk",
    "__version__",
    "count_paths",
    "count_profiles",
    "flips",
    "oracle",
    "path_sums",
    "paths",
    "profiles",
]


def __getattr__(name: str) -> object:
    # These need NumPy, which takes far longer to import than the rest.
    if name in ("plots", "pricing"):
        return importlib.import_module(f".{name}", __name__)
    if name in __all__:
        return getattr(importlib.import_module(".walk", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "plots", "pricing"]
