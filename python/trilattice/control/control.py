"""The `Control` class: arguments and documentation. The work is done in the core."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np

from .._arguments import real, rounding_unit, shown
from .._arrays import Floats, Integers
from .._lattice import Bound
from .._memory import available_memory
from .._native.control import BudgetPolicy
from ..walk import functional
from ..walk.model.arguments import Frame
from ..walk.model.chances import Chances
from ..walk.model.inputs import Levels, Varying
from ..walk.totals.terms import number
from . import rule as rules
from .arguments import Functions
from .policy import Policy
from .problem import Problem

_PICKLE_VERSION = 1
# No total has this many ticks, the steps of the grid of the costs.
_FAR = 2**53
# Asking the system for its free memory takes longer than a pass that fits in this.
_FEW_BYTES = 2**20


class Control:
    """A walk of `depth` steps that is steered, at a cost to be minimised.

    At each time one of `actions` is chosen: a sequence of hashables, or a function of the level
    that returns one. `cost(level, action)` is paid, `shift(level, action)` moves the level at once,
    a jump is drawn from `jumps` (a mapping from jump to chance, or a function of `(level, action)`
    that returns one), and `per_jump(level, action, jump)` is paid. All see the level before the
    shift, and each may require `time` last. `final(level)` is paid at time `depth`, and is all that
    a walk pays once it is on an `absorbing` level. The costs of time t count `discount**t` times.

    Each function is called here, once for each argument that some actions lead to. Of equally good
    actions a policy takes the first.

    >>> def jumps(level, speed):
    ...     return {1: 0.3, 0: 0.7 - speed, -1: speed}
    >>> price = {0.2: 0, 0.35: 1, 0.5: 3}
    >>> queue = Control(12, list(price), jumps, cost=lambda x, a: x + price[a], floor=0, ceiling=5)
    >>> queue.minimize_mean()
    <Policy: mean 13.5608; sees level and time>

    Raises ValueError, naming the level, the action and the time, for a level with no action, a cost
    that is not finite, chances that do not add up to 1, or a shift past a bound.
    """

    def __init__(
        self,
        depth: SupportsIndex,
        actions: Iterable[Hashable] | Callable[..., Iterable[Hashable]],
        jumps: Chances | Callable[..., Chances],
        *,
        cost: Callable[..., SupportsFloat] | None = None,
        per_jump: Callable[..., SupportsFloat] | None = None,
        final: Varying | None = None,
        shift: Callable[..., SupportsIndex] | None = None,
        discount: SupportsFloat = 1,
        start: SupportsIndex | Chances = 0,
        floor: Bound = None,
        ceiling: Bound = None,
        absorbing: Levels | None = None,
    ) -> None:
        frame = Frame.checked(depth, start, floor, ceiling, absorbs=absorbing is not None)
        if (factor := real("discount", discount)) < 0:
            raise ValueError(f"discount must not be negative, but is {factor}")
        functions = Functions.checked(
            frame, actions, jumps, cost, per_jump, shift, final, absorbing
        )
        self._problem = Problem.read(frame, discount, functions)

    @property
    def depth(self) -> int:
        """The number of steps."""
        return self._problem.frame.depth

    @property
    def levels(self) -> range:
        """From the lowest level that some actions lead to, to the highest."""
        return self._problem.levels

    def minimize_mean(self) -> Policy:
        """Return a policy with the least mean total."""
        return Policy(self._problem, "mean", *self._problem.native.minimize_mean())

    def minimize_certainty_equivalent(self, aversion: SupportsFloat) -> Policy:
        """Return a policy with the least `log(E exp(aversion * total)) / aversion`.

        That is the mean at 0, and nears the worst case as `aversion` grows. Below 0 it seeks risk.
        """
        aversion = real("aversion", aversion)
        found = self._problem.native.minimize_certainty_equivalent(aversion)
        return Policy(self._problem, f"certainty equivalent at {aversion:g}", *found)

    def minimize_worst_case(self) -> Policy:
        """Return a policy whose greatest possible total, however unlikely, is least."""
        return Policy(self._problem, "worst case", *self._problem.native.minimize_worst_case())

    def minimize_tail(self, threshold: SupportsFloat) -> Policy:
        """Return a policy with the least P(total > threshold). It sees the cost `spent` so far.

        Raises ValueError unless the discounted costs lie on a grid.
        """
        limit, grid = number("threshold", threshold), self._problem.grid("minimize_tail")
        ticks = max(-_FAR, min(grid.most_ticks(limit, 0, rounding_unit(threshold)), _FAR))
        found = _within_memory(self._problem.native.minimize_tail, ticks, float(grid.step))
        return Policy(self._problem, f"P(total > {shown(limit)})", *found)

    def minimize_cvar(self, q: SupportsFloat) -> Policy:
        """Return a policy with the least mean of the top `1 - q` of the total.

        It sees the cost `spent` so far, except at `q=1`, which is the worst case. Raises ValueError
        unless the discounted costs lie on a grid.
        """
        if not 0 <= (share := real("q", q)) <= 1:
            raise ValueError(f"q must be between 0 and 1, not {share}")
        if share == 1:
            return self.minimize_worst_case()
        tick = float(self._problem.grid("minimize_cvar").step)
        found = _within_memory(self._problem.native.minimize_cvar, share, tick)
        return Policy(self._problem, f"CVaR at {share}", *found)

    def minimize_expectation(self, f: functional.Functional) -> Policy:
        """Return a policy with the least mean of the total plus `f(counts, levels, end)`.

        `f` is as in `Walk.expect`, with a column for each of `self.levels`, and is not discounted.
        The policy sees the `visits` so far. Raises ValueError if the classes are too many.
        """
        functional.check_functional(f)
        levels, origin = self.levels, self._problem.frame.origin

        def pay(counts: Integers, end: int) -> Floats:
            paid = functional.evaluate(f, counts, levels, origin + end)
            return np.require(paid, float, ["C", "A", "E"])

        found = self._problem.native.minimize_expectation(pay, available_memory())
        return Policy(self._problem, "mean with f", *found)

    def evaluate(self, rule: Callable[..., Hashable]) -> Policy:
        """Return the policy that follows `rule(level)` or `rule(level, time)`, with its mean.

        The rule is asked wherever some actions lead. It may fail where it does not itself lead.
        """
        return Policy(self._problem, "mean", *rules.evaluate(self._problem, rule))

    def __repr__(self) -> str:
        levels, count = self.levels, len(self._problem.actions)
        actions = f"{count:,} action{'s' * (count != 1)}"
        return f"<Control: {self.depth:,} steps, levels {levels[0]} to {levels[-1]}, {actions}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return _PICKLE_VERSION, self._problem.to_state()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] != _PICKLE_VERSION:
            raise ValueError("this Control was pickled by a later version of trilattice")
        self._problem = Problem.from_state(state[1])


def _within_memory(
    solve: Callable[[Any, float, int], tuple[float, BudgetPolicy]], goal: float, tick: float
) -> tuple[float, BudgetPolicy]:
    with suppress(ValueError):
        return solve(goal, tick, _FEW_BYTES)
    return solve(goal, tick, available_memory())
