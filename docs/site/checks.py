"""Warnings of our own: for a public name with no entry, and for anything from another host."""

import importlib
import re
from collections.abc import Iterator
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.logging import getLogger

PUBLIC_MODULES = ["trilattice", *(f"trilattice.{name}" for name in ["files", "plots", "pricing"])]
#: What a browser fetches by itself: the source of a tag, a <link>, and a URL in a style sheet.
REMOTE = re.compile(
    r"""(?:<\w[^<>]*\ssrc(?:set)?=|<link[^<>]*\shref=|url\(|@import\s*)["']?((?:https?:)?//[^"'\s)]+)"""
)
warn = getLogger(__name__).warning


def public_names() -> Iterator[str]:
    """Yield the full name of everything that is exported, and of each member of a class."""
    for module in map(importlib.import_module, PUBLIC_MODULES):
        for name in module.__all__:
            yield f"{module.__name__}.{name}"
            thing = getattr(module, name)
            if isinstance(thing, type) and not issubclass(thing, Exception | tuple):
                members = {*dir(thing), *getattr(thing, "__dataclass_fields__", ())}
                yield from (f"{module.__name__}.{name}.{member}" for member in sorted(members))


def check_names(app: Sphinx, env: BuildEnvironment) -> None:
    for name in public_names():
        if "._" not in name and name not in env.domains.python_domain.objects:
            warn(f"{name} is public, but has no docstring or is not in docs/api")


def check_hosts(app: Sphinx, error: Exception | None) -> None:
    for file in Path(app.outdir).rglob("*"):
        if file.suffix in (".html", ".css"):
            for address in REMOTE.findall(file.read_text("utf-8")):
                warn(f"{file.name} loads {address} from another host")


def setup(app: Sphinx) -> None:
    app.connect("env-check-consistency", check_names)
    app.connect("build-finished", check_hosts)
