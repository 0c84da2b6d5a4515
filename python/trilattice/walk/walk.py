"""The `Walk` class: arguments and documentation. The work is done in the modules beside it."""

from __future__ import annotations

from typing import SupportsIndex

import numpy as np

from .._lattice import Lattice
from .distribution import Distribution
from .law import Chance, Law


class Walk:
    """A random walk of `depth` steps, each of +1, 0 or -1."""

    def __init__(
        self,
        depth: SupportsIndex,
        up: Chance = 1 / 3,
        down: Chance = 1 / 3,
        *,
        start: SupportsIndex = 0,
        floor: SupportsIndex | None = None,
        ceiling: SupportsIndex | None = None,
    ) -> None:
        self._law = Law.checked(Lattice.checked(depth, start, floor, ceiling), up, down)

    def ends(self) -> Distribution:
        """Return the distribution of the last level."""
        return Distribution(np.array(self._law.lattice.levels), self._law.ends)
