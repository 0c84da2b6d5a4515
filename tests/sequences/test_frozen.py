"""What users have stored must keep its meaning. Never regenerate these fixtures: add new ones."""

import hashlib
import json
import pickle
from pathlib import Path

import pytest
import trilattice as tl

FROZEN = Path(__file__).parent.parent / "frozen"
ORDERS = json.loads((FROZEN / "orders-0.1.json").read_text())
ORDERS += json.loads((FROZEN / "wide-orders.json").read_text())


def digest(function, arguments):
    """The SHA-256 of all items, or of 40 stretches across a list that is too long for that."""
    sequence = getattr(tl, function)(**arguments)
    whole = sequence.size < 10**6
    parts = [sequence] if whole else [shard[:500] for shard in sequence.shards(40)]
    return hashlib.sha256(b"".join(part.to_numpy("<i2").tobytes() for part in parts)).hexdigest()


@pytest.mark.parametrize(("function", "arguments", "expected"), ORDERS)
def test_each_order_matches_its_digest(function, arguments, expected):
    assert digest(function, arguments) == expected


def test_pickled_sequences_and_iterators_open():
    stored = pickle.loads((FROZEN / "sequences-0.1.pickle").read_bytes())
    assert len(stored) == 7
    for sequence, iterator, items in stored:
        assert list(sequence) == items
        assert list(iterator) == items[5:]


def test_pickles_with_other_jumps_open():
    stored = pickle.loads((FROZEN / "wide-sequences.pickle").read_bytes())
    assert len(stored) == 9
    for sequence, iterator, items in stored:
        assert list(sequence) == items
        assert list(iterator) == items[5:]
