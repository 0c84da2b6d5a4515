"""The command as a process of its own: pipes, signals and a real terminal."""

import os
import signal
import subprocess
import sys
import time

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's pipes and devices")

COMMAND = [sys.executable, "-m", "trilattice"]


def start(line, *more, **options):
    def take_ctrl_c():
        # A shell ignores it on behalf of its background jobs.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    options = {"stdout": -1, "stderr": -1, "preexec_fn": take_ctrl_c} | options
    return subprocess.Popen([*COMMAND, *line.split(), *more], **options)


@pytest.mark.parametrize("line", ["paths 100", "count 3"])
def test_a_closed_pipe_ends_it_quietly(line):
    with start(line) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("line", ["paths 100", "count 3"])
def test_a_full_device_is_one_line(line):
    with open("/dev/full", "wb") as full, start(line, stdout=full) as process:
        assert process.stderr.read() == b"trilattice: error: No space left on device\n"
        assert process.wait() == 1


@pytest.mark.parametrize(
    ("line", "out", "status"), [("count 7 2", b"paths,profiles\n266,76\n", 0), ("count x", b"", 2)]
)
def test_it_needs_no_stderr(line, out, status):
    with start(line, preexec_fn=lambda: os.close(2)) as process:
        assert (process.stdout.read(), process.wait()) == (out, status)


@pytest.mark.parametrize(
    ("line", "closed", "cause"),
    [
        ("count 3", 1, "Bad file descriptor"),
        ("paths 100", 1, "Bad file descriptor"),
        ("sums - --depth 3", 0, "standard input is closed"),
    ],
)
def test_a_closed_stream_that_it_needs_is_one_line(line, closed, cause):
    with start(line, preexec_fn=lambda: os.close(closed)) as process:
        assert process.stderr.read().decode() == f"trilattice: error: {cause}\n"
        assert process.wait() == 1


def test_it_needs_no_stdout_to_write_a_file(tmp_path):
    with start("paths 3 -o", file := tmp_path / "p.csv", preexec_fn=lambda: os.close(1)) as process:
        assert (process.stderr.read(), process.wait()) == (b"", 0)
    assert len(file.read_text().splitlines()) == 1 + 3**3


@pytest.mark.parametrize("suffix", [".csv", ".npy", ".parquet"])
def test_a_write_that_the_system_cuts_off_leaves_the_old_file(tmp_path, suffix):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    (file := tmp_path / f"rows{suffix}").write_text("old")
    with start("paths 10 -o", file, preexec_fn=limit) as process:
        assert process.stderr.read().decode() == f"trilattice: error: {file}: File too large\n"
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], "old")


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_leaves_the_old_file(tmp_path, name):
    (file := tmp_path / "rows.csv").write_text("old")
    with start("profiles 200 0 --multiplicity --skip 1e40 --limit 1e5 -o", file) as process:
        while len(list(tmp_path.iterdir())) < 2 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(number := getattr(signal, name))
        assert b"Traceback" not in process.stderr.read()
        assert process.wait() == -number
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], "old")


def test_no_row_is_lost_when_an_unbuffered_job_is_suspended():
    with start("paths 10", env=os.environ | {"PYTHONUNBUFFERED": "1"}) as process:
        begun = process.stdout.read(1000)
        process.send_signal(signal.SIGSTOP)
        os.waitpid(process.pid, os.WUNTRACED)
        process.send_signal(signal.SIGCONT)
        assert (begun + process.stdout.read()).count(b"\n") == 1 + 3**10


def test_long_work_shows_progress_on_a_terminal():
    import pty
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with start("paths 40", stdout=subprocess.DEVNULL, stderr=terminal) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"rows/s" not in shown:
                shown += os.read(screen, 1000)
        finally:
            process.terminate()
    os.close(screen)
    assert b"0%" in shown


def test_count_does_not_wait_for_numpy():
    program = (
        "from trilattice.command import *; main(['count', '3']); print('numpy' in sys.modules)"
    )
    out = subprocess.check_output([sys.executable, "-c", "import sys; " + program])
    assert out.split()[-1] == b"False"
