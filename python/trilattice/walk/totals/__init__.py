"""Totals along a path: their distribution for a walk, and their counts for a tree."""

from .counting import path_sums
from .terms import Terms
from .total import Total

__all__ = ["Terms", "Total", "path_sums"]
