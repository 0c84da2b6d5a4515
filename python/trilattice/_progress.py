"""The progress bar of long work."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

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
    if not (_is_watched() if show is None else flag("progress", show)):
        yield lambda _: None
        return

    from tqdm import tqdm

    if total is not None and total > _LARGEST_TOTAL:
        total = None
    delay = 0 if show else 1
    with tqdm(total=total, unit=f" {unit}", unit_scale=True, delay=delay, leave=False) as bar:
        yield bar.update


def _is_watched() -> bool:
    # A notebook's stream is no terminal, but redraws a line as one does.
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel.")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())
