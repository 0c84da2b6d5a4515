from . import control as control
from . import csv as csv
from . import pricing as pricing
from . import sequences as sequences
from . import statistics as statistics
from . import time_spent as time_spent
from . import totals as totals
from . import walk as walk
from . import weights as weights

__all__ = [
    "MAX_DEPTH",
    "VERSION",
    "control",
    "csv",
    "pricing",
    "sequences",
    "statistics",
    "time_spent",
    "totals",
    "walk",
    "weights",
]

MAX_DEPTH: int
VERSION: str
