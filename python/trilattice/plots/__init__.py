"""Pictures, with the `plot` extra. Each function takes and returns matplotlib axes."""

from .bars import distribution
from .classes import lattice
from .orders import heatmap

__all__ = ["distribution", "heatmap", "lattice"]
