"""Saving a picture."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from .._extras import needs_extra

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@contextmanager
def saved_axes(file: str) -> Iterator[Axes]:
    """Yield axes that are saved to `file` when the block ends.

    A bad name or folder, or a missing extra, is found before the work in the block is done.
    """
    from ..files.atomic import checked_path, whole_file
    from ..plots.style import SIZE

    path = checked_path(file, (".png", ".svg", ".pdf"))
    with needs_extra("plot", "drawing"):
        # Unlike pyplot, this never looks for a display.
        from matplotlib.figure import Figure

    with whole_file(path) as stream:
        figure = Figure(SIZE, layout="constrained")
        yield figure.add_subplot()
        figure.savefig(stream, format=path.suffix[1:].lower(), dpi=150)
