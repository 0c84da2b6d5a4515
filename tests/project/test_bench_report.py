"""What `make bench` writes to the manual, and what it keeps for the terminal."""

import pytest
import report
from harness import Figure, Ratio


@pytest.mark.parametrize(
    ("ratio", "unit", "words"),
    [
        (1 / 5.43, "s", "5.4× faster"),
        (1 / 5819, "s", "5,800× faster"),
        (1 / 2e6, "s", "2,000,000× faster"),
        (1.26, "s", "1.3× as long"),
        (0.98, "s", "about the same"),
        (0.25, "MB", "4× smaller"),
        (12, "MB", "12× as large"),
    ],
)
def test_a_ratio_is_put_in_words(ratio, unit, words):
    assert report.comparison(ratio, unit) == words


def test_only_the_terminal_sees_the_targets():
    results = [Ratio("a sum", "a loop", 1, 4, must=0.5, goal=0.1), Figure("its peak", 7, "MB", 5)]
    assert report.for_manual(results).splitlines()[2:] == [
        "| a sum | 1 s | a loop | 4 s | 4× faster |",
        "| its peak | 7 MB |  |  |  |",
    ]
    assert report.with_targets(results).splitlines()[2:] == [
        "| a sum | 1 s | a loop | 4 s | 4× faster | 2× faster: met | 10× faster: MISSED |",
        "| its peak | 7 MB |  |  |  | 5 MB: MISSED |  |",
    ]


def test_a_section_is_added_once_and_then_replaced():
    def page(*sections):
        text = "# Title\n"
        for name, body in sections:
            text = report.with_section(text, name, body)
        return text

    replaced = page(("a", "old"), ("b", "kept"), ("a", "new"))
    assert replaced == page(("a", "new"), ("b", "kept"))
    assert replaced.index("# Title") < replaced.index("new") < replaced.index("kept")
