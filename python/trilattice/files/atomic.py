"""Files that appear only when they are whole."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias

from .._arguments import shown

File: TypeAlias = str | os.PathLike[str]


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
    its permissions, and a named pipe or a device is written to directly.
    """
    target = Path(os.path.realpath(path))
    # The name is cut so that the longest names still leave room for the rest.
    part = target.parent / f".{target.name[:40]}.{os.urandom(6).hex()}.part"
    try:
        if path.exists() and not path.is_file():
            with path.open("wb") as stream:
                yield stream
            return
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        with part.open("xb") as stream:
            with suppress(OSError):
                shutil.copymode(target, part)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        part.replace(target)
    except OSError as error:
        if error.errno and error.filename in (None, str(part)):
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        with suppress(OSError):
            part.unlink()
