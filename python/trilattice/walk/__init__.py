"""Random walks on the tree: exact distributions and expectations, and sampling.

Pickles name the modules `walk`, `distribution` and `estimation`, so those keep their names.
"""

from .distribution import Distribution
from .estimation import Estimate
from .totals import Total, path_sums
from .walk import Walk

__all__ = ["Distribution", "Estimate", "Total", "Walk", "path_sums"]
