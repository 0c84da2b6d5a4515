"""The `Policy` class."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsFloat, SupportsIndex

from .._arguments import Seed, integer, shown
from .._arrays import Integers
from .._memory import require_memory
from .._native import control as native
from ..walk.totals import Total
from ..walk.walk import Walk
from . import kinds
from .chain import ControlledChain
from .problem import Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PICKLE_VERSION = 1
_BYTES_PER_ENTRY = 50


class Policy:
    """A way to choose actions, as `Control` returns it. It never changes, and pickles.

    `walk`, `table`, `plot` and `improved` are for a policy that sees only the level and the time,
    and raise ValueError for any other.

    >>> from trilattice import Control
    >>> steer = Control(3, [0, -1, 1], {-1: 0.5, 1: 0.5}, shift=lambda x, a: a, final=abs)
    >>> policy = steer.minimize_mean()
    >>> policy.value, policy.action(2, 2), policy.total().distribution().to_dict()
    (1.0, -1, {0.0: 0.25, 1.0: 0.5, 2.0: 0.25})
    """

    def __init__(
        self, problem: Problem, objective: str, value: float, choices: kinds.Choices
    ) -> None:
        self._problem, self._objective = problem, objective
        self._value, self._choices = value, choices

    @property
    def value(self) -> float:
        """The objective that it reaches. For a rule that was evaluated, the mean total."""
        return self._value

    def action(
        self,
        level: SupportsIndex,
        time: SupportsIndex,
        *,
        spent: SupportsFloat | None = None,
        visits: Mapping[int, int] | None = None,
    ) -> Any:
        """Return what it does there, or None on an absorbing level.

        `spent` is the discounted cost of all earlier steps. `visits` maps each level to its visits
        so far, the start and this one included. A policy ignores what it does not see.

        Raises ValueError where no actions lead.
        """
        problem, level, time = self._problem, integer("level", level), integer("time", time)
        where = f"no action at level {shown(level)} and time {shown(time)}"
        depth = problem.frame.depth
        if not 0 <= time < depth:
            raise ValueError(f"{where}: time must be at least 0 and under the depth, {depth:,}")
        relative = level - problem.frame.origin
        if level not in problem.levels or not problem.native.is_reachable(relative, time):
            raise ValueError(f"{where}: the walk cannot reach that state, whatever is chosen")
        number = kinds.action_number(problem, self._choices, level, time, spent, visits)
        return None if number < 0 else problem.actions[number]

    def total(self) -> Total:
        """Return its cost, with the methods of `Walk.total`, and without any `f`."""
        return self._chain.total()

    def sample(self, n: SupportsIndex, seed: Seed = None) -> Integers:
        """Return `n` random paths as an int64 array, each a row of `depth + 1` levels."""
        return self._chain.sample(n, seed)

    def walk(self) -> Walk:
        """Return the walk that it makes, whose jump is the shift plus the drawn jump."""
        self._table("walk")
        return Walk._of(self._chain.model, "jumps=<by a policy>")

    def table(self) -> list[dict[int, Any]]:
        """Return its actions as `[time][level]`, with None where there is no choice to make."""
        table, levels, depth = self._table("table"), self._problem.levels, self._problem.frame.depth
        require_memory(_BYTES_PER_ENTRY * depth * len(levels), "the table of this policy")
        relative = [level - self._problem.frame.origin for level in levels]
        actions: tuple[Hashable, ...] = (*self._problem.actions, None)
        keys, rows = list(levels), (table.actions(relative, time) for time in range(depth))
        return [dict(zip(keys, map(actions.__getitem__, row), strict=True)) for row in rows]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the action at each time and level, with a legend. Needs the `plot` extra."""
        from ..plots.policy import draw_policy

        table, problem = self._table("plot"), self._problem

        def numbers(levels: list[int], time: int) -> list[int]:
            return table.actions([level - problem.frame.origin for level in levels], time)

        levels = problem.levels_of_choice
        return draw_policy(numbers, problem.actions, problem.frame.depth, levels, ax)

    def improved(self) -> Policy:
        """Return the policy that is greedy for this one's mean cost to go, with its own mean.

        This is a step of policy iteration, or an exact rollout. The mean never gets worse.
        """
        try:
            return Policy(self._problem, "mean", *self._table("improved").improved())
        except native.NoActionError as gap:
            level, time = gap.args
        raise ValueError(
            "improved needs the rule's cost from wherever some actions lead, but it has no valid"
            f" action at level {self._problem.frame.origin + level} and time {time}"
        )

    def __repr__(self) -> str:
        sees = kinds.SEES[type(self._choices)]
        seen = f"level, time and {sees}" if sees else "level and time"
        return f"<Policy: {self._objective} {self._value:.6g}; sees {seen}>"

    def __getstate__(self) -> tuple[Any, ...]:
        choices = kinds.to_state(self._choices)
        return _PICKLE_VERSION, self._problem.to_state(), self._objective, self._value, choices

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] != _PICKLE_VERSION:
            raise ValueError("this Policy was pickled by a later version of trilattice")
        _, problem, self._objective, self._value, choices = state
        self._problem = Problem.from_state(problem)
        self._choices = kinds.from_state(self._problem, *choices)

    @cached_property
    def _chain(self) -> ControlledChain:
        return ControlledChain.of(self._problem, self._choices)

    def _table(self, method: str) -> native.Table:
        if isinstance(self._choices, native.Table):
            return self._choices
        raise ValueError(
            f"{method} needs a policy that sees only level and time, but this one also sees"
            f" {kinds.SEES[type(self._choices)]}: use its action, total or sample"
        )
