from collections.abc import Sequence
from typing import Any, final

from numpy.typing import NDArray

__all__ = ["Formatter"]

@final
class Formatter:
    def __new__(cls) -> Formatter: ...
    def lines(self, batch: NDArray[Any], last: Sequence[int] | None) -> bytes: ...
