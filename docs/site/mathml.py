"""Formulas as MathML, which browsers typeset themselves. Sphinx would fetch MathJax instead."""

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator


def write(translator: HTML5Translator, formula: nodes.math | nodes.math_block) -> None:
    is_block = isinstance(formula, nodes.math_block)
    translator.body.append(tex2mathml(formula.astext(), as_block=is_block))
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (write, None), (write, None))
