"""Growth of the statistics of a path

Each row takes one size ten times as large, so work that grows like its square takes 100 times as
long. Short rows of numbers cost more for each number than long ones, which keeps most ratios under
their order. The walk has the chances 0.3 up and 0.25 down, and starts in the middle of its levels.
The set is the upper half of them, and `track` counts the steps up modulo 100. The walks of
`expect_product` and `most_visits` have no bounds.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial

import trilattice as tl
from harness import Ratio, Result, best_times, check

UP, DOWN = 0.3, 0.25

_Method = Callable[[tl.Walk], tl.Distribution]


def _upper_half(walk: tl.Walk) -> range:
    return range(walk.start + 1, walk.levels.stop)


def _rises(count: int, level: int, next_level: int) -> int:
    return (count + (next_level > level)) % 100


#: For a longer walk and for a wider one: the order of growth, and the smaller depth and levels.
_METHODS: list[tuple[str, _Method, tuple[int, int, int], tuple[int, int, int]]] = [
    ("first_passage", lambda w: w.first_passage(w.levels[-1]), (1, 10**4, 1000), (1, 10**5, 100)),
    ("time_in", lambda w: w.time_in(_upper_half(w)), (2, 300, 30), (1, 1000, 30)),
    ("longest_run", lambda w: w.longest_run(_upper_half(w)), (3, 150, 30), (1, 1000, 30)),
    ("span", tl.Walk.span, (1, 300, 40), (3, 1000, 10)),
    ("drawdown", tl.Walk.drawdown, (1, 300, 40), (3, 1000, 10)),
    ("level_quantile", lambda w: w.level_quantile(0.5), (2, 200, 20), (2, 500, 10)),
    ("track", lambda w: w.track(_rises, 0), (1, 2000, 30), (1, 5000, 30)),
]


def _run(method: _Method, depth: int, levels: int) -> None:
    found = method(tl.Walk(depth, UP, DOWN, start=levels // 2, floor=0, ceiling=levels - 1))
    check(0 < found.mean() <= depth + levels, "a mean in the statistic's range")


def _row(work: str, beside: str, order: float, *runs: Callable[[], object]) -> Ratio:
    small, large = best_times(*runs, repeats=2)
    return Ratio(f"{work} (order {order})", beside, large, small, must=1.2 * 10**order)


def _product(depth: int) -> None:
    found = tl.Walk(depth, UP, DOWN).expect_product(lambda level, visits: 1.001**visits)
    check(math.isclose(found, 1.001 ** (depth + 1), rel_tol=1e-11), "expect_product")


def _most_visits(depth: int) -> None:
    never_moves = tl.Walk(depth, UP, DOWN).most_visits().sf(depth)
    check(math.isclose(never_moves, (1 - UP - DOWN) ** depth, rel_tol=1e-11), "most_visits")


def measure() -> Iterator[Result]:
    for name, method, by_depth, by_levels in _METHODS:
        order, depth, levels = by_depth
        runs = (partial(_run, method, steps, levels) for steps in (depth, 10 * depth))
        work = f"`{name}`, {levels:,} levels, {10 * depth:,} steps"
        yield _row(work, f"{depth:,} steps", order, *runs)
        order, depth, levels = by_levels
        runs = (partial(_run, method, depth, width) for width in (levels, 10 * levels))
        work = f"`{name}`, {depth:,} steps, {10 * levels:,} levels"
        yield _row(work, f"{levels:,} levels", order, *runs)
    products = partial(_product, 100), partial(_product, 1000)
    yield _row("`expect_product`, 1,000 steps", "100 steps", 2.5, *products)
    visits = partial(_most_visits, 20), partial(_most_visits, 200)
    yield _row("`most_visits`, 200 steps", "20 steps", 5, *visits)


if __name__ == "__main__":
    print(*measure(), sep="\n")
