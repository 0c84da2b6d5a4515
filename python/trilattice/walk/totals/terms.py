"""The terms that a path adds up."""

from __future__ import annotations

import math
import numbers
import sys
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from ..._arguments import real, rounding_unit, shown
from ..._arrays import Floats
from ..._native.totals import Terms as NativeTerms
from ..model import Model
from ..model.inputs import Varying, place, reader, takes_time
from .grid import Grid

Number: TypeAlias = int | Fraction | float
PerJump: TypeAlias = Callable[[int, int], Any] | Callable[[int, int, int], Any]

#: A sum of larger terms, or the difference of two such sums, could overflow.
LARGEST = 1e300
# Exact values are brought to one denominator, which may be this long.
_MOST_BITS = 2**13


def number(name: str, value: Any) -> Number:
    """Return `value` as an int or a Fraction if its type is exact, else as a finite float."""
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value)
    if isinstance(value, numbers.Rational):
        return Fraction(value)
    approximate = real(name, value)
    # A decimal such as 1e-999999999 would take for ever to write out.
    if isinstance(value, Decimal) and (approximate or not value):
        return Fraction(value)
    return approximate


@dataclass(frozen=True, eq=False)
class Terms:
    """The distinct amounts of a total, and where each is paid."""

    native: NativeTerms
    amounts: list[Number]
    has_jumps: bool
    by_time: bool = True
    #: The share of itself by which the type of an amount may have rounded it.
    unit: float = sys.float_info.epsilon
    #: The refusal of an amount whose sums no float can hold, if there is one.
    too_large: str | None = None

    @classmethod
    def read(
        cls,
        model: Model,
        values: Varying,
        per_jump: PerJump | None,
        end: int | None,
        within: range | None = None,
    ) -> Terms:
        """Read the arguments where the paths to a possible `end` go, and only `within` a range."""
        book, source, origin = _Amounts(), reader("values", values, model.floor), model.origin

        def of_visit(level: int, time: int) -> int:
            level += origin
            if within is not None and level not in within:
                return 0
            return book.index(source.at(level, time), lambda: source.place(level, time))

        if not source.by_level:
            book.index(source.at(origin, 0), lambda: "values")
        visits = (of_visit, source.by_time) if source.by_level else None
        steps = None if per_jump is None else _jump_reader(model, per_jump, book)
        places = NativeTerms(model.native, model.relative(end), visits, steps)
        return cls(
            places, book.amounts, per_jump is not None, source.by_time, book.unit, book.too_large
        )

    @classmethod
    def of_native(cls, terms: NativeTerms) -> Terms:
        """Return terms that the core has made."""
        return cls(terms, list(terms.amounts), terms.has_jumps)

    @property
    def depend_on_level_alone(self) -> bool:
        """Whether paths with one profile have one total."""
        return not (self.has_jumps or self.by_time)

    @cached_property
    def kind(self) -> type[Number]:
        """The type of their sums."""
        kinds = set(map(type, self.amounts))
        return float if float in kinds else Fraction if Fraction in kinds else int

    @cached_property
    def floats(self) -> Floats:
        """The amounts as floats. Raises ValueError unless a float can hold any sum."""
        if self.too_large:
            raise ValueError(self.too_large)
        return np.array(self.amounts, float)

    @cached_property
    def grid(self) -> Grid | None:
        """The grid of the amounts. Exact ones have one, unless its denominator is absurd."""
        if self.kind is float:
            return Grid.near(self.floats, self.unit)
        ratios, common = [amount.as_integer_ratio() for amount in self.amounts], 1
        for _, denominator in ratios:
            common = math.lcm(common, denominator)
            if common.bit_length() > _MOST_BITS:
                return None
        return Grid.exact([top * (common // bottom) for top, bottom in ratios], common)

    def count(self, depth: int) -> int:
        """Return the number of terms in the total of a path."""
        return depth + 1 + depth * self.has_jumps

    def small_grid(self, depth: int) -> Grid | None:
        """Return the grid, if the core can add up its ticks exactly."""
        return self.grid if self.grid and self.grid.is_small(self.count(depth)) else None


class _Amounts:
    """Checks amounts, and numbers the distinct ones."""

    def __init__(self) -> None:
        self.amounts: list[Number] = []
        self.unit = sys.float_info.epsilon
        self.too_large: str | None = None
        self._indices: dict[tuple[type, Number], int] = {}

    def index(self, amount: Any, where: Callable[[], str]) -> int:
        if type(amount) in (np.float64, np.int64):
            amount = amount.item()
        if type(amount) not in (int, float) or not -LARGEST <= amount <= LARGEST:
            self.unit = max(self.unit, rounding_unit(amount))
            amount = number(where(), amount)
            if not (self.too_large or -LARGEST <= amount <= LARGEST):
                self.too_large = f"{where()} is too large to add up: {shown(amount)}"
        index = self._indices.setdefault((type(amount), amount), len(self.amounts))
        if index == len(self.amounts):
            self.amounts.append(amount)
        return index


def _jump_reader(
    model: Model, per_jump: Any, book: _Amounts
) -> tuple[Callable[[int, int | None, int], int], bool]:
    if not callable(per_jump):
        raise TypeError(f"per_jump must be a function of (level, jump), not {shown(per_jump)}")
    by_time = takes_time(per_jump, 2)

    def of_step(level: int, jump: int | None, time: int) -> int:
        level += model.origin

        def where() -> str:
            return f"per_jump for jump {jump} at {place(level, time if by_time else None)}"

        if jump is None:
            return book.index(0, where)
        if level in model.unstated:
            raise ValueError(
                f"per_jump needs the chance of a step through the bound at level {level}, which"
                " this walk was never given: make it again with both up and down there"
            )
        try:
            amount = per_jump(level, jump, time) if by_time else per_jump(level, jump)
        except Exception as error:
            error.add_note(f"raised by {where()}")
            raise
        return book.index(amount, where)

    return of_step, by_time
