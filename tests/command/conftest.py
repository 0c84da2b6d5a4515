import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import pytest
from trilattice.command import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        """The cells under the header of CSV output."""
        return [tuple(line.split(",")) for line in self.out.splitlines()[1:]]

    @property
    def integers(self):
        return [tuple(map(int, row)) for row in self.rows]


@pytest.fixture(scope="session")
def run():
    """Run a command line in this process, with the words of `line` and then `more`."""

    def run(line, *more, terminal=False, stdin=""):
        out, err = io.TextIOWrapper(io.BytesIO(), "utf-8"), io.StringIO()
        out.isatty = lambda: terminal
        with redirect_stdout(out), redirect_stderr(err), pytest.MonkeyPatch.context() as patch:
            patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
            patch.setenv("COLUMNS", "80")
            try:
                status = main([*line.split(), *map(str, more)])
            except SystemExit as end:
                status = end.code
        out.seek(0)
        return Outcome(status, out.read(), err.getvalue())

    return run
