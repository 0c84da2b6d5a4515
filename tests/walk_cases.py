"""Small walks for Hypothesis, each with all its paths and their exact probabilities."""

import math
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import trilattice as tl
from hypothesis import strategies as st


@dataclass
class Case:
    depth: int
    up: dict
    down: dict
    start: int = 0
    floor: int | None = None
    ceiling: int | None = None

    @property
    def tree(self):
        return {"start": self.start, "floor": self.floor, "ceiling": self.ceiling}

    @property
    def walk(self):
        return tl.Walk(self.depth, self.up, self.down, **self.tree)

    def chance(self, level, to):
        up = 0 if level == self.ceiling else self.up[level]
        down = 0 if level == self.floor else self.down[level]
        return {1: up, 0: 1 - up - down, -1: down}[to - level]

    @cached_property
    def all_paths(self):
        """The oracle's paths between the bounds, whatever their probability."""
        lowest = self.start - self.depth if self.floor is None else self.floor
        highest = self.start + self.depth if self.ceiling is None else self.ceiling
        return list(
            tl.oracle.paths(self.depth, start=self.start, levels=range(lowest, highest + 1))
        )

    @cached_property
    def paths(self):
        """The probability of each path that has any."""
        found = {p: math.prod(self.chance(*step) for step in pairwise(p)) for p in self.all_paths}
        return {path: Fraction(chance) for path, chance in found.items() if chance}

    @property
    def ends(self):
        return sorted({path[-1] for path in self.paths})

    def law_of(self, statistic, end=None):
        """The distribution of a function of the path, as a sorted dict."""
        law = defaultdict(Fraction)
        for path, chance in self.paths.items():
            if end in (None, path[-1]):
                law[statistic(path)] += chance
        return {value: law[value] / sum(law.values()) for value in sorted(law)}


# The odds of up, stay and down: with zeros, but mostly without.
_odds = st.tuples(*[st.sampled_from([1, 2, 3, 7, 0])] * 3).filter(any)


@st.composite
def walks(draw, max_depth=6):
    depth = draw(st.sampled_from(range(max_depth, -1, -1)))
    start = draw(st.sampled_from([0, 0, 3, -40_000, 10**18]))
    levels = range(start - depth, start + depth + 1)
    pattern = draw(st.lists(_odds, min_size=1, max_size=5))
    odds = {level: pattern[level % len(pattern)] for level in levels}
    up, down = ({x: Fraction(odds[x][i], sum(odds[x])) for x in levels} for i in (0, 2))
    floor, ceiling = (draw(st.none() | st.integers(0, depth + 1)) for _ in range(2))
    floor = None if floor is None else start - floor
    return Case(depth, up, down, start, floor, None if ceiling is None else start + ceiling)
