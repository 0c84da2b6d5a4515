"""What an `Estimate` and a `Price` share."""

from __future__ import annotations

from dataclasses import astuple, dataclass
from typing import Any, Self


@dataclass(frozen=True)
class Approximate:
    """A `value` with its `error`. `float`, `round` and a format such as `.2f` take the value."""

    value: float
    error: float

    def __float__(self) -> float:
        return self.value

    def __round__(self, ndigits: int | None = None) -> float:
        return round(self.value, ndigits)

    def __format__(self, spec: str) -> str:
        return format(self.value, spec) if spec else str(self)

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        # Stored pickles call the class, so a new field must come last and have a default.
        return type(self), astuple(self)
