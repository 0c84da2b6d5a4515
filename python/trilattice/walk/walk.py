"""The `Walk` class: arguments and documentation. The work is done in the modules beside it."""

from __future__ import annotations

from typing import Any, SupportsFloat, SupportsIndex

from .._arguments import Seed, shown
from .._arrays import Integers
from .._lattice import Bound
from . import estimation
from .classes import ClassMethods
from .distribution import Distribution
from .estimation import Estimate
from .functional import Functional
from .model import Model, pickling
from .model.arguments import Frame, read_model
from .model.chances import Chance, Chances, Jumps, of_jumps, of_up_and_down
from .model.inputs import Levels, Varying
from .model.shown import shown_chances
from .sampling.paths import sample
from .statistics.methods import StatisticMethods
from .totals import Total
from .totals.terms import PerJump

_THIRD = 1 / 3


class Walk(StatisticMethods, ClassMethods):
    """A random walk of `depth` steps on the integers.

    A step is +1 with the chance `up`, -1 with the chance `down`, and else 0. Each chance is a
    number, a mapping from level, a function of `level` or of `(level, time)`, or with `floor=0` an
    array. For other steps give `jumps` instead: a mapping from jump to chance, or a function of
    `level` or `(level, time)` that returns one. Chances are read once, here, and only where the
    walk can be.

    `start` is a level, or a mapping from level to chance. A jump through `floor` or `ceiling` lands
    on that bound, as in a queue. At an `absorbing` level the walk stays for good. A walk never
    changes, and pickles even if it was made from lambdas.

    >>> queue = Walk(50, up=0.3, down=0.4, floor=0, ceiling=8)
    >>> queue
    Walk(50, up=0.3, down=0.4, floor=0, ceiling=8)
    >>> queue.ends().quantile(0.9)
    5
    >>> gambler = Walk(30, jumps={1: 0.45, -1: 0.55}, start=3, absorbing=0)
    >>> round(gambler.ends().pmf(0), 6)
    0.750062

    Raises ValueError, naming the level and the time, if a chance is missing, negative or NaN, or if
    the chances do not add up.
    """

    def __init__(
        self,
        depth: SupportsIndex,
        up: Chance = _THIRD,
        down: Chance = _THIRD,
        *,
        jumps: Jumps | None = None,
        start: SupportsIndex | Chances = 0,
        floor: Bound = None,
        ceiling: Bound = None,
        absorbing: Levels | None = None,
    ) -> None:
        frame = Frame.checked(depth, start, floor, ceiling, absorbing is not None)
        # Reading `up` and `down` notes here each bound at which a chance is left blank.
        unstated: set[int] = set()
        if jumps is None:
            chances = of_up_and_down(up, down, frame.floor, frame.ceiling, unstated)
        elif up is _THIRD and down is _THIRD:
            chances = of_jumps(jumps)
        else:
            raise TypeError("jumps takes the place of up and down: give one or the others")
        self._model = read_model(frame, chances, absorbing, unstated)
        self._chances_shown = shown_chances(up, down, jumps, absorbing)

    @classmethod
    def _of(cls, model: Model, chances_shown: str) -> Walk:
        walk = cls.__new__(cls)
        walk._model, walk._chances_shown = model, chances_shown
        return walk

    @property
    def depth(self) -> int:
        """The number of steps."""
        return self._model.depth

    @property
    def start(self) -> Any:
        """The level before the first step, or if that is random a dict from level to chance."""
        start = self._model.start
        return start if len(start) > 1 else min(start)

    @property
    def floor(self) -> int | None:
        """The lowest level allowed, if there is one."""
        return self._model.floor

    @property
    def ceiling(self) -> int | None:
        """The highest level allowed, if there is one."""
        return self._model.ceiling

    @property
    def levels(self) -> range:
        """From the lowest level that the walk can visit to the highest.

        >>> Walk(3, up=0.5, down=0, start=10).levels
        range(10, 14)
        """
        return self._model.levels

    def total(
        self,
        values: Varying = 0,
        *,
        per_jump: PerJump | None = None,
        discount: SupportsFloat = 1,
        end: SupportsIndex | None = None,
    ) -> Total:
        """Return the total of a path: `values` at each level, and `per_jump` at each step.

        `values` varies as `up` may, and counts the start. `per_jump(level, jump)` sees the jump as
        drawn, before a bound cuts it; an absorbed walk draws none. The terms of time `t` are
        multiplied by `discount**t`, and `end` conditions on that end.

        >>> queue = Walk(20, jumps={-1: 0.5, 0: 0.2, 2: 0.3}, floor=0, ceiling=4)
        >>> lost = queue.total(per_jump=lambda level, jump: max(level + jump - 4, 0))
        >>> round(lost.mean(), 6), round(lost.tail(5), 6), lost.greatest()[0]
        (3.18911, 0.219282, 36)
        """
        return Total._read(self._model, values, per_jump, discount, end)

    def sum_of(self, values: Varying, end: SupportsIndex | None = None) -> Distribution:
        """Return `total(values, end=end).distribution()`.

        >>> Walk(4).sum_of(lambda level: 20 + 2 * level, end=0)
        <Distribution: 9 values from 92 to 108, mean 100>
        """
        return self.total(values, end=end).distribution()

    def tail(
        self, values: Varying, threshold: SupportsFloat, end: SupportsIndex | None = None
    ) -> float:
        """Return `total(values, end=end).tail(threshold)`.

        >>> Walk(2, up=0.25, down=0.25).tail(lambda level: 1.1**level, 3)
        0.375
        """
        return self.total(values, end=end).tail(threshold)

    def sample(
        self, n: SupportsIndex, seed: Seed = None, end: SupportsIndex | None = None
    ) -> Integers:
        """Return `n` random paths as an int64 array, each a row of `depth + 1` levels.

        With `end` they follow the exact law given that end, however unlikely it is. `seed` is an
        int or a NumPy generator.

        >>> Walk(3, up=0.001).sample(2, seed=1, end=3).tolist()
        [[0, 1, 2, 3], [0, 1, 2, 3]]
        """
        return sample(self._model, n, seed, end)

    def estimate(
        self,
        f: Functional,
        n: SupportsIndex,
        seed: Seed = None,
        tilt: SupportsFloat | None = None,
        *,
        progress: bool | None = None,
    ) -> Estimate:
        """Estimate the expectation of `f(counts, levels, end)` from `n` paths, at any depth.

        The paths are stratified by their area and their end. For a rare event, `tilt` makes a move
        by `m` levels `exp(tilt * m)` times as likely, and weighs each path back.
        `progress` is as in `expect`.

        >>> area = Walk(200, up=0.4).estimate(lambda c, levels, end: c @ levels, 10_000, seed=1)
        >>> abs(area.value - 1340) < 3 * area.error < 6
        True
        """
        return estimation.estimate(self._model, f, n, seed, tilt, progress)

    def __repr__(self) -> str:
        places = {"start": self.start or None, "floor": self.floor, "ceiling": self.ceiling}
        rest = "".join(f", {name}={shown(x)}" for name, x in places.items() if x is not None)
        return f"Walk({self.depth}, {self._chances_shown}{rest})"

    def __getstate__(self) -> tuple[Any, ...]:
        return 2, *pickling.to_version_2(self._model), self._chances_shown

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._model, self._chances_shown = pickling.from_version(*state[:-1]), state[-1]
