"""Optional dependencies."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

_PACKAGES = {"plot": "matplotlib", "files": "pyarrow python-calamine"}


@contextmanager
def needs_extra(extra: str, purpose: str) -> Iterator[None]:
    """Name the extra in the error of any import that fails inside the block."""
    try:
        yield
    except ImportError as error:
        raise ImportError(
            f"{purpose} needs the extra trilattice[{extra}]: pip install {_PACKAGES[extra]}"
            f" ({error})",
            name=error.name,
        ) from error
