"""Exact answers about paths on a lattice.

- `profiles`, `paths` and `flips` are lazy sequences, like `range`. `count_profiles` and
  `count_paths` give their sizes, and `oracle` lists the same in plain Python.
- A `Walk` puts probabilities on the tree, for distributions, expectations and samples.
  `path_sums` counts the paths by their sum of per-level values.
- A `Control` lets a walk be steered, and finds the best `Policy` for its mean cost or its risk.
- `pricing` prices options, `plots` draws, and `files` reads tables of levels.

>>> profiles(4, 0)  # the classes of the paths of 4 steps that end at level 0
<profiles(4, 0): 10 items>
>>> profiles(4, 0)[0]  # the visits to levels -2 to 2
(0, 0, 2, 2, 1)
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

from . import oracle
from ._native import VERSION as __version__
from .sequences.flips import Flips, flips
from .sequences.paths import Paths, count_paths, paths
from .sequences.profiles import Profiles, count_profiles, profiles

if TYPE_CHECKING:
    from . import files as files
    from . import plots as plots
    from . import pricing as pricing
    from .control import Control, Policy
    from .walk import Distribution, Estimate, Total, Walk, path_sums

__all__ = [
    "Control",
    "Distribution",
    "Estimate",
    "Flips",
    "Paths",
    "Policy",
    "Profiles",
    "Total",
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

_SUBPACKAGES = ("files", "plots", "pricing")


def __getattr__(name: str) -> object:
    # These need NumPy, which takes far longer to import than the rest.
    if name in _SUBPACKAGES:
        return importlib.import_module(f".{name}", __name__)
    if name in __all__:
        home = ".control" if name in ("Control", "Policy") else ".walk"
        return getattr(importlib.import_module(home, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_SUBPACKAGES]
