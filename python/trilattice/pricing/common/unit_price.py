"""What the methods of pricing return, before a contract turns it into money."""

from __future__ import annotations

from typing import NamedTuple


class UnitPrice(NamedTuple):
    """A method's result, in units of the spot, before rounding is allowed for."""

    value: float
    error: float = 0.0
    depth: int = 0

    @classmethod
    def between(cls, lower: float, upper: float, depth: int = 0) -> UnitPrice:
        """Return the middle of an interval."""
        return cls((lower + upper) / 2, abs(upper - lower) / 2, depth)
