"""Random walks on the tree: exact distributions and expectations, and sampling."""

from .counting import path_sums
from .distribution import Distribution
from .estimation import Estimate
from .walk import Walk

__all__ = ["Distribution", "Estimate", "Walk", "path_sums"]
