"""The parts of an `.xlsx` archive that calamine is given to read.

It gets a new archive with these parts alone, each of which has been measured. In the user's own
archive it might find more: it also opens `.xlsb` and `.ods`, has its own way to choose between
members of one name, and does not stop unpacking at the size that a member declares.
"""

from __future__ import annotations

import io
import posixpath
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from xml.parsers import expat

Attributes = dict[str, str]

_MOST_UNPACKED = 100_000_000
_WORKBOOK, _RELATIONSHIPS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
_PACKAGE = (
    '<Relationships><Relationship Id="rId1" Type="http://schemas.openxmlformats.org/'
    f'officeDocument/2006/relationships/officeDocument" Target="{_WORKBOOK}"/></Relationships>'
)


class LimitError(ValueError):
    """The workbook is sound, but too large."""


class Archive:
    """An `.xlsx` file that remembers which of its parts have been read."""

    def __init__(self, data: bytes) -> None:
        with damage_named():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._members = {_key(member.filename): member for member in self._zip.infolist()}
        self._read: dict[str, bytes] = {}
        if _WORKBOOK not in self._members:
            raise ValueError("this archive is no .xlsx workbook: save the table as .xlsx or CSV")

    def part(self, name: str) -> bytes:
        """Return the content of a part, which is empty if there is no such part."""
        if name not in self._read and (member := self._members.get(_key(name))):
            if member.file_size + sum(map(len, self._read.values())) > _MOST_UNPACKED:
                raise LimitError(f"a workbook may unpack to at most {_MOST_UNPACKED // 10**6} MB")
            # With other methods, or with no size to read, zipfile unpacks without a limit.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError(f"{name} is packed in a way that .xlsx does not allow")
            with self._zip.open(member) as stream:
                self._read[name] = stream.read(member.file_size)
        return self._read.get(name, b"")

    def elements(self, name: str, tag: str) -> list[Attributes]:
        """Return the attributes of each element of a part that is called `tag`."""
        found: list[Attributes] = []
        parse(self.part(name), lambda its, values: found.append(values) if its == tag else None)
        return found

    def visible_sheets(self) -> dict[str, str]:
        """Return the part of each visible worksheet, by the name of the sheet."""
        targets = {
            link.get("Id"): link["Target"]
            for link in self.elements(_RELATIONSHIPS, "Relationship")
            if link.get("Type", "").endswith("/worksheet")
        }
        parts = {}
        for sheet in self.elements(_WORKBOOK, "sheet"):
            link = next((value for key, value in sheet.items() if _local(key) == "id"), None)
            if sheet.get("state", "visible") == "visible" and (target := targets.get(link)):
                inside = target if target.startswith(("/", "xl/")) else f"xl/{target}"
                parts[sheet["name"]] = part = posixpath.normpath(inside).lstrip("/")
                if not _key(part).endswith(".xml"):
                    raise ValueError(f"a sheet is stored as {part[-40:]!r}, which is not XML")
        return parts

    def awaits_calculation(self) -> bool:
        """Whether the writer says that the results stored with formulas are not to be trusted."""
        return any(
            settings.get("fullCalcOnLoad") in ("1", "true")
            or settings.get("calcOnSave") in ("0", "false")
            for settings in self.elements(_WORKBOOK, "calcPr")
        )

    def parts_read(self) -> dict[str, bytes]:
        """Return the parts that have been read, by name."""
        return dict(self._read)


def packed(parts: dict[str, bytes]) -> io.BytesIO:
    """Return a workbook that holds `parts` and nothing else."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("_rels/.rels", _PACKAGE)
        for name, content in parts.items():
            archive.writestr(name, content)
    stream.seek(0)
    return stream


def parse(
    content: bytes,
    start: Callable[[str, Attributes], object],
    end: Callable[[str], object] | None = None,
    text: Callable[[str], object] | None = None,
) -> None:
    """Call back for each element of a part. As in calamine, a tag's prefix does not count."""
    if not content:
        return
    # Two parsers would not agree on what these hold.
    if b"<!DOCTYPE" in content or b"\0" in content:
        raise ValueError("a part is not plain XML in UTF-8")
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = lambda tag, attributes: start(_local(tag), attributes)
    parser.EndElementHandler = (lambda tag: end(_local(tag))) if end else None
    parser.CharacterDataHandler = text
    parser.Parse(content, True)


@contextmanager
def damage_named() -> Iterator[None]:
    """Report whatever goes wrong in the block as damage to the workbook."""
    # The unpackers raise errors of a dozen kinds, and a Rust panic is not even an Exception.
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError, LimitError):
        raise
    except BaseException as error:
        cause = " ".join(str(error).split())[:200]
        raise ValueError(f"the workbook is damaged ({cause})") from None


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _key(name: str) -> str:
    return name.replace("\\", "/").lower()
