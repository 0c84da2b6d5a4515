"""A problem that has been read, as `Control` and its policies share it."""

from __future__ import annotations

import sys
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsFloat

from .._arguments import rounding_unit
from .._native import control as native
from ..walk.model.arguments import Frame
from ..walk.totals.grid import Grid
from . import checks
from .arguments import Functions


@dataclass(frozen=True, eq=False)
class Problem:
    """The core's problem, whose levels count from `frame.origin` and whose actions are numbers."""

    native: native.Problem
    frame: Frame
    discount: float
    #: By number.
    actions: tuple[Hashable, ...]
    #: The share of itself by which its type may have rounded a discounted cost.
    unit: float = sys.float_info.epsilon

    @classmethod
    def read(cls, frame: Frame, discount: SupportsFloat, functions: Functions) -> Problem:
        """Call the functions wherever some actions lead."""
        with checks.rounding_units() as units:
            problem = native.Problem.read(frame.native, float(discount), functions)
        unit = max([rounding_unit(discount), *units])
        return cls(problem, frame, float(discount), tuple(functions.numbers), unit)

    @classmethod
    def from_state(cls, state: tuple[Any, ...]) -> Problem:
        """Undo `to_state`."""
        place, discount, actions, tables, *unit = state
        frame = Frame(*place)
        return cls(native.Problem(frame.native, discount, tables), frame, discount, actions, *unit)

    def to_state(self) -> tuple[Any, ...]:
        """Return it all as numbers, lists and tuples, but for the actions themselves."""
        # Stored pickles hold this layout: another needs a new version, and both must open.
        return tuple(self.frame), self.discount, self.actions, self.native.tables(), self.unit

    @cached_property
    def levels(self) -> range:
        """From the lowest level that some actions lead to, to the highest."""
        lowest, after = self.native.levels
        return range(self.frame.origin + lowest, self.frame.origin + after)

    @property
    def levels_of_choice(self) -> range:
        """Like `levels`, for those at which an action is ever chosen, if there are any."""
        lowest, after = self.native.levels_of_choice or self.native.levels
        return range(self.frame.origin + lowest, self.frame.origin + after)

    def grid(self, method: str) -> Grid:
        """Return the grid of the discounted costs, through 0, for a `method` that needs one."""
        costs = self.native.discounted_costs()
        grid = None if costs is None else Grid.near(costs, self.unit)
        if grid is None or not grid.is_small(2 * self.frame.depth + 1):
            hint = "" if self.discount == 1 else ", even after the discount"
            raise ValueError(
                f"{method} needs costs on a grid, such as integers or decimals like 1.25{hint}:"
                " round them, or use minimize_certainty_equivalent, which takes any"
            )
        return grid
