"""Other enumerators, and the cost of starting

No other library lists profiles, so `simplex_grid` lists its nearest kin, the weak compositions of
6 into 31 parts, beside a slice of as many profiles. The oracle is the paper's baseline: it searches
all paths and drops repeated profiles. Times are per item. Each start is timed on a new sequence,
and the import in a new process.
"""

from __future__ import annotations

import compileall
import subprocess
import sys
from collections.abc import Callable, Iterator
from math import comb

import trilattice as tl
from harness import Figure, Ratio, Result, best_times, check
from more_itertools import gray_product
from quantecon import simplex_grid

from .enumeration import last_of, loop


def peers() -> Iterator[Result]:
    size = comb(36, 6)
    part = tl.profiles(30, 0)[:size]
    check(simplex_grid(31, 6).shape == part.to_numpy("i8").shape == (size, 31), "shapes")
    ours, theirs = best_times(lambda: part.to_numpy("i8"), lambda: simplex_grid(31, 6))
    yield Ratio("`.to_numpy('int64')`", "`quantecon.simplex_grid`", ours / size, theirs / size)

    words, factors = tl.paths(12, steps=True), [range(3)] * 12
    ours, theirs = best_times(
        lambda: loop(words), lambda: check(last_of(gray_product(*factors)) == (2,) * 12, "peer")
    )
    yield Ratio("`for x in paths(12)`", "`gray_product`", ours / 3**12, theirs / 3**12)

    size = tl.count_profiles(12, 0)
    check(set(tl.profiles(12, 0)) == set(tl.oracle.profiles(12, 0)), "the classes of depth 12")
    ours, theirs = best_times(lambda: set(tl.profiles(12, 0)), lambda: tl.oracle.profiles(12, 0))
    yield Ratio("`set(profiles(12, 0))`", "`oracle.profiles(12, 0)`", ours / size, theirs / size)


def starts() -> Iterator[Result]:
    calls: dict[str, Callable[[], bool]] = {
        "profiles(20, 0)[0]": lambda: sum(tl.profiles(20, 0)[0]) == 21,
        "profiles(1000, 0)[0]": lambda: sum(tl.profiles(1000, 0)[0]) == 1001,
        "profiles(1000, 0)[10**200]": lambda: sum(tl.profiles(1000, 0)[10**200]) == 1001,
        "paths(1000, 0)[10**400]": lambda: tl.paths(1000, 0)[10**400][-1] == 0,
        "count_paths(10_000, 0)": lambda: tl.count_paths(10_000, 0).bit_length() == 15_842,
    }
    for text, call in calls.items():
        check(call(), text)
        yield Figure(f"`{text}`", best_times(call, repeats=9)[0])

    # As an install does.
    compileall.compile_dir(tl.__path__[0], quiet=1)
    program = "from time import perf_counter as now; t = now(); import trilattice; print(now() - t)"
    runs = (subprocess.check_output([sys.executable, "-c", program]) for _ in range(9))
    yield Figure("`import trilattice`", min(map(float, runs)))


def measure() -> Iterator[Result]:
    yield from peers()
    yield from starts()


if __name__ == "__main__":
    for result in measure():
        print(result)
