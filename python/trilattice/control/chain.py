"""The Markov chain that a policy makes: its paths, and their total."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from .._arguments import Seed
from .._arrays import Integers
from .._memory import available_memory
from .._native import control as native
from .._native import totals
from ..walk.model import Model
from ..walk.sampling.paths import sample
from ..walk.totals import Terms, Total
from .kinds import Choices
from .problem import Problem


class ControlledChain(NamedTuple):
    """The walk of a policy. If the policy remembers something, its "levels" number the states."""

    model: Model
    terms: Terms
    discount: float
    #: For each time the level of each state, if there are states.
    levels: list[Integers] | None

    @classmethod
    def of(cls, problem: Problem, choices: Choices) -> ControlledChain:
        """Return the chain of `problem` under `choices`."""
        frame = problem.frame
        if isinstance(choices, native.Table):
            walk, terms = choices.walk()
            model = Model(walk, frame.origin, frame.floor, frame.ceiling)
            return cls(model, _terms(terms, problem), problem.discount, None)
        walk, terms, levels = choices.chain(available_memory())
        model = Model(walk, 0, 0, walk.levels[1] - 1)
        return cls(model, _terms(terms, problem), 1.0, [_from(frame.origin, x) for x in levels])

    def total(self) -> Total:
        """Return the cost of a path."""
        if self.levels is None:
            return Total(self.model, self.terms, self.discount, None)
        return _TotalOverStates(self.model, self.terms, self.levels)

    def sample(self, n: SupportsIndex, seed: Seed) -> Integers:
        """Return `n` paths, one in each row."""
        paths = sample(self.model, n, seed, None)
        for column, levels in zip(paths.T, self.levels or (), strict=False):
            column[:] = levels[column]
        return paths


def _terms(terms: totals.Terms, problem: Problem) -> Terms:
    return replace(Terms.of_native(terms), unit=problem.unit)


def _from(origin: int, levels: NDArray[np.int32]) -> Integers:
    return levels.astype(np.int64) + origin


class _TotalOverStates(Total):
    """A total whose extreme paths are turned from states into levels."""

    def __init__(self, model: Model, terms: Terms, levels: list[Integers]) -> None:
        super().__init__(model, terms, 1.0, None)
        self._levels = levels

    def _extreme(self, greatest: bool) -> tuple[float, tuple[int, ...]]:
        total, states = super()._extreme(greatest)
        return total, tuple(int(x[state]) for x, state in zip(self._levels, states, strict=True))
