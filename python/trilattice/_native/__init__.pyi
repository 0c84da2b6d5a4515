from . import csv as csv
from . import pricing as pricing
from . import sequences as sequences
from . import walk as walk
from . import weights as weights

__all__ = ["MAX_DEPTH", "VERSION", "csv", "pricing", "sequences", "walk", "weights"]

MAX_DEPTH: int
VERSION: str
