"""Stopping and resuming `Walk.expect`."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import trilattice as tl
from weights.functions import Counted, rough

WALK = tl.Walk(16, 0.3, 0.25)
SIZE = tl.count_profiles(16)


def finished(file):
    return sum(stop - first for first, stop in json.loads(file.read_text())["done"])


@pytest.fixture(scope="module")
def expected():
    return WALK.expect(rough)


@pytest.fixture(scope="module")
def half(tmp_path_factory):
    file = tmp_path_factory.mktemp("half") / "run.json"
    with pytest.raises(KeyboardInterrupt):
        WALK.expect(Counted(rough, SIZE // 2), checkpoint=file, workers=1)
    return file.read_bytes()


@pytest.fixture
def file(tmp_path, half):
    (tmp_path / "run.json").write_bytes(half)
    return tmp_path / "run.json"


def assert_refused(file, reason, walk=WALK, f=rough, **arguments):
    before = file.read_bytes()
    with pytest.raises(ValueError, match=reason) as refusal:
        walk.expect(f, checkpoint=file, **arguments)
    assert str(file) in str(refusal.value)
    assert file.read_bytes() == before


@pytest.mark.parametrize("workers", [1, 4])
def test_a_run_resumes_to_the_same_bit_without_redoing_work(file, expected, workers):
    left, f = SIZE - finished(file), Counted(rough)
    assert left < SIZE * 0.6
    assert WALK.expect(f, checkpoint=file, workers=workers) == expected
    assert left <= f.rows < left + SIZE / 100
    again = Counted(rough)
    assert WALK.expect(again, checkpoint=str(file)) == expected
    assert again.rows < SIZE / 100
    assert os.listdir(file.parent) == ["run.json"]


@pytest.mark.parametrize("end", [None, 1])
def test_a_run_that_keeps_failing_gets_there(tmp_path, end):
    walk, failures = WALK if end is None else tl.Walk(22, 0.3, 0.25), 0
    while True:
        try:
            f = Counted(rough, 90_000, OSError)
            found = walk.expect(f, end=end, workers=3, checkpoint=tmp_path / "run")
            break
        except OSError:
            failures += 1
            assert failures < 30
    assert failures
    assert found == walk.expect(rough, end=end)


def test_a_killed_run_resumes(tmp_path, expected):
    program = """if True:
        import sys, trilattice as tl
        from weights.functions import dying
        tl.Walk(16, 0.3, 0.25).expect(dying, checkpoint=sys.argv[1], workers=1)
    """
    file, paths = tmp_path / "run.json", {"PYTHONPATH": os.pathsep.join(sys.path)}
    child = subprocess.run([sys.executable, "-c", program, file], env=os.environ | paths)
    assert child.returncode == 9
    assert 0 < finished(file) < SIZE
    assert WALK.expect(rough, checkpoint=file) == expected


def test_a_failed_save_leaves_the_last_one(file, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = file.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"run\.json"):
        WALK.expect(rough, checkpoint=file)
    assert (file.read_bytes(), os.listdir(file.parent)) == (before, ["run.json"])


def test_a_bad_place_is_named_before_much_is_done(tmp_path):
    with pytest.raises(FileNotFoundError, match="missing"):
        tl.Walk(40).expect(rough, checkpoint=tmp_path / "missing" / "run.json")
    with pytest.raises(ValueError, match="no checkpoint"):
        WALK.expect(rough, checkpoint=tmp_path)


@pytest.mark.parametrize(
    "walk",
    [
        tl.Walk(15, 0.3, 0.25),
        tl.Walk(16, 0.3, 0.25, start=1),
        tl.Walk(16, 0.3, 0.25, floor=-15),
        tl.Walk(16, 0.3, lambda level: 0.25 + 1e-15 * (level == 9)),
    ],
    ids=repr,
)
def test_another_walk_is_refused(file, walk):
    assert_refused(file, "another walk", walk)


def test_another_end_is_refused(file):
    assert_refused(file, "another end", end=0)


@pytest.mark.parametrize(
    "change",
    [
        lambda counts, end: np.full(len(counts), 1e-3),
        lambda counts, end: np.full(len(counts), end == -16),
        lambda counts, end: counts.max(axis=1) == 9,
    ],
)
def test_another_function_is_refused(file, change):
    def other(counts, levels, end):
        return rough(counts, levels, end) + change(counts, end)

    assert_refused(file, "another function", f=other)


def test_a_change_in_a_few_likely_classes_is_noticed(tmp_path):
    walk, file = tl.Walk(16, 0.01, 0.01), tmp_path / "run.json"
    walk.expect(lambda counts, *_: counts.max(axis=1) > 16, end=0, checkpoint=file)
    assert_refused(
        file, "another function", walk, lambda counts, *_: counts.max(axis=1) > 17, end=0
    )


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: b"",
        lambda text: text[: len(text) // 2],
        lambda text: text.replace(b'"done": [[0', b'"done": [[1'),
        lambda text: text.replace(b'"total"', b'"totem"'),
        lambda text: text.replace(b'"version": 1', b'"version": "1"'),
        lambda text: b"\xff\xfe\x00" + text,
        lambda text: b"[" * 100_000,
        lambda text: b"level,value\n0,1\n",
        lambda text: b"[1, 2]",
    ],
)
def test_a_damaged_file_is_named_and_left_alone(file, damage):
    file.write_bytes(damage(file.read_bytes()))
    assert_refused(file, "damaged")


def test_a_later_version_is_named(file):
    file.write_bytes(file.read_bytes().replace(b'"version": 1', b'"version": 2'))
    assert_refused(file, "version 2.*newer")


def test_the_frozen_checkpoint_resumes(tmp_path):
    """Version 0.1.0 wrote it and was stopped. Never write it anew: users have such files."""
    walk = tl.Walk(20, lambda level: 0.25 + level / 128, 0.375, start=2, floor=0)
    f = Counted(lambda counts, levels, end: (counts @ levels) ** 2)
    file = tmp_path / "run.json"
    shutil.copy(Path(__file__).parents[1] / "frozen" / "checkpoint-0.1.json", file)
    size, sums = tl.count_profiles(20, start=2, floor=0), walk.sum_of(lambda level: level)
    found = walk.expect(f, checkpoint=file)
    assert found == pytest.approx(sums.std() ** 2 + sums.mean() ** 2, rel=1e-13)
    assert 0.3 * size < f.rows < 0.7 * size
