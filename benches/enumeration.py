"""Enumeration from Python

Each row is the least time of several turns, per item. A loop's body is `pass`, and its last item
is checked. The peer's loop is over the first 3^14 words of `product(range(3), repeat=31)`, made as
a whole product so that no `islice` slows it down. Batches are written from a middle rank into one
reused buffer, and the last row of each is read. Indexing takes 2,000 random ranks. Threads each
stream their shard of depth 38 through a buffer of their own, of 65,536 rows. Memory is the peak of
a new process.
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

BATCH = (65_536, 31)
FAMILIES: dict[str, tl.Profiles | tl.Paths] = {
    "profiles": tl.profiles(30, 0),
    "paths": tl.paths(30, 0),
}


def last_of(items: Iterable[object]) -> object:
    item = None
    for item in items:  # noqa: B007
        pass
    return item


def loop(sequence: tl.Profiles | tl.Paths) -> None:
    check(last_of(sequence) == sequence[-1], "the last item of a loop")


def loops() -> Iterator[Result]:
    factors = [range(1)] * 17 + [range(3)] * 14

    def peer() -> None:
        check(last_of(product(*factors)) == (0,) * 17 + (2,) * 14, "product")

    for name, sequence in FAMILIES.items():
        part = sequence[: sequence.size if name == "profiles" else 12_000_000]
        ours, theirs = best_times(partial(loop, part), peer)
        beside = "`itertools.product`, 31 wide"
        yield Ratio(
            f"`for x in {name}(30, 0)`", beside, ours / part.size, theirs / 3**14, "s", 1 / 2, 1 / 4
        )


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


def batches() -> Iterator[Result]:
    out, turns = np.empty(BATCH, np.int8), 90

    def fill() -> None:
        for _ in range(turns):
            out.fill(1)
        check(out[-1, -1] == 1, "fill")

    for name, sequence in FAMILIES.items():
        part = sequence[sequence.size // 3 :][: turns * len(out)]
        times = best_times(partial(stream, part, len(out), out), fill, repeats=25)
        ours, theirs = (seconds / part.size for seconds in times)
        yield Ratio(f"`{name}(30, 0).batches(out=)`", "`out.fill(1)`", ours, theirs, "s", 4, 2)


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
            list(pool.map(partial(stream, rows=BATCH[0]), classes.shards(n)))

    two, one = (time / classes.size for time in best_times(lambda: run(2), lambda: run(1)))
    yield Ratio("two threads on two shards", "one thread", two, one, "s", 1 / 1.7, 1 / 1.95)


def memory() -> Iterator[Result]:
    program = "import trilattice as tl; s = tl.profiles({}, 0)\n"
    program += "if sum(map(len, s.batches())) != s.size: raise SystemExit('wrong answer')"
    deep, shallow = (peak_megabytes(program.format(depth)) for depth in (40, 20))
    yield Figure("peak memory of streaming depth 40, over depth 20", deep - shallow, "MB", 10, 1)


def measure() -> Iterator[Result]:
    yield from loops()
    yield from recycling()
    yield from batches()
    for name, sequence in FAMILIES.items():
        yield from indexing(name, sequence)
    yield from threads()
    yield from memory()


if __name__ == "__main__":
    for result in measure():
        print(result)
