"""What keeps the trees of a bumped price aligned with those of the price itself."""

from __future__ import annotations

from collections import Counter
from typing import Any, TypeVar, cast

T = TypeVar("T")


class Choices:
    """The discrete choices behind one price, which later prices repeat.

    A price is smooth in the market only while its trees keep their depths. `greeks` gives this
    object as the `tolerance` of each price, so it reaches any product through its `Contract`.
    """

    def __init__(self, tolerance: Any) -> None:
        self.tolerance = tolerance
        #: Whether the first price is done.
        self.repeats = False
        self._made: dict[tuple[str, int], object] = {}
        self._asked: Counter[str] = Counter()

    def repeat_choice(self, name: str, value: T) -> T:
        """Return what the first price chose at this point, which is `value` if this is it."""
        self._asked[name] += 1
        return cast(T, self._made.setdefault((name, self._asked[name]), value))

    def rewind(self) -> None:
        """Get ready for another price."""
        self.repeats = True
        self._asked.clear()
