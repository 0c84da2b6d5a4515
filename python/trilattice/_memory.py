"""How much memory is left, and refusals of results that would not fit in it."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ._arguments import shown

# Asking the system takes longer than making a result this small.
_ALWAYS_FITS = 2**24
_PROC = Path("/proc")
# By the type of file system: the files of a group's limit and use, and the prefix of its totals.
_CGROUP_FILES = {
    "cgroup": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
    "cgroup2": ("memory.max", "memory.current", ""),
}


def require_memory(size: int, what: str) -> None:
    """Raise MemoryError, naming `what` and its `size` in bytes, unless that much is available.

    An allocation may not fail: the system promises the memory, and kills the process later.
    """
    if size > _ALWAYS_FITS and size > (available := available_memory()):
        raise MemoryError(
            f"{what} needs {shown_bytes(size)} of memory, but {shown_bytes(available)} is available"
        )


def available_memory(allocated: int = 0) -> int:
    """Return the bytes that this process can still take, under every limit that it can see.

    The system counts a page only once it is written to. So whatever is not yet resident of the
    bytes already `allocated` is taken off.
    """
    status = _sizes(_PROC / "self/status")
    unwritten = max(0, allocated - status.get("RssAnon", allocated) - status.get("VmSwap", 0))
    physical = (left - unwritten for left in (*_left_on_machine(), *_left_in_cgroups()))
    return max(0, min([sys.maxsize, *physical, *_left_under_ulimits(status)]))


def shown_bytes(size: int) -> str:
    """Return a size as people read it.

    >>> shown_bytes(81_004_615_366)
    '81 GB'
    """
    for power, unit in enumerate(["bytes", "kB", "MB", "GB", "TB", "PB", "EB", "ZB"]):
        if size < 999 * 1000**power:
            return f"{size / 1000**power:.3g} {unit}"
    return f"{shown(size)} bytes"


def _left_on_machine() -> Iterator[int]:
    with suppress(AttributeError, ValueError, OSError):
        if (pages := os.sysconf("SC_PHYS_PAGES")) > 0:
            yield pages * os.sysconf("SC_PAGE_SIZE")
    with suppress(KeyError):
        yield _sizes(_PROC / "meminfo")["MemAvailable"]


def _left_under_ulimits(status: dict[str, int]) -> Iterator[int]:
    with suppress(ImportError):
        import resource

        for kind, used in (resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData"):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield limit - status.get(used, 0)


def _left_in_cgroups() -> Iterator[int]:
    for kind, folder in _cgroups():
        limit_file, use_file, prefix = _CGROUP_FILES[kind]
        # The file is missing or reads "max" where a group has no limit.
        if (limit := _text(folder / limit_file).strip()).isdigit():
            stat = _sizes(folder / "memory.stat")
            # The group is charged for cached files, but gives them up when it needs the room.
            cached = sum(stat.get(f"{prefix}{name}_file", 0) for name in ("active", "inactive"))
            used = max(0, int(_text(folder / use_file) or 0) - cached)
            # Version 1 also tells of limits on groups above those that are mounted.
            yield min(int(limit), stat.get("hierarchical_memory_limit", int(limit))) - used


def _cgroups() -> Iterator[tuple[str, Path]]:
    """Yield the kind and folder of this process's memory group, and of each group above it."""
    groups = {}
    for controllers, group in re.findall(r"(?m)^\d+:(.*?):(.*)$", _text(_PROC / "self/cgroup")):
        if not controllers or "memory" in controllers.split(","):
            groups["cgroup" if controllers else "cgroup2"] = Path(group)
    pattern = r"(?m)^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2|cgroup(?= \S+ \S*\bmemory\b)) "
    for root, mount, kind in re.findall(pattern, _text(_PROC / "self/mountinfo")):
        # A container's mount shows only the groups under `root`.
        root, group = _unescaped(root), groups.get(kind, Path())
        inner = group.relative_to(root) if group.is_relative_to(root) else Path()
        for part in inner, *inner.parents:
            yield kind, _unescaped(mount) / part


def _unescaped(path: str) -> Path:
    return Path(re.sub(r"\\([0-7]{3})", lambda octal: chr(int(octal[1], 8)), path))


def _sizes(file: Path) -> dict[str, int]:
    """Read lines such as `MemAvailable: 12 kB` and `active_file 4096`, in bytes."""
    lines = re.findall(r"(?m)^(\w+):?[ \t]+(\d+)( kB)?$", _text(file))
    return {name: int(number) * (1024 if unit else 1) for name, number, unit in lines}


def _text(file: Path) -> str:
    try:
        return os.fsdecode(file.read_bytes())
    except OSError:
        return ""
