"""Replacing a file, and what Windows does otherwise, which is simulated."""

import errno
import io
import os
import stat
import sys
import time

import pytest
from trilattice.command import main
from trilattice.files.atomic import whole_file

as_root = pytest.mark.skipif(getattr(os, "geteuid", lambda: 1)() != 0, reason="gives files away")


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda _: None)
    (file := tmp_path / "rows.csv").write_text("old")
    return file


def replace(file):
    with whole_file(file) as stream:
        stream.write(b"new")


def refusing(real, refuses):
    def call(*arguments):
        if refuses(*arguments):
            raise PermissionError(errno.EACCES, "Access is denied")
        return real(*arguments)

    return call


@as_root
@pytest.mark.parametrize(
    ("refuses", "owner", "group", "mode"),
    [
        (lambda *_: False, 1234, 5678, 0o664),
        (lambda _, owner, __: owner != -1, 0, 5678, 0o664),
        (lambda *_: True, 0, None, 0o644),
    ],
    ids=["root", "a member of the group", "a stranger"],
)
def test_owner_group_and_mode_are_kept_where_allowed(
    file, monkeypatch, refuses, owner, group, mode
):
    own_group = file.stat().st_gid
    os.chown(file, 1234, 5678)
    file.chmod(0o664)
    monkeypatch.setattr(os, "fchown", refusing(os.fchown, refuses))
    replace(file)
    new = file.stat()
    assert (new.st_uid, new.st_gid, stat.S_IMODE(new.st_mode)) == (owner, group or own_group, mode)
    assert file.read_text() == "new"


def test_a_file_that_is_open_for_a_moment_is_replaced(file, monkeypatch):
    is_open = iter([True, True, False])
    monkeypatch.setattr(os, "replace", refusing(os.replace, lambda *_: next(is_open)))
    replace(file)
    assert (list(file.parent.iterdir()), file.read_text()) == ([file], "new")


@pytest.mark.parametrize("can_rename", [True, False])
def test_the_output_is_kept_while_the_old_file_is_open(file, monkeypatch, can_rename):
    monkeypatch.setattr(os, "replace", refusing(os.replace, lambda *_: True))
    monkeypatch.setattr(os, "rename", refusing(os.rename, lambda *_: not can_rename))
    with pytest.raises(PermissionError, match="another program has it open") as refusal:
        replace(file)
    (kept,) = set(file.parent.iterdir()) - {file}
    assert (file.read_text(), kept.read_text()) == ("old", "new")
    assert kept.suffix == (".csv" if can_rename else ".part")
    assert refusal.value.filename == str(file)
    assert refusal.value.strerror.endswith(f"kept as {kept}")


class Invalid(io.FileIO):
    def write(self, _):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize("line", ["count 3", "paths 3"])
@pytest.mark.parametrize(
    ("platform", "is_pipe", "status"), [("win32", True, 0), ("win32", False, 1), ("linux", True, 1)]
)
def test_einval_is_a_closed_pipe_only_on_windows(file, capsys, line, platform, is_pipe, status):
    reader, writer = os.pipe() if is_pipe else (os.open(file, flag) for flag in (0, os.O_WRONLY))
    os.close(reader)
    stream = io.TextIOWrapper(io.BufferedWriter(Invalid(writer, "w")))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        patch.setattr(sys, "stdout", stream)
        assert main(line.split()) == status
    assert capsys.readouterr().err == "trilattice: error: Invalid argument\n" * status
    stream.buffer.raw.close()


@pytest.mark.skipif(os.name != "posix", reason="needs a device with a path")
def test_a_named_pipe_that_is_closed_on_windows(monkeypatch, tmp_path):
    (device := tmp_path / "pipe.csv").symlink_to(os.devnull)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(BrokenPipeError), whole_file(device):
        raise OSError(errno.EINVAL, "Invalid argument")
