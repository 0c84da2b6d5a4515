"""The sidebar. It is added to index.md as Sphinx reads it, so that file stays plain Markdown.

Sphinx warns of a page that is not listed here.
"""

from sphinx.application import Sphinx

PARTS = {
    "Paths and classes": ["enumeration", "mathematics"],
    "Random walks": ["walks", "totals", "statistics", "expectations", "scaling", "control"],
    "Options": ["pricing", "time-spent"],
    "In and out": ["command", "files", "pictures"],
    "API reference": ["api/sequences", "api/walks", "api/control", "api/pricing", "api/files"],
    "Measurements": ["performance", "performance/*"],
    "Development": ["architecture"],
}


def add_sidebar(app: Sphinx, page: str, source: list[str]) -> None:
    if page == "index":
        for caption, pages in PARTS.items():
            lines = ["```{toctree}", ":hidden:", ":glob:", f":caption: {caption}", *pages, "```"]
            source[0] += "\n" + "\n".join(lines) + "\n"


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_sidebar)
