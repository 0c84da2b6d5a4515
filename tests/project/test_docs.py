"""Every example in the manual runs, and prints what is shown."""

import doctest
import io
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stdout, suppress
from pathlib import Path

import pytest
from trilattice.command import main
from trilattice.command.price.products import PRODUCTS

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
#: The blocks that run: Python, commands that write to a pipe, and commands on a terminal.
EXAMPLES = {"python", "console", "shell-session"}
#: Those that do not: signatures, diagrams, excerpts, and code that installs or needs a cluster.
ILLUSTRATIONS = {"text", "sh", "py", "rust"}


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page):
    """Yield the language, first line number and text of each block of code."""
    text = page.read_text("utf-8")
    for block in re.finditer(r"^```([\w-]*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL):
        yield block[1], text.count("\n", 0, block.start(2)), block[2]


def run_python(code, line, page, names):
    if not code.startswith(">>>"):
        exec(compile("\n" * line + code, str(page), "exec"), names)
        return
    test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), line)
    assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
    names.update(test.globs)


def run_console(block):
    python = shlex.quote(Path(sys.executable).as_posix())
    programs = f'trilattice() {{ {python} -m trilattice "$@"; }}; python() {{ {python} "$@"; }}\n'
    for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
        run = subprocess.run(
            [shutil.which("bash"), "-c", programs + command],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        assert doctest.OutputChecker().check_output(shown, run.stdout, FLAGS), (command, run.stdout)
        assert (run.returncode != 0) == ("error:" in shown), command


def shown_on_a_terminal(arguments):
    terminal = io.TextIOWrapper(io.BytesIO(), "utf-8")
    terminal.isatty = lambda: True
    with redirect_stdout(terminal), suppress(SystemExit):
        main(arguments)
    terminal.seek(0)
    return terminal.read()


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(kind in EXAMPLES for kind, _, _ in blocks(page))],
    ids=name_of,
)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["python"])
    monkeypatch.setenv("MPLBACKEND", "agg")
    names = {"__name__": "__main__"}
    for language, line, code in blocks(page):
        if language == "python":
            run_python(code, line, page, names)
        elif language == "console":
            run_console(code)
        elif language == "shell-session":
            command, shown = code.removeprefix("$ trilattice ").split("\n", 1)
            assert shown_on_a_terminal(shlex.split(command)) == shown


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_no_example_is_left_unrun(page):
    found = list(blocks(page))
    assert {kind for kind, _, _ in found} <= EXAMPLES | ILLUSTRATIONS
    prompts = re.compile(r"^ *(?:>>>|\$) .*", re.MULTILINE)
    run = [line for kind, _, code in found if kind in EXAMPLES for line in prompts.findall(code)]
    assert prompts.findall(page.read_text("utf-8")) == run


def test_the_page_of_the_command_has_every_flag():
    commands = ["", "count", "profiles", "paths", "sums", "plot", *(f"price {p}" for p in PRODUCTS)]
    helps = " ".join(shown_on_a_terminal([*command.split(), "--help"]) for command in commands)
    flags = re.compile(r"--[a-z][a-z-]*")
    page = (ROOT / "docs/command.md").read_text("utf-8")
    assert set(flags.findall(helps)) == set(flags.findall(page))


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_the_tests_that_the_mathematics_page_names_exist():
    sources = [*ROOT.glob("tests/**/*.py"), *ROOT.glob("rust/**/*.rs")]
    code = "".join(source.read_text("utf-8") for source in sources)
    named = re.findall(r"`(test_\w+)`", (ROOT / "docs/mathematics.md").read_text("utf-8"))
    assert len(named) > 10
    assert [name for name in named if f"def {name}(" not in code] == []
