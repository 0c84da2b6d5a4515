"""Records what a release does, for tests/compatibility to hold later code to it.

Run it once for each release, with that release installed and not the working tree:

    python -m venv old && old/bin/pip install git+file://$PWD@3635c45
    old/bin/python tests/frozen/record.py tests/frozen/release-0.1

It refuses a folder that exists: a record is never made anew.
"""

import json
import sys
from contextlib import suppress
from pathlib import Path


def write(file, groups):
    """Write JSON with one result on each line."""

    def text(value, depth):
        if not depth or not isinstance(value, dict):
            return json.dumps(value)
        lines = (f"{json.dumps(key)}: {text(part, depth - 1)}" for key, part in value.items())
        return "{\n" + ",\n".join(lines) + "\n}"

    file.write_text(text(groups, 2) + "\n")


def main(folder):
    import calls
    import interface

    folder.mkdir()
    write(folder / "results.json", {name: call() for name, call in calls.CALLS.items()})
    write(folder / "names.json", interface.names())
    write(folder / "commands.json", interface.commands())
    whole = calls.CountedSquare()
    value = calls.checkpointed(whole, None)
    with suppress(InterruptedError):
        calls.checkpointed(calls.CountedSquare(whole.rows // 2), folder / "checkpoint.json")
    write(folder / "uninterrupted.json", {"value": value, "classes": whole.rows})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
