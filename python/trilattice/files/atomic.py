"""Files that appear only when they are whole."""

from __future__ import annotations

import errno
import os
import stat
import sys
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias

from .._arguments import shown

File: TypeAlias = str | os.PathLike[str]

# Seconds between tries to replace a file. A virus scanner or an indexer soon lets go of it.
_WAITS = (0.05, 0.15, 0.4)


def checked_path(file: File, suffixes: Collection[str] = ()) -> Path:
    """Return `file` as a path, which must end in one of `suffixes` if any are given."""
    try:
        path = Path(os.path.expanduser(file))
    except TypeError:
        raise TypeError(f"file must be a file name or a path, not {shown(file)}") from None
    if suffixes and path.suffix.lower() not in suffixes:
        *others, last = suffixes
        raise ValueError(f"file must end in {', '.join(others)} or {last}, not {shown(path.name)}")
    return path


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Yield a stream whose bytes take the place of `path` if the block ends without an error.

    They go to a hidden file beside it meanwhile. A link is followed, an existing file passes on
    its owner, group and permissions, and a named pipe or a device is written to directly. If the
    old file cannot be replaced, the new one is kept under a name that the error gives.
    """
    target = Path(os.path.realpath(path))
    # The name is cut so that the longest names still leave room for the rest.
    part = target.parent / f".{target.name[:40]}.{os.urandom(6).hex()}.part"
    is_whole = False
    try:
        if path.exists() and not path.is_file():
            with _closed_pipe_named(), path.open("wb") as stream:
                yield stream
            return
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        with part.open("xb") as stream:
            with suppress(OSError):
                _copy_access(target.stat(), stream.fileno())
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        try:
            _replace(part, target)
        except OSError as error:
            is_whole = part.exists()
            raise (_not_replaced(error, part, target) if is_whole else error) from None
    except OSError as error:
        if error.errno and error.filename in (None, str(part)):
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        if not is_whole:
            with suppress(OSError):
                part.unlink()


def _copy_access(old: os.stat_result, descriptor: int) -> None:
    """Give the new file the owner, group and mode of the old one, as far as this user may."""
    if not hasattr(os, "fchown"):
        return  # On Windows the mode says only that the file is writable.
    # Only root may give a file away, but anyone may choose among their own groups.
    for owner, group in (-1, old.st_gid), (old.st_uid, -1):
        with suppress(OSError):
            os.fchown(descriptor, owner, group)
    mode = stat.S_IMODE(old.st_mode)
    if os.fstat(descriptor).st_gid != old.st_gid:
        # The new group gets no right that its members lacked.
        mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    # This comes last, since a change of owner clears the set-id bits.
    os.fchmod(descriptor, mode)


def _replace(part: Path, target: Path) -> None:
    for wait in _WAITS:
        try:
            return os.replace(part, target)
        except PermissionError:
            time.sleep(wait)
    os.replace(part, target)


def _not_replaced(error: OSError, part: Path, target: Path) -> OSError:
    """Give the finished file a name that shows, and return the error that tells of it."""
    kept = target.with_name(f"{target.stem[:40]}.new-{os.urandom(3).hex()}{target.suffix[:10]}")
    try:
        part.rename(kept)
    except OSError:
        kept = part
    hint = ", perhaps because another program has it open" * isinstance(error, PermissionError)
    cause = f"cannot be replaced ({error.strerror or error}){hint}. The new file is kept as {kept}"
    return OSError(error.errno or errno.EIO, cause)


@contextmanager
def _closed_pipe_named() -> Iterator[None]:
    """Raise BrokenPipeError for a closed pipe on Windows too, which reports it as EINVAL."""
    try:
        yield
    except OSError as error:
        if sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename:
            raise OSError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
        raise
