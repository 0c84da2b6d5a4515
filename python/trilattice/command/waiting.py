"""A sign of life during work that cannot say how far it has come."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .._progress import is_terminal, new_bar


@contextmanager
def waiting(activity: str) -> Iterator[None]:
    """On a terminal, show `activity` and the time so far once the block has run for a second."""
    if not is_terminal(sys.stderr):
        yield
        return
    done = threading.Event()

    def tick() -> None:
        if done.wait(1):
            return
        with new_bar(bar_format=f"{activity}: {{n}} s", initial=1) as bar:
            while not done.wait(1):
                bar.update()

    clock = threading.Thread(target=tick)
    clock.start()
    try:
        yield
    finally:
        done.set()
        clock.join()
