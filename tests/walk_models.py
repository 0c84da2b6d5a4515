"""Seeded random walks of every kind, each with all its paths and their exact probabilities.

Nothing here uses the library but `Case.walk`.
"""

import random
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import pytest
import trilattice as tl


@dataclass(frozen=True)
class Path:
    levels: tuple
    #: As drawn, and None once the walk is absorbed.
    jumps: tuple
    chance: Fraction


@dataclass
class Case:
    depth: int
    #: Mappings from jump to chance, which take turns by level and by time.
    rows: list
    by_level: bool
    by_time: bool
    start: dict
    floor: int | None
    ceiling: int | None
    absorbing: frozenset

    @classmethod
    def seeded(cls, seed, most_depth=5):
        pick = random.Random(seed)

        def chances(keys, most):
            odds = {key: pick.randint(1, 4) for key in pick.sample(keys, pick.randint(1, most))}
            return {key: Fraction(odd, sum(odds.values())) for key, odd in odds.items()}

        jumps = pick.choice([range(-1, 2), range(-3, 4), range(-2, 3)])
        origin = pick.choice([0, 0, 3, -40_000])
        start = chances(range(origin, origin + 3), pick.choice([1, 1, 3]))
        return cls(
            depth=pick.choice([*range(most_depth + 1), most_depth, most_depth - 1]),
            rows=[chances(jumps, 3) for _ in range(3)],
            by_level=pick.random() < 0.6,
            by_time=pick.random() < 0.4,
            start=start,
            floor=pick.choice([None, min(start), min(start) - 2]),
            ceiling=pick.choice([None, max(start), max(start) + 3]),
            absorbing=frozenset(pick.sample(range(origin - 3, origin + 6), pick.choice([0, 0, 2]))),
        )

    def jumps(self, level, time):
        return self.rows[(level * self.by_level + time * self.by_time) % len(self.rows)]

    @cached_property
    def walk(self):
        jumps = self.jumps(0, 0)
        if self.by_time or self.by_level:
            jumps = self.jumps if self.by_time else lambda level: self.jumps(level, 0)
        start = self.start if len(self.start) > 1 else min(self.start)
        bounds = {"floor": self.floor, "ceiling": self.ceiling}
        return tl.Walk(
            self.depth, jumps=jumps, start=start, absorbing=self.absorbing or None, **bounds
        )

    def landing(self, level):
        level = level if self.floor is None else max(level, self.floor)
        return level if self.ceiling is None else min(level, self.ceiling)

    @cached_property
    def paths(self):
        """Every sequence of draws. Two may visit the same levels."""
        paths = [Path((level,), (), chance) for level, chance in self.start.items()]
        for time in range(self.depth):
            paths = [
                Path(
                    (*path.levels, self.landing(at + (jump or 0))),
                    (*path.jumps, jump),
                    path.chance * p,
                )
                for path in paths
                for at in path.levels[-1:]
                for jump, p in ({None: 1} if at in self.absorbing else self.jumps(at, time)).items()
            ]
        return paths

    @property
    def ends(self):
        """No end, and the lowest, a middle and the highest possible one."""
        ends = sorted({path.levels[-1] for path in self.paths})
        return [None, *sorted({ends[0], ends[len(ends) // 2], ends[-1]})]

    def law_of(self, statistic, end=None):
        """The distribution of a function of a `Path`, as a sorted dict."""
        law = defaultdict(Fraction)
        for path in self.paths:
            if end in (None, path.levels[-1]):
                law[statistic(path)] += path.chance
        return {value: law[value] / sum(law.values()) for value in sorted(law)}


def seeded_cases(count, most_depth=5):
    """Runs a test of `case` on so many walks."""
    cases = [Case.seeded(seed, most_depth) for seed in range(count)]
    return pytest.mark.parametrize("case", cases, ids=range(count))


def assert_same(distribution, law):
    assert distribution.values.tolist() == pytest.approx(list(law), rel=1e-12, abs=1e-12)
    assert distribution.probabilities.tolist() == pytest.approx(
        list(law.values()), rel=1e-11, abs=0
    )
    assert distribution.quantile([0, 1]).tolist() == pytest.approx([min(law), max(law)], abs=1e-12)
