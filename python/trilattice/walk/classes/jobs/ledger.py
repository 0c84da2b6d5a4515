"""How far an expectation has come."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from .job import PartialSums


class Ledger(NamedTuple):
    """The finished ranks and their exact sums. It is immutable, so Ctrl-C cannot tear it."""

    #: Ascending, with a gap between any two.
    done: tuple[range, ...] = ()
    total: Fraction = Fraction()
    probability: Fraction = Fraction()

    def plus(self, sums: PartialSums) -> Ledger:
        """Return the ledger with a task's ranks, which must be new to it."""
        done: list[range] = []
        for ranks in sorted(filter(None, (*self.done, sums.ranks)), key=lambda ranks: ranks.start):
            follows = bool(done) and done[-1].stop == ranks.start
            done.append(range(done.pop().start, ranks.stop) if follows else ranks)
        return Ledger(tuple(done), self.total + sums.total, self.probability + sums.probability)

    def gaps(self, size: int) -> list[range]:
        """Return the ranks under `size` that are still to do."""
        edges = [0, *(edge for ranks in self.done for edge in (ranks.start, ranks.stop)), size]
        return list(filter(None, map(range, edges[::2], edges[1::2])))
