"""Random walks on the tree: exact distributions and expectations, and sampling.

Pickles name the modules `walk`, `distribution` and `estimation`, so those keep their names.
"""

from .counting import path_sums
from .distribution import Distribution
from .estimation import Estimate
from .walk import Walk

__all__ = ["Distribution", "Estimate", "Walk", "path_sums"]
