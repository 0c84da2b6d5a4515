"""What the benchmark sections share: timing, peak memory and the kinds of result."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent


@dataclass(frozen=True)
class Ratio:
    """Our cost beside another's, from one run. Lower costs are better."""

    work: str
    beside: str
    ours: float
    theirs: float
    #: "s" is shown with a prefix; any other unit as it is.
    unit: str = "s"
    #: The targets, as the most that `ours / theirs` may be: 0.2 is "5× faster".
    must: float | None = None
    goal: float | None = None


@dataclass(frozen=True)
class Figure:
    """A measurement that stands alone."""

    work: str
    value: float
    unit: str = "s"
    #: The targets, as the most that `value` may be.
    must: float | None = None
    goal: float | None = None


Result = Ratio | Figure


def check(right: object, what: str) -> None:
    """Stop the run if an answer is wrong. Unlike `assert`, this cannot be switched off."""
    if not right:
        raise SystemExit(f"wrong answer: {what}")


def best_times(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """Return the least seconds of each work. They take turns, so that noise hits all alike."""
    best = [float("inf")] * len(works)
    for _ in range(repeats):
        for index, work in enumerate(works):
            began = time.perf_counter()
            work()
            best[index] = min(best[index], time.perf_counter() - began)
    return best


def peak_megabytes(program: str) -> float:
    """Run Python source in a new process, and return its peak resident memory (Linux only).

    It may import the sections.
    """
    # Unlike `ru_maxrss`, this mark is not inherited from the parent.
    report = "\nprint(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    command = [sys.executable, "-c", program + report]
    run = subprocess.run(command, cwd=ROOT / "benches", check=True, stdout=-1, text=True)
    return int(run.stdout.split()[-1]) * 1024 / 1e6
