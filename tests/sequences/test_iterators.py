"""Iterators reuse tuples and release the GIL, and nobody may be able to tell."""

import gc
import signal
import sys
import threading
from collections import deque
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import trilattice as tl
from cases import sliced_cases
from hypothesis import given, settings
from hypothesis import strategies as st


@settings(max_examples=200)
@given(sliced_cases(), st.lists(st.booleans(), min_size=1))
def test_items_are_right_whichever_are_kept(case, keeps):
    sequence, expected = case
    kept = {}
    for index, item in zip(range(len(expected)), unrecycled(sequence), strict=True):
        assert item == expected[index]
        assert hash(item) == hash(expected[index])
        if keeps[index % len(keeps)]:
            kept[index] = item
    assert all(item == expected[index] for index, item in kept.items())


def unrecycled(sequence):
    """Hide each item in a generator, so that `zip` holds no more of them than a plain loop."""
    yield from sequence


@pytest.mark.parametrize(
    "sequence",
    [
        tl.profiles(30, 0)[10**6 :],
        tl.profiles(64, 0)[10**9 :],
        tl.paths(31, -9, start=-7),
        tl.paths(100, 0, start=10**12)[::-1],
        tl.paths(32, steps=True),
    ],
    ids=repr,
)
def test_a_plain_loop_sees_the_rows_of_the_array(sequence):
    rows = iter(sequence[:3000].to_numpy().tolist())
    for item in sequence[:3000]:
        assert list(item) == next(rows)
    assert next(rows, None) is None


@pytest.fixture
def eager_switching():
    interval, thresholds = sys.getswitchinterval(), gc.get_threshold()
    sys.setswitchinterval(1e-6)
    gc.set_threshold(50)
    yield
    sys.setswitchinterval(interval)
    gc.set_threshold(*thresholds)


def share(iterator, read):
    ready = threading.Barrier(4)

    def drain(_):
        ready.wait()
        return [found for thing in iterator for found in read(thing)]

    with ThreadPoolExecutor(4) as pool:
        return sorted(found for part in pool.map(drain, range(4)) for found in part)


@pytest.mark.usefixtures("eager_switching")
def test_threads_that_share_an_iterator_get_everything_once():
    sequence = tl.profiles(18, 0)
    assert share(iter(sequence), lambda item: [item]) == sorted(sequence)
    assert share(iter(sequence), lambda item: [bytes(item)]) == sorted(map(bytes, sequence))
    assert share(sequence.batches(50), lambda batch: batch.tolist()) == sorted(map(list, sequence))
    assert share(sequence.moves(), lambda move: [move]) == sorted(sequence.moves())


def test_another_thread_runs_while_a_batch_is_written():
    out = np.full((300_000, 61), -1, np.int8)
    batches, seen_half_done = tl.profiles(60, 0)[:: 10**6].batches(out=out), False
    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)
    try:
        writer = threading.Thread(target=next, args=[batches])
        writer.start()
        while writer.is_alive():
            seen_half_done |= bool(out[0, 0] >= 0 > out[-1, 0])
            writer.join(0.001)
    finally:
        sys.setswitchinterval(interval)
    assert seen_half_done


@pytest.fixture
def ctrl_c():
    """Press Ctrl-C once the process has worked for a moment."""
    if not hasattr(signal, "setitimer"):
        pytest.skip("no interval timer")
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    yield lambda: signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    signal.signal(signal.SIGVTALRM, previous)


@pytest.mark.parametrize("make", [iter, reversed, tl.Paths.moves, tl.Paths.batches])
def test_an_endless_loop_in_c_stops_on_ctrl_c(ctrl_c, make):
    iterator = make(tl.paths(60, 0))
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        deque(iterator, maxlen=0)


def test_an_interrupted_batch_loses_no_rows(ctrl_c):
    sequence = tl.profiles(60, 0)[:: 10**6]
    batches = sequence.batches(400_000)
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        next(batches)
    assert tuple(next(batches)[0]) == sequence[0]


def test_an_iterator_too_deep_to_index_stops_on_ctrl_c_as_it_retraces(ctrl_c):
    iterator = iter(tl.paths(2001, 0))
    iterator.__setstate__(10**15)
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        next(iterator)
