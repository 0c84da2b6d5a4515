"""Random walks on the tree: exact distributions and expectations, and sampling."""

from .distribution import Distribution
from .walk import Walk

__all__ = ["Distribution", "Walk"]
