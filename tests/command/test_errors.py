import shlex

import pytest
import trilattice as tl


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("frob", 2, "invalid choice: 'frob'"),
        ("profiles 7", 2, "required: END (see trilattice profiles --help)"),
        ("count -1", 2, "DEPTH: '-1' must not be negative"),
        ("count 2.5", 2, "DEPTH: '2.5' is not a whole number"),
        ("count 1e9", 1, "depth must be at most 30,000"),
        ("count 3 --floor 1", 1, "start (0) must not be below floor (1)"),
        ("paths 3 --order up", 2, "invalid choice: 'up'"),
        ("paths 3 --order flip --floor 0", 1, "takes no floor"),
        ("paths 3 --shard 0/2", 2, "I from 1 to N"),
        ("paths 3 --shard 3/2", 2, "I from 1 to N"),
        ("paths 3 --limit -1", 2, "must not be negative"),
        ("paths 3000 --skip 5", 1, "for indexing"),
        ("paths 3 -o rows.txt", 1, "must end in .csv, .npy or .parquet"),
        ("paths 3 -o absent/rows.csv", 1, "rows.csv: No such file or directory"),
        ("paths 3 -o rows.csv --no-header", 2, "a file always has its header"),
        ("paths 40 -o rows.npy", 1, "12,157,665,459,056,928,801 rows need at least 498 EB"),
        ("sums absent.csv --depth 3", 1, "absent.csv: No such file or directory"),
        ("plot 3 9 -o a.png", 1, "no path of 3 steps ends at level 9"),
        ("plot 4 0 -o a.gif", 1, "must end in .png, .svg or .pdf"),
        ("plot 4 0 -o a.png --rank 10", 2, "--rank must be under 10"),
        ("plot 4 0 -o a.png --order lex", 1, "order must be one of 'gray', 'shift'"),
        ("plot 900 0 -o a.png", 1, "depth must be at most 200"),
    ],
)
def test_an_error_is_one_line(run, tmp_path, monkeypatch, line, status, message):
    monkeypatch.chdir(tmp_path)
    outcome = run(line)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (status, "", 1)
    assert outcome.err.startswith("trilattice: error: ")
    assert message in outcome.err
    assert not list(tmp_path.iterdir())


def test_version_and_bare_call(run):
    assert run("--version").out == f"trilattice {tl.__version__}\n"
    assert run("") == run("--help")


@pytest.mark.parametrize("command", ["", "count", "profiles", "paths", "sums", "plot"])
def test_the_examples_in_the_help_run(run, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "values.csv").write_text("".join(f"{x},{x * x}\n" for x in range(-20, 21)))
    text = run(command, "--help").out
    assert max(map(len, text.splitlines())) <= 80
    lines = text.partition("examples:\n")[2].splitlines()
    examples = [line.split("  ")[1] for line in lines if line.startswith("  trilattice ")]
    assert examples
    for example in examples:
        words = shlex.split(example.partition("|")[0])[1:]
        if words[0] in ("profiles", "paths"):
            words += ["--limit", "3"]
        assert run("", *words).status == 0, example
