"""Files in and out: rows to CSV, NumPy and Parquet files."""

from .output import write_rows

__all__ = ["write_rows"]
