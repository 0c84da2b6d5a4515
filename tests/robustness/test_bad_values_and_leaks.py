"""No argument causes a panic, a hang or a crash, and long runs do not leak."""

import os
import re
import subprocess
import sys
from pathlib import Path

import hostile
import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="caps and reads memory as on Linux")


def run(*arguments, cwd=None):
    folders = filter(None, [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")])
    environment = {**os.environ, "MPLBACKEND": "agg", "PYTHONPATH": os.pathsep.join(folders)}
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, cwd=cwd, env=environment, text=True, timeout=1200)


@pytest.mark.parametrize("topic", hostile.topics())
def test_bad_values_are_refused_by_name(topic, tmp_path):
    output = run("-m", "hostile", topic, cwd=tmp_path)
    assert re.fullmatch(r"\d{3,} calls\n", output), output


LEAK = """
import sys, trilattice as tl
def pages():
    return int(open("/proc/self/statm").read().split()[1])
def work(n):
    {}
work({} // 100)
before = pages(), sys.getallocatedblocks()
work({})
print(pages() - before[0], sys.getallocatedblocks() - before[1])
"""


@pytest.mark.parametrize(
    ("work", "n"),
    [
        ("for _ in tl.profiles(40, 0)[:n]: pass", 10**8),
        ("for _ in tl.paths(40, 0, start=10**6)[:n]: pass", 10**8),
        ("for _ in tl.paths(40, 0)[:n].batches(1000): pass", 10**8),
        ("for part in tl.paths(20, start=999)[:n].shards(n // 100): list(part)", 10**6),
        ("for _ in tl.paths(40, 0)[:n].moves(): pass", 10**6),
        ("s = tl.paths(90, 0); all(s.index(s[-i]) for i in range(1, n))", 10**4),
    ],
)
def test_memory_stays_flat(work, n):
    pages, blocks = map(int, run("-c", LEAK.format(work, n, n)).split())
    assert pages < 2000
    assert blocks < 3000


# The bindings look up NumPy's version at their first array, and that runs Python code.
CTRL_C_AT_FIRST_ARRAY = """
import numpy as np, trilattice as tl
from trilattice.files import formats
def interrupt(version):
    raise KeyboardInterrupt
kept, np.lib.NumpyVersion = np.lib.NumpyVersion, interrupt
classes, irregular = tl.profiles(4, 0), lambda level: float(np.sin(level))
def top(counts, levels, end):
    return counts.max(axis=1)
works = [
    classes.to_numpy,
    formats.csv.Formatter,
    lambda: classes.multiplicities(np.array([classes[0]])),
    lambda: list(tl.Walk(4).classes(0)),
    lambda: tl.Walk(4).maximum(),
    lambda: tl.Walk(4).sum_of(abs),
    lambda: tl.Walk(4).sum_of(irregular),
    lambda: tl.Walk(4).tail(irregular, 0),
    lambda: tl.path_sums(irregular, 4),
    lambda: tl.Walk(4).expect(top),
    lambda: tl.Walk(4).bracket(top, 0, 5, 0.1),
]
for work in works:
    try:
        work()
    except KeyboardInterrupt:
        print("stopped")
np.lib.NumpyVersion = kept
print(len([work() for work in works]))
"""


def test_ctrl_c_at_the_first_array_is_no_panic():
    assert run("-c", CTRL_C_AT_FIRST_ARRAY).split() == ["stopped"] * 11 + ["11"]
