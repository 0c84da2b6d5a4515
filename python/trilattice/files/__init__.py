"""Files in and out: tables of levels as people save them, and rows to CSV, NumPy and Parquet.

Pickles name the module `table`, so it keeps its name.
"""

from .output import write_rows
from .table import LevelTable, read_table

__all__ = ["LevelTable", "read_table", "write_rows"]
