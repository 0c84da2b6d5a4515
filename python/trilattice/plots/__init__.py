"""Pictures, with the `plot` extra. Each function takes and returns matplotlib axes."""

from .bars import distribution

__all__ = ["distribution"]
