"""The progress bar of long work."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from ._arguments import flag

# tqdm works in floats; past this, a total says nothing about the time left anyway.
_LARGEST_TOTAL = 10**24


@contextmanager
def progress_bar(
    total: int | None, unit: str, show: bool | None = None
) -> Iterator[Callable[[int], object]]:
    """Yield a function that counts finished units.

    The bar goes to stderr. By default it appears after a second, on a terminal or in a notebook.
    """
    is_wanted = _is_watched() if show is None else flag("progress", show)
    if not is_wanted or sys.stderr is None or getattr(sys.stderr, "closed", False) is True:
        yield lambda _: None
        return

    if total is not None and total > _LARGEST_TOTAL:
        total = None
    with new_bar(total=total, unit=f" {unit}", unit_scale=True, delay=0 if show else 1) as bar:
        yield bar.update


def new_bar(**options: Any) -> Any:
    """Return a `tqdm` on stderr that leaves nothing behind, on the screen or in the process."""
    # Without its monitor, a bar that skipped updates while work was fast would stall later.
    return _bar_class()(leave=False, miniters=0, **options)


def is_terminal(stream: Any) -> bool:
    """Tell whether `stream` is a terminal. It may be None, closed, or no more than a `write`."""
    try:
        return bool(stream.isatty())
    except (AttributeError, NotImplementedError, OSError, ValueError):
        return False


@cache
def _bar_class() -> Any:
    from tqdm import std

    # A plain bar starts a monitor thread that outlives it, and makes a lock of `multiprocessing`,
    # which fixes the start method. The thread lock is the one that the user's own bars take too.
    thread_lock = std.TqdmDefaultWriteLock.th_lock  # type: ignore[attr-defined]
    return type("Bar", (std.tqdm,), {"monitor_interval": 0, "_lock": thread_lock})


def _is_watched() -> bool:
    # A notebook's stream is no terminal, but redraws a line as one does.
    return type(sys.stderr).__module__.startswith("ipykernel.") or is_terminal(sys.stderr)
