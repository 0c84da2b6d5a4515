"""What someone at a prompt or in a notebook relies on."""

import io
import subprocess
import sys

import pytest
import tqdm
import trilattice as tl


class NotebookStream(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize(
    ("stream", "progress", "is_shown"),
    [(NotebookStream, None, True), (NotebookStream, False, False), (io.StringIO, None, False)],
)
def test_a_notebook_gets_a_progress_bar(stream, progress, is_shown, monkeypatch, tmp_path):
    delayed = tqdm.tqdm.__init__
    monkeypatch.setattr(
        tqdm.tqdm, "__init__", lambda bar, **options: delayed(bar, **options | {"delay": 0})
    )
    monkeypatch.setattr(sys, "stderr", stderr := stream())
    tl.paths(3).write(tmp_path / "paths.csv", progress=progress)
    assert ("rows/s" in stderr.getvalue()) == is_shown


def test_every_name_that_completion_offers_is_there_in_a_new_process():
    program = "import trilattice as tl; tl.files.read_table; [getattr(tl, n) for n in dir(tl)]"
    subprocess.run([sys.executable, "-c", program], check=True)
    assert {"Walk", "files", "plots", "pricing"} <= set(dir(tl))


NO_TRACE = """
import io, multiprocessing, sys, threading, trilattice as tl
class Terminal(io.StringIO):
    def isatty(self):
        return True
sys.stderr = Terminal()
tl.Walk(4).expect(lambda counts, *_: counts[:, 0], progress={})
shown, sys.stderr = sys.stderr.getvalue(), sys.__stderr__
multiprocessing.set_start_method("spawn")
print("classes" in shown, threading.active_count())
"""


@pytest.mark.parametrize("progress", [None, True])
def test_a_progress_bar_leaves_no_trace(progress):
    output = subprocess.check_output([sys.executable, "-c", NO_TRACE.format(progress)], text=True)
    assert output.split() == [str(bool(progress)), "1"]


class Log:
    def write(self, text):
        pass


class FlushedLog(Log):
    def flush(self):
        pass


class UnsureLog(FlushedLog):
    def isatty(self):
        raise io.UnsupportedOperation


def closed():
    with io.StringIO() as stream:
        return stream


@pytest.mark.parametrize("progress", [None, True])
@pytest.mark.parametrize("stream", [Log(), FlushedLog(), UnsureLog(), closed(), None])
def test_any_stderr_will_do(stream, progress, monkeypatch, tmp_path):
    def visits(counts, *_):
        return counts.sum(axis=1)

    monkeypatch.setattr(sys, "stderr", stream)
    assert tl.Walk(4).expect(visits, progress=progress) == pytest.approx(5)
    assert tl.Walk(4).estimate(visits, 100, progress=progress).value == pytest.approx(5)
    tl.paths(3).write(tmp_path / "paths.npy", progress=progress)
    assert (tmp_path / "paths.npy").exists()
