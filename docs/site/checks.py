"""Warnings of our own: for a public name with no entry, and for anything from another host."""

import importlib
import re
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


def check_names(app: Sphinx, env: BuildEnvironment) -> None:
    entries = env.domains.python_domain.objects
    for module in PUBLIC_MODULES:
        for name in importlib.import_module(module).__all__:
            if not name.startswith("_") and f"{module}.{name}" not in entries:
                warn(f"{module}.{name} is public, but not in docs/api")


def check_hosts(app: Sphinx, error: Exception | None) -> None:
    for file in Path(app.outdir).rglob("*"):
        if file.suffix in (".html", ".css"):
            for address in REMOTE.findall(file.read_text("utf-8")):
                warn(f"{file.name} loads {address} from another host")


def setup(app: Sphinx) -> None:
    app.connect("env-check-consistency", check_names)
    app.connect("build-finished", check_hosts)
