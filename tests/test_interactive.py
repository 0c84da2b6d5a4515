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
