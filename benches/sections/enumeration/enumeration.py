"""Enumeration from Python

Each row is the least time of several turns, per item. A loop's body is `pass`, and its last item
is checked. The peer's loop is over the first 3^14 words of `product(range(3), repeat=31)`, made as
a whole product so that no `islice` slows it down. Batches are written from a middle rank into one
reused buffer, and the last row of each is read. Indexing takes 2,000 random ranks. Threads each
stream their shard of depth 38 through a buffer of their own, of 65,536 rows. Memory is the peak of
a new process.

Pentanomial trees have the jumps -2 to 2, and their loops start at a middle rank too. Merging counts
the classes of all ends for the jumps -1, 0 and 3 at depth 16, beside a dict of (visits, level) at
depth 11; both are per class of the last step.
"""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product

import numpy as np
import trilattice as tl
from harness import Figure, Ratio, Result, best_times, check, peak_megabytes
from more_itertools import nth_product

BATCH_ROWS = 65_536
FIVE, SPARSE = range(-2, 3), (-1, 0, 3)
FAMILIES: dict[str, tl.Profiles | tl.Paths] = {
    "profiles": tl.profiles(30, 0),
    "paths": tl.paths(30, 0),
}
PENTANOMIAL: dict[str, tl.Profiles | tl.Paths] = {
    "profiles(20, 0, jumps=range(-2, 3))": tl.profiles(20, 0, jumps=FIVE),
    "paths(30, 0, jumps=range(-2, 3))": tl.paths(30, 0, jumps=FIVE),
}


def last_of(items: Iterable[object]) -> object:
    item = None
    for item in items:  # noqa: B007
        pass
    return item


def loop(sequence: tl.Profiles | tl.Paths) -> None:
    check(last_of(sequence) == sequence[-1], "the last item of a loop")


def loop_beside_product(call: str, part: tl.Profiles | tl.Paths) -> Result:
    width = len(part.columns)
    factors = [range(1)] * (width - 14) + [range(3)] * 14

    def peer() -> None:
        check(last_of(product(*factors)) == (0,) * (width - 14) + (2,) * 14, "product")

    ours, theirs = best_times(partial(loop, part), peer, repeats=4)
    beside = f"`itertools.product`, {width} wide"
    return Ratio(f"`for x in {call}`", beside, ours / part.size, theirs / 3**14, "s", 1 / 2, 1 / 4)


def loops() -> Iterator[Result]:
    for name, sequence in FAMILIES.items():
        part = sequence if name == "profiles" else sequence[:12_000_000]
        yield loop_beside_product(f"{name}(30, 0)", part)
    for call, sequence in PENTANOMIAL.items():
        yield loop_beside_product(call, sequence[sequence.size // 2 :][:12_000_000])


def recycling() -> Iterator[Result]:
    part = FAMILIES["profiles"][:3_000_000]

    def hold(items: int) -> None:
        check(deque(part, maxlen=items)[-1] == part[-1], "the last item")

    reused, fresh = (time / part.size for time in best_times(lambda: hold(1), lambda: hold(3)))
    yield Ratio("an item in a reused tuple", "a new tuple, as when items are kept", reused, fresh)


def stream(sequence: tl.Profiles | tl.Paths, rows: int, out: np.ndarray | None = None) -> None:
    out = np.empty((rows, len(sequence.columns)), np.int8) if out is None else out
    seen, last = 0, None
    for batch in sequence.batches(out=out):
        seen, last = seen + len(batch), batch[-1].tobytes()
    check(seen == sequence.size, "the number of rows")
    check(last == np.array(sequence[-1], np.int8).tobytes(), "the last row")


def batches_beside_fill(
    call: str, rest: tl.Profiles | tl.Paths, must: float, goal: float
) -> Result:
    out, turns = np.empty((BATCH_ROWS, len(rest.columns)), np.int8), 90

    def fill() -> None:
        for _ in range(turns):
            out.fill(1)
        check(out[-1, -1] == 1, "fill")

    part = rest[: turns * len(out)]
    times = best_times(partial(stream, part, len(out), out), fill, repeats=25)
    ours, theirs = (seconds / part.size for seconds in times)
    return Ratio(f"`{call}.batches(out=)`", "`out.fill(1)`", ours, theirs, "s", must, goal)


def batches() -> Iterator[Result]:
    for name, sequence in FAMILIES.items():
        targets = (2.5, 1.5) if name == "paths" else (4, 2)
        yield batches_beside_fill(f"{name}(30, 0)", sequence[sequence.size // 3 :], *targets)
    for call, sequence in PENTANOMIAL.items():
        yield batches_beside_fill(call, sequence[sequence.size // 2 :], 4, 2)


def indexing(name: str, sequence: tl.Profiles | tl.Paths) -> Iterator[Result]:
    draw, factors = random.Random(0).randrange, [range(3)] * 30
    ranks, words = ([draw(size) for _ in range(2000)] for size in (sequence.size, 3**30))
    items = [sequence[rank] for rank in ranks]
    check([sequence.index(item) for item in items] == ranks, "ranks")
    check(int("".join(map(str, nth_product(words[0], *factors))), 3) == words[0], "nth_product")
    unrank, rank, theirs = best_times(
        lambda: [sequence[rank] for rank in ranks],
        lambda: [sequence.index(item) for item in items],
        lambda: [nth_product(word, *factors) for word in words],
        repeats=25,
    )
    for call, ours in [("[i]", unrank), (".index(x)", rank)]:
        work = f"`{name}(30, 0){call}`"
        yield Ratio(work, "`nth_product`", ours / len(ranks), theirs / len(ranks), "s", 1, 1 / 3)


def threads() -> Iterator[Result]:
    classes = tl.profiles(38, 0)

    def run(n: int) -> None:
        with ThreadPoolExecutor(n) as pool:
            list(pool.map(partial(stream, rows=BATCH_ROWS), classes.shards(n)))

    two, one = (time / classes.size for time in best_times(lambda: run(2), lambda: run(1)))
    yield Ratio("two threads on two shards", "one thread", two, one, "s", 1 / 1.7, 1 / 1.95)


def memory() -> Iterator[Result]:
    program = "import trilattice as tl; s = tl.profiles({}, 0)\n"
    program += "if sum(map(len, s.batches())) != s.size: raise SystemExit('wrong answer')"
    deep, shallow = (peak_megabytes(program.format(depth)) for depth in (40, 20))
    yield Figure("peak memory of streaming depth 40, over depth 20", deep - shallow, "MB", 10, 1)


def merge_in_a_dict(depth: int) -> int:
    """Count the classes of all ends as one would without this library."""
    visits = [0] * (4 * depth + 1)
    visits[depth] = 1
    layer = {(tuple(visits), depth): 1}
    for _ in range(depth):
        following: dict[tuple[tuple[int, ...], int], int] = {}
        for (profile, level), paths in layer.items():
            for jump in SPARSE:
                visits = list(profile)
                visits[level + jump] += 1
                key = tuple(visits), level + jump
                following[key] = following.get(key, 0) + paths
        layer = following
    return len(layer)


def merging() -> Iterator[Result]:
    small, large = (tl.count_profiles(depth, jumps=SPARSE) for depth in (11, 16))
    ours, theirs = best_times(
        lambda: check(tl.count_profiles(16, jumps=SPARSE) == large, "merging"),
        lambda: check(merge_in_a_dict(11) == small, "merging in a dict"),
        repeats=3,
    )
    work = f"merging {large:,} classes, jumps (-1, 0, 3)"
    yield Ratio(work, "a Python dict", ours / large, theirs / small, "s", 1 / 20, 1 / 50)
    program = "import trilattice as tl; tl.count_profiles({}, jumps=(-1, 0, 3))"
    full, empty = (peak_megabytes(program.format(depth)) for depth in (16, 1))
    yield Figure("its peak memory for each class", (full - empty) * 1e6 / large, "bytes", 100)


def measure() -> Iterator[Result]:
    yield from loops()
    yield from recycling()
    yield from batches()
    for name, sequence in FAMILIES.items():
        yield from indexing(name, sequence)
    yield from threads()
    yield from memory()
    yield from merging()


if __name__ == "__main__":
    for result in measure():
        print(result)
