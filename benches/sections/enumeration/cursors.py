"""Cursors in Rust

The figures are per item, from `benches/src/bin/steps.rs`. Steps are timed in slices of 3^14 items,
and each slice counts with its least time of seven turns; a fold is timed whole. The yardstick is
the loopless ternary Gray code of Knuth's Algorithm H on 14 digits, in fixed arrays without bounds
checks. One generic loop consumes it and every cursor: after each step it reads an entry at an index
that the compiler cannot know, so the whole item is kept current in memory. Each order is read
whole, to end 0: trinomial, pentanomial and binomial profiles at depths 30, 20 and 46, and paths at
depths 20, 13 and 28. The number of items and the sum of what was read are checked.

The other rows are one slice, whose last item is checked against `unrank`. Depths are compared in
the middle of the profiles and a third of the way through the paths. The last two rows are the slow
corners: most of each item is forced, so few steps can be replayed from the cache of short lists.
"""

from __future__ import annotations

import subprocess
from collections.abc import Iterator

from harness import ROOT, Ratio, Result

#: The name in steps.rs, the work, and the targets as multiples of the yardstick's time.
BESIDE_YARDSTICK = [
    ("profiles step", "a Gray step of profiles", 1.5, 0.6),
    ("paths step", "a Gray step of paths", 1.5, 0.6),
    ("profiles fold", "`fold` over profiles", 0.6, 0.35),
    ("paths fold", "`fold` over paths", 0.6, 0.35),
    ("shift step", "a step of profiles in shift order", 2.0, 1.0),
    ("lex step", "a lexicographic step of paths", 2.0, 1.0),
    ("flip step", "a step of flip order", 1.0, 0.6),
    ("pentanomial gray step", "a Gray step of pentanomial paths", 1.0, 0.5),
    ("pentanomial lex step", "a lexicographic step of pentanomial paths", 1.0, 0.5),
    ("binomial gray step", "a Gray step of binomial paths", 1.0, 0.5),
    ("binomial lex step", "a lexicographic step of binomial paths", 1.0, 0.5),
    ("pentanomial shift step", "a step of pentanomial profiles", 1.5, 0.6),
    ("binomial shift step", "a step of binomial profiles", 1.5, 0.6),
]
#: The name in steps.rs, the work, and the name of the typical step of the same order.
SLOW_CORNERS = [
    ("profiles far", "a Gray step of profiles at depth 36, end 28", "profiles step"),
    ("paths first 2000", "a Gray step among the first paths of depth 2,000", "paths step"),
]


def seconds_per_item() -> dict[str, float]:
    command = ["cargo", "run", "--quiet", "--locked", "--release", "--bin", "steps"]
    run = subprocess.run(
        command, cwd=ROOT / "benches", check=True, stdout=subprocess.PIPE, text=True
    )
    lines = (line.split("\t") for line in run.stdout.splitlines())
    return {name: float(seconds) for name, seconds in lines}


def measure() -> Iterator[Result]:
    times = seconds_per_item()
    for name, work, must, goal in BESIDE_YARDSTICK:
        yield Ratio(work, "Algorithm H", times[name], times["yardstick"], "s", must, goal)
    gray, shift = times["pentanomial profiles gray"], times["pentanomial shift step"]
    yield Ratio("a Gray step of pentanomial profiles, depth 17", "shift order", gray, shift)
    for family in ["profiles", "paths"]:
        deep, shallow = (times[f"{family} middle {depth}"] for depth in (2000, 30))
        work = f"a Gray step of {family} at depth 2,000"
        yield Ratio(work, "one at depth 30", deep, shallow, "s", 1.5, 1)
    work = "a row of profiles, with the best instruction set"
    yield Ratio(work, "the portable code", times["best rows"], times["portable rows"])
    for name, work, typical in SLOW_CORNERS:
        yield Ratio(work, "a typical step, as above", times[name], times[typical], "s", 3, 1.5)


if __name__ == "__main__":
    for result in measure():
        print(result)
