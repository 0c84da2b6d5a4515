"""Fail if a module of the core crate uses one that is not below it: see docs/architecture.md.

A module reaches another through `crate::`, or through enough `super::` to leave itself. Comments
and test files may name anything.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "rust/core/src"
#: From the top down. Modules on one line do not use each other.
LAYERS = """
control pricing
weights
walk
statistics
engine
model
profiles paths
flips csv
order
tree
error runtime
"""
HEIGHTS = {
    name: height
    for height, line in enumerate(reversed(LAYERS.splitlines()))
    for name in line.split()
}
#: Each file or folder here may also use these modules.
EXCEPTIONS = {
    # It quotes the limits of a tree, and wraps an interruption.
    "error.rs": {"runtime", "tree"},
}


def first_names(tree: str) -> Iterator[str]:
    """Yield the first name of each path in `a::b` or `{a::{b, c}, d}`, whatever follows it."""
    depth = 0
    for before, token in re.findall(r"(::)?(\w+|[{}])", tree):
        depth += {"{": 1, "}": -1}.get(token, 0)
        if depth <= 1 and not before and token not in "{}":
            yield token
        if depth == 0:
            return


def used_by(file: Path) -> set[str]:
    """Return the names at the root of the crate that `file` uses."""
    code = re.sub(r"//.*", "", file.read_text("utf-8"))
    nesting = len(file.relative_to(SOURCE).parts) - (file.name == "mod.rs")
    names = set()
    for start in re.finditer(rf"\bcrate::|\b(?:super::){{{nesting}}}", code):
        names |= set(first_names(code[start.end() :]))
    return names


def modules_by_name() -> dict[str, str]:
    """Return the module behind each name at the root of the crate."""
    root = (SOURCE / "lib.rs").read_text("utf-8")
    homes = {module: module for module in re.findall(r"\bmod (\w+);", root)}
    for module, imported in re.findall(r"^(?:pub\S* )?use (\w+)::([^;]*);", root, re.MULTILINE):
        homes |= dict.fromkeys(re.findall(r"(\w+)\s*(?:[,}]|$)", imported), homes[module])
    return homes


def faults() -> Iterator[str]:
    homes = modules_by_name()
    for file in sorted(SOURCE.rglob("*.rs")):
        parts = file.relative_to(SOURCE).with_suffix("").parts
        module = parts[0]
        if module == "lib" or {"tests", "testing"} & set(parts):
            continue
        if module not in HEIGHTS:
            yield f"{file}: {module} has no layer in {Path(__file__).name}"
            continue
        allowed = {module}.union(
            *(more for place, more in EXCEPTIONS.items() if file.is_relative_to(SOURCE / place))
        )
        for used in sorted({homes[name] for name in used_by(file) & set(homes)} - allowed):
            if HEIGHTS.get(used, 0) >= HEIGHTS[module]:
                yield f"{file}: {module} may not use {used}"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
