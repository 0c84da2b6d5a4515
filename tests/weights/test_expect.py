"""`Walk.expect` in one process."""

import math
import signal
import subprocess
import sys
import threading
from fractions import Fraction

import numpy as np
import pytest
import trilattice as tl
from hypothesis import given
from hypothesis import strategies as st
from walk_cases import walks
from weights.functions import Counted, failing, of_path, rough

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and signals")


def run(program):
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@given(walks(), st.data())
def test_expectations_match_the_oracle(case, data):
    end = data.draw(st.sampled_from([None, *case.ends]))
    law = case.law_of(of_path(rough), end)
    expected = sum(Fraction(value) * chance for value, chance in law.items())
    size = sum(abs(value) * chance for value, chance in law.items())
    assert abs(case.walk.expect(rough, end=end) - expected) <= 1e-13 * size


@given(walks())
def test_f_gets_each_possible_class_once_and_no_other(case):
    seen = []

    def note(counts, levels, end):
        assert (counts.dtype, levels.dtype, type(end)) == (np.int64, np.int64, int)
        assert levels.tolist() == list(tl.profiles(case.depth, end, **case.tree).levels)
        seen.extend((end, *np.repeat(levels, row).tolist()) for row in counts)
        return np.ones(len(counts))

    assert case.walk.expect(note) == 1
    assert sorted(seen) == sorted({(path[-1], *sorted(path)) for path in case.paths})


@pytest.mark.parametrize("end", [None, 3])
def test_workers_change_no_bit(end):
    walk = tl.Walk(16 if end is None else 21, 0.3, lambda level: 0.4 + level / 100)
    assert len({walk.expect(rough, end=end, workers=n) for n in (1, 2, 3, 16, None)}) == 1


def test_a_long_sum_agrees_with_the_recursion():
    walk = tl.Walk(19, 0.3, 0.25)
    sums = walk.sum_of(lambda level: level)
    found = walk.expect(lambda counts, levels, end: (counts @ levels) ** 2)
    assert found == pytest.approx(sums.std() ** 2 + sums.mean() ** 2, rel=1e-13)


def test_terms_that_cancel_lose_nothing():
    def spikes(counts, levels, end):
        return np.full(len(counts), [1.0, 1e300, -1e300][end])

    assert tl.Walk(1, 0.25, 0.25).expect(spikes) == 0.5


@pytest.mark.parametrize("value", [sys.float_info.max, -1e-300, 0.1])
@pytest.mark.parametrize("end", [None, 8])
def test_extreme_values_and_unlikely_ends_keep_their_digits(value, end):
    walk = tl.Walk(10, 1e-30, 0.5)
    found = walk.expect(lambda counts, *_: np.full(len(counts), value), end=end)
    assert found == pytest.approx(value, rel=1e-15, abs=0)


def test_chances_of_zero_bound_a_long_walk():
    walk = tl.Walk(300, {0: 0.5, 1: 0.25, 2: 0}, {0: 0, 1: 0.5, 2: 0.75})
    found = walk.expect(lambda counts, levels, end: counts[:, levels == 2].sum(axis=1))
    assert found == pytest.approx(walk.sum_of(lambda level: level == 2).mean(), rel=1e-12)


def test_f_may_change_keep_and_return_views_of_its_arguments():
    kept = []

    def rude(counts, levels, end):
        kept.append((counts, counts.copy()))
        levels[:] = 0
        return counts.astype(float)[::-1, 0][::-1]

    walk = tl.Walk(20)
    assert walk.expect(rude, end=0) == walk.expect(lambda counts, *_: counts[:, 0], end=0)
    assert all(np.array_equal(*pair) for pair in kept)


@pytest.mark.parametrize("workers", [1, 3])
def test_errors_of_f_reach_the_caller_and_stop_the_work(workers):
    walk, threads = tl.Walk(30), threading.active_count()
    with pytest.raises(KeyError, match="no such thing"):
        walk.expect(failing, end=2, workers=workers)
    with pytest.raises(StopIteration):
        walk.expect(Counted(rough, 50_000, StopIteration), workers=workers)
    with pytest.raises(ValueError, match="one number per row"):
        walk.expect(lambda counts, *_: counts, workers=workers)
    with pytest.raises(ValueError, match="NaN"):
        walk.expect(lambda counts, *_: counts[:, 0] * math.nan, workers=workers)
    with np.errstate(divide="raise"), pytest.raises(FloatingPointError):
        walk.expect(lambda counts, *_: counts[:, 0] / 0.0, workers=workers)
    assert threading.active_count() <= threads


@pytest.mark.parametrize(
    ("depth", "end", "size"),
    [(50, None, r"9,0[\d,]{18} classes"), (200, 0, r"e\+43"), (30_000, None, "e")],
)
def test_a_job_that_could_never_finish_is_refused(depth, end, size):
    with pytest.raises(ValueError, match=f"never finish.*{size}.*estimate.*bracket"):
        tl.Walk(depth).expect(rough, end=end)


def test_a_narrow_job_is_refused_for_the_cost_of_its_classes():
    with pytest.raises(ValueError, match="never finish"):
        tl.Walk(10_000, floor=0, ceiling=3).expect(rough)


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"f": 3}, TypeError),
        ({"end": 0.5}, TypeError),
        ({"end": 1}, ValueError),
        ({"end": 10**30}, ValueError),
        ({"workers": 0}, ValueError),
        ({"workers": 10**9}, ValueError),
        ({"workers": "2"}, TypeError),
        ({"executor": 4}, TypeError),
        ({"checkpoint": 1}, TypeError),
        ({"progress": "yes"}, TypeError),
    ],
)
def test_bad_arguments_are_named(arguments, error):
    with pytest.raises(error, match=f"^{next(iter(arguments))} "):
        tl.Walk(4, 0.5, 0.5).expect(**{"f": rough, **arguments})


def test_progress_shows_only_if_asked_for_or_on_a_terminal(capsys):
    tl.Walk(8).expect(rough)
    assert capsys.readouterr() == ("", "")
    tl.Walk(8).expect(rough, progress=True)
    assert "classes" in capsys.readouterr().err


@posix
def test_ctrl_c_stops_it_even_while_f_is_stuck():
    main, release = threading.main_thread().ident, threading.Event()

    def stuck(counts, levels, end):
        if end == -29:
            signal.pthread_kill(main, signal.SIGINT)
            release.wait()
        return counts[:, 0]

    try:
        with pytest.raises(KeyboardInterrupt):
            tl.Walk(30).expect(stuck, workers=2)
    finally:
        release.set()


@posix
def test_it_works_in_a_forked_child():
    run("""if True:
        import os, trilattice as tl
        take = lambda: tl.Walk(15).expect(lambda counts, *_: counts[:, 0], workers=2)
        expected = take()
        if (child := os.fork()) == 0:
            os._exit(take() != expected)
        assert os.waitpid(child, 0)[1] == 0
    """)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_memory_does_not_grow_with_the_job():
    small, large = run("""if True:
        import trilattice as tl
        for depth in (23, 30):
            tl.Walk(depth).expect(lambda counts, *_: counts[:, 0], end=0, workers=2)
            print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
    """).split()
    assert int(large) - int(small) < 20_000
