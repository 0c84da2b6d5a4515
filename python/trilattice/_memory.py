"""Refusals of results that would not fit in memory."""

from __future__ import annotations

import os
import re
import sys
from contextlib import suppress

from ._arguments import shown

# Asking the system takes longer than making a result this small.
_ALWAYS_FITS = 2**26


def require_memory(size: int, what: str) -> None:
    """Raise MemoryError, naming `what` and its `size` in bytes, unless that much is available.

    An allocation would not fail: the system promises the memory, and kills the process later.
    """
    if size > _ALWAYS_FITS and size > (available := _available()):
        raise MemoryError(
            f"{what} needs {shown_bytes(size)} of memory, but {shown_bytes(available)} is available"
        )


def shown_bytes(size: int) -> str:
    """Return a size as people read it.

    >>> shown_bytes(81_004_615_366)
    '81 GB'
    """
    for power, unit in enumerate(["bytes", "kB", "MB", "GB", "TB", "PB", "EB", "ZB"]):
        if size < 999 * 1000**power:
            return f"{size / 1000**power:.3g} {unit}"
    return f"{shown(size)} bytes"


def _available() -> int:
    limits = [sys.maxsize]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError), open("/proc/meminfo") as file:
        kilobytes = re.findall(r"MemAvailable:\s*(\d+)", file.read())
        limits += [int(found) * 1024 for found in kilobytes]
    # A container's own limit; the file reads "max" if it has none.
    with suppress(OSError, ValueError), open("/sys/fs/cgroup/memory.max") as file:
        limits.append(int(file.read()))
    return min(limits)
