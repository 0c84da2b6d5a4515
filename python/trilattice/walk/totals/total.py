"""The `Total` class: arguments and documentation."""

from __future__ import annotations

import math
from typing import SupportsFloat, SupportsIndex

import numpy as np

from ..._arguments import real
from ..distribution import Distribution
from ..model import Model
from ..model.inputs import Varying
from .bracket import bracket
from .sums import Sums
from .terms import LARGEST, PerJump, Terms


class Total:
    """What a path of a walk adds up: a random number, with a method for each question about it.

    `Walk.total` makes one. If it was given an `end`, every answer is conditional on that.

    >>> from trilattice import Walk
    >>> cost = Walk(100, 0.3, 0.4, floor=0, ceiling=10).total(math.sqrt)
    >>> round(cost.mean(), 6), round(cost.std(), 6)
    (111.437105, 43.640756)
    """

    def __init__(self, model: Model, terms: Terms, discount: float, end: int | None) -> None:
        largest = float(np.abs(terms.floats).max())
        if discount > 1 and model.depth * math.log(discount) > math.log(LARGEST / max(largest, 1)):
            raise ValueError(f"discount {discount} makes the terms too large to add up")
        self._sums = Sums(model, terms, discount, end, model.levels)

    @classmethod
    def _read(
        cls,
        model: Model,
        values: Varying,
        per_jump: PerJump | None,
        discount: SupportsFloat,
        end: SupportsIndex | None,
    ) -> Total:
        factor = real("discount", discount)
        if factor < 0:
            raise ValueError(f"discount must not be negative, but is {factor}")
        last = None if end is None else model.checked_end(end)
        return cls(model, Terms.read(model, values, per_jump, last), factor, last)

    def mean(self) -> float:
        """Return the mean, for any real terms and at any depth."""
        self._end_probability()
        return self._sums.of_floats.mean()

    def std(self) -> float:
        """Return the standard deviation, for any real terms and at any depth."""
        self._end_probability()
        terms = self._sums.terms
        if terms.kind is float:
            return self._sums.of_floats.std()
        # Exact terms may differ in digits that a float of their size has lost.
        offset = terms.amounts[int(np.abs(terms.floats).argmin())]
        return self._sums.of([amount - offset for amount in terms.amounts]).std()

    def certainty_equivalent(self, aversion: SupportsFloat) -> float:
        """Return `log(E exp(aversion * total)) / aversion`, without overflow.

        It rises with `aversion` from the least total, through the mean at 0, to the greatest.
        """
        return self._sums.of_floats.certainty_equivalent(real("aversion", aversion))

    def greatest(self) -> tuple[float, tuple[int, ...]]:
        """Return the greatest possible total, however unlikely, and a path that has it.

        >>> from trilattice import Walk
        >>> Walk(4).total(lambda level: level, end=0).greatest()
        (4, (0, 1, 2, 1, 0))
        """
        return self._extreme(greatest=True)

    def least(self) -> tuple[float, tuple[int, ...]]:
        """Return the least possible total, however unlikely, and a path that has it."""
        return self._extreme(greatest=False)

    def tail(self, threshold: SupportsFloat) -> float:
        """Return P(total > threshold), with all its digits however small it is.

        A total that equals the threshold but for rounding is not above it. This goes deeper than
        `distribution`, and raises ValueError where that is not enough.
        """
        given = self._end_probability()
        return min(1.0, self._sums.tail(threshold) / given)

    def distribution(self) -> Distribution:
        """Return the exact distribution. Totals that differ by rounding alone are one value.

        Terms on a grid (integers, or decimals such as 1.25) take polynomial time. Others, and all
        with a discount, go by classes, and raise ValueError if there are too many to list.
        """
        self._end_probability()
        return self._sums.distribution()

    def bracket(self, width: SupportsFloat) -> tuple[Distribution, Distribution]:
        """Return the distributions of a number never above the total, and of one never below it.

        The two are at most `width` apart on every path. So each quantile and CVaR of the total lies
        between theirs. This takes polynomial time for any real terms.

        >>> from trilattice import Walk
        >>> cost = Walk(100, 0.3, 0.4, floor=0, ceiling=10).total(math.sqrt)
        >>> [round(bound.cvar(0.99)) for bound in cost.bracket(0.2)]
        [249, 249]
        """
        self._end_probability()
        return bracket(self._sums, width)

    def __repr__(self) -> str:
        sums = self._sums
        discount = "" if sums.discount == 1 else f", discounted by {sums.discount:g}"
        end = "" if sums.end is None else f", given the end {sums.end}"
        return f"<Total: over {sums.model.depth:,} steps{discount}{end}>"

    def _end_probability(self) -> float:
        """Return the chance of the end. Raises ValueError if it is too small to divide by."""
        model, end = self._sums.model, self._sums.end
        return 1.0 if end is None else model.end_probability(end)

    def _extreme(self, greatest: bool) -> tuple[float, tuple[int, ...]]:
        sums, origin = self._sums, self._sums.model.origin
        total, path = sums.of_ticks.extreme(greatest)
        return sums.values(np.array([total])).item(), tuple(origin + level for level in path)
