"""How Sphinx builds the manual: `make docs`. Any warning fails the build."""

import sys
from pathlib import Path

import trilattice
from sphinx.application import Sphinx

sys.path.insert(0, str(Path(__file__).parent))

project = html_title = "trilattice"
release = trilattice.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "checks", "mathml", "navigation"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
# Docstrings put code in single backticks, as Markdown does.
default_role = "literal"
# Curly quotes and dashes would change "gray" and --depth.
smartquotes = False

autodoc_default_options = {"members": True, "member-order": "bysource"}
maximum_signature_line_length = 88
# The annotations are long unions, and the docstrings say the same in words.
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_copy_source = html_show_copyright = False


def show_thirds(*event: str | None) -> tuple[str | None, str | None]:
    """Show a default chance as 1/3, and not to 16 digits."""
    *_, arguments, result = event
    return arguments and arguments.replace(repr(1 / 3), "1/3"), result


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-signature", show_thirds)
