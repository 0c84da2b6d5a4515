"""The `trilattice` command.

Each subcommand is a module whose `add_parser(subparsers)` sets the default `run`, a function of
the parsed arguments. It reports a fault by raising; this module turns that into one line.
"""

from __future__ import annotations

import errno
import io
import os
import signal
import stat
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import TextIO

from .. import __version__
from . import count, paths, plot, price, profiles, sums
from .parser import Parser, UsageError

_SUBCOMMANDS = (count, profiles, paths, sums, price, plot)

_EXAMPLES = """\
examples:
  trilattice count 30 0                    paths and profiles that end at 0
  trilattice profiles 7 2 --multiplicity   each class, with its number of paths
  trilattice paths 12 0 -o paths.parquet   every path, to a file
  trilattice sums values.csv --depth 20    the distribution of a sum
  trilattice plot 10 2 -o class.png        a picture of one class

A terminal gets a table and a pipe gets CSV. See also trilattice COMMAND --help"""


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    if sys.stderr is None:
        # It was closed, as by 2>&-, and `print` would send what is meant for it to stdout.
        with redirect_stderr(io.StringIO()):
            return main(argv)
    if sys.stdout is None:
        # It was closed, which is a fault only once something is written to it.
        with _refusing_stream() as stream, redirect_stdout(stream):
            return main(argv)
    try:
        with _process_settings():
            try:
                _run(sys.argv[1:] if argv is None else argv)
            finally:
                sys.stdout.flush()
    except KeyboardInterrupt as stop:
        number = stop.args[0] if stop.args else signal.SIGINT
        if argv is None and os.name == "posix":
            # A shell ends its loop only for a command that the signal itself has killed.
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
        return 128 + int(number)
    except UsageError as error:
        _report(f"error: {error}")
        return 2
    except Exception as error:
        if _is_closed_pipe(error):
            _drop_output()
            return 0
        _report(f"error: {_describe(error)}")
        if isinstance(error, OSError) and not error.filename:
            _drop_output()
        return 1
    return 0


def _run(argv: Sequence[str]) -> None:
    parser = Parser(
        prog="trilattice",
        description="Exact answers about paths on a lattice: counts, lists, sums and prices.",
        epilog=_EXAMPLES,
    )
    parser.add_argument("--version", action="version", version=f"trilattice {__version__}")
    parser.set_defaults(run=lambda _: parser.print_help())
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    for subcommand in _SUBCOMMANDS:
        subcommand.add_parser(subparsers)
    arguments = parser.parse_args(argv)
    arguments.run(arguments)


@contextmanager
def _process_settings() -> Iterator[None]:
    """Print ints of any length and warnings as one line, and clean up when told to end."""
    digits = sys.get_int_max_str_digits()
    ends = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    on_main_thread = threading.current_thread() is threading.main_thread()
    ends = [end for end in ends if on_main_thread and signal.getsignal(end) == signal.SIG_DFL]
    try:
        sys.set_int_max_str_digits(0)
        for end in ends:
            signal.signal(end, _stop)
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _report(f"warning: {message}")
            yield
    finally:
        sys.set_int_max_str_digits(digits)
        for end in ends:
            signal.signal(end, signal.SIG_DFL)


@contextmanager
def _refusing_stream() -> Iterator[TextIO]:
    with suppress(OSError), open(os.open(os.devnull, os.O_RDONLY), "w") as stream:
        yield stream


def _stop(number: int, _frame: object) -> None:
    raise KeyboardInterrupt(number)


def _is_closed_pipe(error: Exception) -> bool:
    """Whether the reader of the output has gone, which Windows reports as an invalid argument."""
    if isinstance(error, BrokenPipeError):
        return True
    is_invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename
    if not (is_invalid and sys.platform == "win32"):
        return False
    try:
        return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    except (OSError, AttributeError):
        # It is a wrapper, as an IDE puts around its pipe.
        return True


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return str(error) or "out of memory"
    if isinstance(error, ValueError | TypeError | IndexError | OverflowError | ImportError):
        return str(error)
    return f"{type(error).__name__}: {error}"


def _report(message: str) -> None:
    print("trilattice:", *message.split(), file=sys.stderr)


def _drop_output() -> None:
    """Keep Python from flushing what stdout refused once more as it exits, and complaining."""
    if sys.__stdout__ and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())
