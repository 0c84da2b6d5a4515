"""A table of ranks that does not fit is a MemoryError, and never an abort."""

import pickle
import subprocess
import sys

import pytest
import trilattice as tl

PROGRAM = """
import resource, trilattice as tl

def leave(room):
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + room, resource.RLIM_INFINITY))

sequence = tl.{call}
needed, middle = sequence._order.rank_table_bytes, sequence.size // 2
leave(needed // 3)
try:
    sequence[middle]
except MemoryError as error:
    print(error)
leave({margin} * needed + 2**23)
print(sequence.index(sequence[middle]) == middle)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="limits memory as on Linux")
@pytest.mark.parametrize(
    ("call", "margin"),
    [
        ("profiles(2000, 1000)", 1),
        ("profiles(2000, 0, floor=-300, ceiling=200)", 1),
        ("profiles(500, 0, jumps=range(-2, 3))", 1),
        # Work that can be stopped also stops once it has taken more memory than is left.
        ("profiles(300, 0, jumps=range(-2, 3), order='gray')", 2),
        ("profiles(1000, 0, jumps=(-1, 1), order='gray')", 2),
        ("paths(700, 0, jumps=range(-2, 3))", 2),
    ],
)
def test_a_table_is_refused_without_room_and_fits_in_its_estimate(call, margin):
    run = subprocess.run(
        [sys.executable, "-c", PROGRAM.format(call=call, margin=margin)],
        capture_output=True,
        text=True,
        check=False,
    )
    assert run.returncode == 0, run.stderr
    refusal, found = run.stdout.splitlines()
    assert refusal.startswith("the table of ranks needs")
    assert found == "True"


@pytest.mark.parametrize("jumps", [(-1, 0, 1), range(-2, 3)])
def test_an_iterator_is_not_resumed_without_room_for_the_table(jumps, monkeypatch):
    items = iter(tl.profiles(2000 if len(jumps) == 3 else 1000, 500, jumps=jumps))
    at_start = pickle.dumps(items)
    first = next(items)
    monkeypatch.setattr("trilattice._memory.available_memory", lambda: 0)
    assert next(pickle.loads(at_start)) == first
    with pytest.raises(MemoryError, match="the table of ranks needs"):
        pickle.loads(pickle.dumps(items))
