"""The file from which an expectation resumes.

It is JSON. `stretches` lists each end with its number of classes, and ranks number those in turn,
each end's in Gray order. The sums are exact fractions in hexadecimal.

`sha256` is the digest of the rest, as compact JSON with sorted
keys. A function is known by its values on a sample of classes, so it may be renamed, wrapped
or run by another Python.
"""

from __future__ import annotations

import hashlib
import json
import time
from fractions import Fraction
from typing import Any

import numpy as np

from ...._arguments import shown
from ....files.atomic import File, checked_path, whole_file
from ...model.trinomial import Law
from .job import Job
from .ledger import Ledger
from .probes import agrees, probes

FORMAT, VERSION = "trilattice checkpoint", 1

# Anything longer is some other file, and is not read into memory.
_MOST_BYTES = 2**26
# Saves are spaced by this share of the time run so far, within these seconds.
_SHARE, _SOONEST, _LATEST = 0.02, 0.1, 30.0


class Checkpoint:
    """A file that is read once, and then replaced whole from time to time."""

    def __init__(self, file: File, job: Job, law: Law, end: int | None) -> None:
        try:
            # `f` may change the working folder.
            self._path = checked_path(file).absolute()
        except TypeError:
            raise TypeError(
                f"checkpoint must be a file name or a path, not {shown(file)}"
            ) from None
        self._identity = _identity(job, law, end)
        self.saved, self._probes = (
            self._read(job, law) if self._path.exists() else (Ledger(), probes(job, law))
        )
        self._began = self._due = time.monotonic()

    def offer(self, ledger: Ledger) -> None:
        """Save `ledger` if the last save was long enough ago."""
        if time.monotonic() >= self._due:
            self.save(ledger)

    def save(self, ledger: Ledger) -> None:
        if ledger is self.saved:
            return
        content = {
            "format": FORMAT,
            "version": VERSION,
            **self._identity,
            "done": [[ranks.start, ranks.stop] for ranks in ledger.done],
            "total": list(map(hex, ledger.total.as_integer_ratio())),
            "probability": list(map(hex, ledger.probability.as_integer_ratio())),
            "probes": self._probes,
        }
        content["sha256"] = _digest(content)
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in content.items())
        with whole_file(self._path) as stream:
            stream.write(("{\n" + ",\n".join(lines) + "\n}\n").encode())
        now = time.monotonic()
        self.saved = ledger
        self._due = now + min(max((now - self._began) * _SHARE, _SOONEST), _LATEST)

    def _read(self, job: Job, law: Law) -> tuple[Ledger, list[Any]]:
        content = self._content()
        for key, value in self._identity.items():
            if content[key] != value:
                theirs = f" ({shown(content[key])})" if key in ("end", "lattice") else ""
                raise self._refusal(f"is from another {'end' if key == 'end' else 'walk'}{theirs}")
        if not agrees(job, law, content["probes"]):
            raise self._refusal("is from another function: f now returns other values")
        sums = (
            Fraction(*(int(part, 16) for part in content[key])) for key in ("total", "probability")
        )
        return Ledger(tuple(range(*ranks) for ranks in content["done"]), *sums), content["probes"]

    def _content(self) -> dict[str, Any]:
        content = None
        if self._path.is_file() and self._path.stat().st_size <= _MOST_BYTES:
            try:
                content = json.loads(self._path.read_bytes())
            except (ValueError, RecursionError):
                content = None
        if not isinstance(content, dict) or content.get("format") != FORMAT:
            raise self._refusal("is damaged, or is no checkpoint")
        if isinstance(version := content.get("version"), int) and version > VERSION:
            raise self._refusal(f"has version {shown(version)}, and needs a newer trilattice")
        if content.pop("sha256", None) != _digest(content):
            raise self._refusal("is damaged: it does not match its checksum")
        return content

    def _refusal(self, reason: str) -> ValueError:
        return ValueError(
            f"checkpoint {self._path} {reason}. It is left as it is:"
            " name another file, or delete it to start afresh"
        )


def _identity(job: Job, law: Law, end: int | None) -> dict[str, Any]:
    """What a resumed job must share with the saved one, apart from its function."""
    chances = np.array([law.up, law.down], "<f8")
    lattice = law.lattice
    return {
        "lattice": {
            "depth": lattice.depth,
            "start": lattice.start,
            "floor": lattice.levels[0],
            "ceiling": lattice.levels[-1],
        },
        "chances": hashlib.sha256(chances.tobytes()).hexdigest(),
        "end": end,
        "stretches": [[classes.end, classes.size] for classes in job.ends],
    }


def _digest(content: dict[str, Any]) -> str:
    text = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()
