"""An executor serves no result of an earlier run, and a dead worker causes no hang."""

import subprocess
import sys
from concurrent.futures import Future

import loopback
import pytest
import trilattice as tl

WALK = tl.Walk(8)


class Caching(dict):
    def submit(self, *call):
        if (key := repr(call)) not in self:
            self[key] = Future()
            try:
                self[key].set_result(call[0](*call[1:]))
            except ValueError as error:
                self[key].set_exception(error)
        return self[key]


def assert_runs_are_fresh(executor, file):
    def f(counts, levels, end):
        return [float(file.read_text())] * len(counts)

    file.write_text("no number")
    # As at a prompt, the exception is kept, and with it the futures.
    with pytest.raises(ValueError, match="no number") as kept:
        WALK.expect(f, executor=executor, workers=1)
    for value in 1, 2:
        file.write_text(str(value))
        assert WALK.expect(f, executor=executor, workers=1) == value
    assert kept.value


def test_an_executor_that_caches(tmp_path):
    assert_runs_are_fresh(Caching(), tmp_path / "value")


def test_a_dask_cluster(tmp_path):
    pytest.importorskip("distributed")
    with loopback.cluster(1) as (client, _):
        assert_runs_are_fresh(client.get_executor(), tmp_path / "value")


# In the last two, a worker dies only after the run has stopped and cancelled its tasks.
DYING = """
import os, threading, time, trilattice as tl
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
def dies(counts, levels, end):
    os._exit(1)
def fails_then_dies(counts, levels, end, error=KeyError):
    if end == -12:
        raise error
    time.sleep(0.1)
    os._exit(1)
def is_interrupted_then_dies(*arguments):
    fails_then_dies(*arguments, KeyboardInterrupt)
if __name__ == "__main__":
    threading.excepthook = lambda failure: print(repr(failure.exc_value), flush=True)
    for f in dies, dies, dies, fails_then_dies, is_interrupted_then_dies:
        with ProcessPoolExecutor(2) as pool:
            try:
                tl.Walk(12).expect(f, executor=pool, workers=8)
            except (BrokenExecutor, KeyError, KeyboardInterrupt):
                print("raised")
"""


def test_a_dead_worker_is_an_error_and_a_clean_exit(tmp_path):
    (script := tmp_path / "dying.py").write_text(DYING)
    output = subprocess.check_output([sys.executable, script], text=True, timeout=120)
    assert output.split() == ["raised"] * 5
