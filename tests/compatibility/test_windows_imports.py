"""Every module imports where POSIX's own modules and names are missing, as on Windows."""

import subprocess
import sys
from pathlib import Path

# Other libraries would look at `sys.platform` and go on to use them, so only our own files are
# refused these names.
COLLECT = """
import builtins, multiprocessing, os, signal, sys, time, types, pytest
MODULES = {"resource", "fcntl", "pty", "termios", "tty", "pwd", "grp", "posix", "readline"}
NAMES = {
    os: "fork forkpty openpty mkfifo getuid geteuid getgid getegid chown fchown killpg setsid"
    " sched_getaffinity sched_setaffinity sysconf register_at_fork uname O_NONBLOCK",
    signal: "SIGHUP SIGKILL SIGPIPE SIGALRM SIGPROF SIGUSR1 SIGUSR2 SIGQUIT SIGSTOP SIGCONT"
    " SIGXFSZ SIGVTALRM alarm setitimer ITIMER_REAL ITIMER_PROF pthread_kill pthread_sigmask",
    time: "clock_gettime tzset",
}
OURS = tuple(os.path.abspath(folder) + os.sep for folder in ("python", "tests", "benches"))
def is_asked_by_us():
    return sys._getframe(2).f_code.co_filename.startswith(OURS)
class Windows(types.ModuleType):
    def __getattribute__(module, name):
        if name in missing[module] and is_asked_by_us():
            raise AttributeError(f"{name} is not on Windows")
        return super().__getattribute__(name)
missing = {module: set(names.split()) for module, names in NAMES.items()}
for module in missing:
    module.__class__ = Windows
def import_(name, globals=None, locals=None, fromlist=(), level=0, plain=builtins.__import__):
    if name in MODULES and not level and is_asked_by_us():
        raise ModuleNotFoundError(f"{name} is not on Windows")
    return plain(name, globals, locals, fromlist, level)
def get_context(method=None, plain=multiprocessing.get_context):
    if method in ("fork", "forkserver") and is_asked_by_us():
        raise ValueError(f"{method} is not on Windows")
    return plain(method)
builtins.__import__, multiprocessing.get_context = import_, get_context
sys.exit(pytest.main(["--collect-only", "-qq", "-p", "no:cacheprovider", *sys.argv[1:]]))
"""


def collect(*arguments, cwd):
    command = [sys.executable, "-c", COLLECT, *arguments]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=600)


def test_every_test_is_collected():
    result = collect(cwd=Path(__file__).parents[2])
    assert result.returncode == 0, result.stdout[-3000:]


def test_the_simulation_refuses_what_windows_lacks(tmp_path):
    lines = ["import resource", "import os; os.fork", "from signal import SIGHUP"]
    (tmp_path / "tests").mkdir()
    for number, line in enumerate(lines):
        (tmp_path / "tests" / f"test_{number}.py").write_text(line)
    assert "3 errors during collection" in collect(cwd=tmp_path).stdout
