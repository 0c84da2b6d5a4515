"""Where the dates of a contract, and the changes of its market, fall on a tree."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

from ..._native import pricing as native
from . import limit
from .contract import Contract
from .market import SAME_DATE, Period, split

#: A market whose last field is the length of its period, and the steps in that period.
TreePeriod: TypeAlias = tuple[tuple[float, float, float, float], int]

# A short gap between dates deepens the first tree up to this.
_DEEPEST_FIRST = 4096


class Schedule(NamedTuple):
    """The first of the trees that approach a limit. The others multiply each period's steps."""

    periods: list[TreePeriod]
    #: The steps taken by each of the dates that were asked for.
    dates: list[int]
    depth: int
    #: How the error falls if the payoff is smooth between the dates.
    convergence: limit.Convergence
    #: For `limit.extrapolate`.
    shared_error: float

    @classmethod
    def through(
        cls, contract: Contract, times: Sequence[float], depth: int, between: int = 4
    ) -> Schedule:
        """Put `times` on a tree of about `depth` steps or more, with some steps `between` two."""
        if not times and not contract.curves:
            return cls([(contract.market, depth)], [], depth, limit.SECOND_ORDER, 0.0)
        parts = list(split(contract.periods, times))
        ends = [0.0, *(period.end for _, period in parts)]
        indices = [bisect_left(ends, time - 2 * SAME_DATE * contract.maturity) for time in times]
        variances = [period.vol**2 * (period.end - start) for start, period in parts]
        so_far = [0.0, *accumulate(variances)]
        marks = sorted({0, *indices, len(parts)})
        shortest = min(so_far[b] - so_far[a] for a, b in pairwise(marks)) / so_far[-1]
        deepest = max(_DEEPEST_FIRST, between * len(marks))
        depth = max(depth, math.ceil(min(between / max(shortest, 1e-9), deepest) - 1e-6))
        # Steps follow the variance, but a calm period needs some too.
        shares = (
            max(variance / so_far[-1], (period.end - start) / contract.maturity / 2)
            for variance, (start, period) in zip(variances, parts, strict=True)
        )
        steps = [max(1, math.ceil(share * depth - 1e-6)) for share in shares]
        if len(kept := contract.repeat_choice("steps", steps)) == len(steps):
            steps = kept

        each = [variance / count for variance, count in zip(variances, steps, strict=True)]
        # Steps of two variances on one set of levels cannot both match the fourth moment.
        convergence = (
            limit.SECOND_ORDER if min(each) > max(each) * (1 - 1e-9) else limit.FIRST_ORDER
        )
        shared_error = 0.0
        if shortest * depth < 1:
            # Dates so close spread the price by less than a level, and leave a kink.
            convergence, shared_error = limit.OSCILLATING, 10 * contract.scale * contract.deviation
        taken = [0, *accumulate(steps)]
        dates = [taken[index] for index in indices]
        convergence = contract.repeat_choice("convergence", convergence)
        return cls(_merged(parts, steps), dates, taken[-1], convergence, shared_error)

    def periods_at(self, depth: int) -> list[TreePeriod]:
        """Return the periods at a `depth` that is a multiple of this one."""
        factor = depth // self.depth
        return [(market, steps * factor) for market, steps in self.periods]

    def dates_at(self, depth: int) -> list[int]:
        """Return the dates at such a `depth`."""
        factor = depth // self.depth
        return [date * factor for date in self.dates]


def _merged(parts: list[tuple[float, Period]], steps: list[int]) -> list[TreePeriod]:
    """Join neighbours whose steps are alike."""
    merged: list[TreePeriod] = []
    for (start, (rate, dividend, vol, end)), count in zip(parts, steps, strict=True):
        length = end - start
        if merged and merged[-1][0][:3] == (rate, dividend, vol):
            (*_, so_far), taken = merged[-1]
            if math.isclose(so_far / taken, length / count):
                length, count = length + so_far, count + merged.pop()[1]
        merged.append(((rate, dividend, vol, length), count))
    return merged


def origin(contract: Contract) -> float:
    """Return the log price of level 0. It is the spot's, but a bump leaves the levels in place."""
    return math.log(contract.repeat_choice("spot", contract.spot) / contract.spot)


def standard(contract: Contract, depth: int) -> native.PiecewiseTree:
    """Return the standard tree. A step in which a curve changes takes its mean."""
    if not contract.curves:
        return native.PiecewiseTree.standard([(contract.market, depth)])
    dt = contract.maturity / depth
    changes = [period.end / dt for period in contract.curves[:-1]]
    cuts = sorted({0, depth, *map(math.floor, changes), *map(math.ceil, changes)})
    sums = [[0.0, 0.0, 0.0] for _ in cuts[1:]]
    for start, (rate, dividend, vol, end) in split(contract.curves, [n * dt for n in cuts[:-1]]):
        totals = sums[bisect_left(cuts, (start + end) / 2 / dt) - 1]
        for index, value in enumerate((rate, dividend, vol * vol)):
            totals[index] += value * (end - start)
    periods: list[TreePeriod] = []
    for (first, last), (rate, dividend, variance) in zip(pairwise(cuts), sums, strict=True):
        length = (last - first) * dt
        market = rate / length, dividend / length, math.sqrt(variance / length), length
        periods.append((market, last - first))

    widest = max(market[2] for market, _ in periods)
    rise = math.expm1(widest * math.sqrt(2 * dt))
    for (rate, dividend, vol, _), _ in periods:
        most = (vol / widest) ** 2 * rise
        if not -most / (1 + rise) <= math.expm1((rate - dividend) * dt) <= most:
            raise ValueError(
                f"depth {depth:,} is too small for these curves: where vol is {vol:g} the drift"
                " outruns a step, so that its probabilities are not valid"
            )
    return native.PiecewiseTree.standard(periods)


def on_steps(contract: Contract, depth: int, name: str, times: Sequence[float]) -> list[int]:
    """Return the steps taken by each of `times`, or raise ValueError if one is between steps."""
    dates = [time / contract.maturity * depth if time else 0.0 for time in times]
    for time, date in zip(times, dates, strict=True):
        if abs(date - round(date)) > SAME_DATE * depth:
            raise ValueError(
                f"{name} must fall on steps, but {time:g} is at step {date:.6g} of this depth:"
                " change depth, or leave it out"
            )
    return [round(date) for date in dates]


def equally_spaced(contract: Contract, count: int) -> list[float]:
    """Return the times of `count` dates up to expiry, but for expiry itself."""
    return [contract.maturity * index / count for index in range(1, count)]
