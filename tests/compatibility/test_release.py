"""Today's code against the record of release 0.1.0, which tests/frozen/record.py made."""

import json
import shutil
from pathlib import Path

import pytest
import trilattice as tl
from frozen import calls, interface
from trilattice.command import main

RECORD = Path(__file__).parents[1] / "frozen" / "release-0.1"


def recorded(name):
    return json.loads((RECORD / f"{name}.json").read_text())


RESULTS = recorded("results")


@pytest.mark.parametrize("name", RESULTS)
def test_draws_are_identical_and_numbers_move_by_rounding_alone(name):
    found = calls.CALLS[name]()
    assert found.keys() == RESULTS[name].keys()
    for case, old in RESULTS[name].items():
        if isinstance(old, str):
            assert found[case] == old, case
            continue
        # An error or a price may be a difference, whose rounding is that of its terms.
        scale = 100 if name.startswith("prices") else abs(old[0])
        assert found[case] == pytest.approx(old, rel=1e-11, abs=1e-14 * scale), case


def test_a_half_done_checkpoint_resumes_from_its_saved_part(tmp_path):
    file, whole = shutil.copy(RECORD / "checkpoint.json", tmp_path), recorded("uninterrupted")
    f = calls.CountedSquare()
    assert calls.checkpointed(f, file) == pytest.approx(whole["value"], rel=1e-11)
    saved = sum(stop - start for start, stop in recorded("checkpoint")["done"])
    assert saved > 0.4 * whole["classes"]
    # The function is also called on a few classes, to see that it is the same one.
    assert 0 <= f.rows - (whole["classes"] - saved) < saved / 20


def is_default_order(new, old):
    """`order=None` picks the default, which for the released jumps is still "gray"."""
    return (new, old) in [("order=None", "order='gray'"), ("None", "'gray'")]


def test_no_order_still_means_gray(capsys):
    for command, make in {"paths": tl.paths, "profiles": tl.profiles}.items():
        assert list(make(5, 1)) == list(make(5, 1, order="gray"))
        outputs = []
        for options in [], ["--order", "gray"]:
            assert main([command, "5", "1", *options]) == 0
            outputs.append(capsys.readouterr().out)
        assert outputs[0] == outputs[1]


def takes_every_call(new, old):
    """Whether the signature `new` is `old` with more that is optional."""

    def parts(words):
        star = words.index("*") if "*" in words else len(words)
        return words[:star], words[star + 1 :]

    def kept(word, was):
        return was in (word, word.partition("=")[0]) or is_default_order(word, was)

    (positional, keywords), (old_positional, old_keywords) = parts(new), parts(old)
    rest = positional[len(old_positional) :] + keywords
    return (
        len(positional) >= len(old_positional)
        and all(map(kept, positional, old_positional))
        and all(any(kept(word, was) for word in rest) for was in old_keywords)
        and all("=" in word or word[0] == "*" or word in old_keywords for word in rest)
    )


@pytest.mark.parametrize(
    ("new", "is_taken"),
    [
        ("a b=1 * c d=2", True),
        ("a b=1 e=0 * f=0 d=2 c", True),
        ("a=0 b=1 * c=0 d=2", True),
        ("a b=1 * c d=2 e", False),
        ("a e=0 b=1 * c d=2", False),
        ("a * b=1 c d=2", False),
        ("a b=3 * c d=2", False),
        ("a b=1 * c d", False),
        ("a b=1 * c", False),
        ("x b=1 * c d=2", False),
    ],
)
def test_the_comparison_of_signatures(new, is_taken):
    assert takes_every_call(new.split(), ["a", "b=1", "*", "c", "d=2"]) == is_taken


def test_every_name_is_kept_with_its_signature():
    found = interface.names()
    for name, old in recorded("names").items():
        new = found[name]
        assert new is None if old is None else takes_every_call(new, old), (name, old, new)


def test_every_command_keeps_its_arguments():
    found = interface.commands()
    for command, arguments in recorded("commands").items():
        for name, new in found[command].items():
            assert name in arguments or not new["required"], (command, name)
        for name, old in arguments.items():
            new, where = found[command][name], (command, name)
            assert new["nargs"] == old["nargs"], where
            defaults = new["default"], old["default"]
            is_kept = defaults[0] == defaults[1] or is_default_order(*defaults)
            assert old["required"] or (is_kept and not new["required"]), where
            if new["choices"]:
                assert set(old["choices"] or [None]) <= set(new["choices"]), where
