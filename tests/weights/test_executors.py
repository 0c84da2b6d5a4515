"""`Walk.expect` on executors gives the local result to the bit."""

import multiprocessing
import os
import pickle
import threading
import time
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import loopback
import pytest
import trilattice as tl
from weights.functions import Counted, dying, failing, rough

WALK = tl.Walk(16, 0.3, lambda level: 0.25 + level / 100)
SPAWN = multiprocessing.get_context("spawn")


@pytest.fixture(scope="module")
def expected():
    return WALK.expect(rough, workers=1)


def test_a_process_pool(expected):
    with ProcessPoolExecutor(2, SPAWN) as pool:
        assert WALK.expect(rough, executor=pool) == expected
        with pytest.raises(KeyError, match="no such thing"):
            WALK.expect(failing, executor=pool)
        with pytest.raises((pickle.PicklingError, AttributeError), match="lambda"):
            WALK.expect(lambda counts, *_: counts[:, 0], executor=pool)
        assert WALK.expect(rough, end=3, executor=pool, workers=7) == WALK.expect(rough, end=3)


def test_a_broken_pool_loses_no_finished_work(expected, tmp_path):
    with ProcessPoolExecutor(2, SPAWN) as pool, pytest.raises(BrokenExecutor):
        WALK.expect(dying, executor=pool, checkpoint=tmp_path / "run.json")
    f = Counted(rough)
    assert WALK.expect(f, checkpoint=tmp_path / "run.json") == expected
    assert f.rows < 0.95 * tl.count_profiles(16)


class Backward:
    """Runs the newest task first, and the first of all last."""

    def __init__(self):
        self.waiting, self.most_waiting, self.is_open = [], 0, True

    def submit(self, function, *arguments):
        self.waiting.append((future := Future(), pickle.dumps((function, arguments))))
        self.most_waiting = max(self.most_waiting, len(self.waiting))
        return future

    def work(self):
        while self.is_open:
            time.sleep(0.002)
            if self.waiting:
                future, task = self.waiting.pop()
                function, arguments = pickle.loads(task)
                future.set_result(function(*arguments))


def test_few_tasks_are_in_flight_and_may_finish_in_any_order(expected):
    executor = Backward()
    threading.Thread(target=executor.work).start()
    try:
        assert WALK.expect(rough, executor=executor, workers=3) == expected
    finally:
        executor.is_open = False
    assert 1 < executor.most_waiting <= 6


def test_waiting_tasks_are_cancelled_after_an_error():
    class FailsFirst(list):
        def submit(self, *_):
            self.append(Future())
            if len(self) == 1:
                self[0].set_exception(OSError("lost"))
            return self[-1]

    futures = FailsFirst()
    with pytest.raises(OSError, match="lost"):
        WALK.expect(rough, executor=futures, workers=2)
    assert [future.cancelled() for future in futures] == [False, True, True, True]


def test_an_executor_may_take_on_what_one_machine_cannot():
    with pytest.raises(ValueError, match="pass an executor"):
        tl.Walk(50).expect(rough)
    with ThreadPoolExecutor(1) as pool:
        with pytest.raises(LookupError):
            tl.Walk(50).expect(Counted(rough, 50_000, LookupError), executor=pool)
        with pytest.raises(ValueError, match="never finish"):
            tl.Walk(70).expect(rough, executor=pool)


def test_a_dask_cluster_also_when_a_worker_is_killed(expected, tmp_path):
    pytest.importorskip("distributed")
    with loopback.cluster(2) as (client, workers):
        executor = client.get_executor()
        assert WALK.expect(rough, executor=executor) == expected
        with pytest.raises(KeyError, match="no such thing"):
            WALK.expect(failing, executor=executor)
        with pytest.raises(TypeError, match="get_executor"):
            WALK.expect(rough, executor=client)

        note = tmp_path / "stuck"

        def stuck_once(counts, levels, end):
            if end == 0 and not note.is_symlink():
                note.symlink_to(str(os.getpid()))
                time.sleep(600)
            return rough(counts, levels, end)

        with ThreadPoolExecutor(1) as background:
            result = background.submit(WALK.expect, stuck_once, executor=executor)
            while not (note.is_symlink() or result.done()):
                time.sleep(0.01)
            (victim,) = (worker for worker in workers if str(worker.pid) == os.readlink(note))
            # Let its last result be fetched: dask would keep asking the dead worker for 30 s.
            time.sleep(0.5)
            assert not result.done()
            victim.kill()
            assert result.result() == expected
        assert victim.wait() != 0
