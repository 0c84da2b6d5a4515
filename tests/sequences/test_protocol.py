"""A sequence behaves like the list of its items, however it is sliced."""

import copy
import pickle
import sys
from collections import Counter
from collections.abc import Sequence
from itertools import islice

import numpy as np
import pytest
import trilattice as tl
from cases import sliced_cases, whole_cases
from hypothesis import given, settings
from hypothesis import strategies as st


@settings(max_examples=300)
@given(sliced_cases())
def test_iteration_indexing_and_search_agree(case):
    sequence, expected = case
    assert isinstance(sequence, Sequence)
    assert (sequence.size, len(sequence), bool(sequence)) == (len(expected),) * 2 + (
        bool(expected),
    )
    assert list(sequence) == expected
    assert list(reversed(sequence)) == expected[::-1]
    for index, item in enumerate(expected):
        assert sequence[index] == sequence[index - len(expected)] == item
        assert sequence.index(item) == index
        assert item in sequence
    for outside in (len(expected), -len(expected) - 1):
        with pytest.raises(IndexError):
            sequence[outside]


@given(whole_cases)
def test_a_slice_holds_only_its_own_items(case):
    sequence, expected = case
    part, inside = sequence[1:-1:2], expected[1:-1:2]
    assert [item for item in expected if item in part] == inside
    assert [part.count(item) for item in expected] == [inside.count(item) for item in expected]
    for item in expected[::2][:3]:
        with pytest.raises(ValueError, match="is not in"):
            part.index(item)


def test_index_takes_a_start_and_a_stop_like_a_list():
    paths = tl.paths(3)
    assert paths.index(paths[9], 5, 10) == paths.index(paths[9], -18) == 9
    for start, stop in [(10, None), (0, 9)]:
        with pytest.raises(ValueError, match="is not in"):
            paths.index(paths[9], start, stop)


@given(sliced_cases(), st.integers(0, 40))
def test_an_iterator_resumes_from_a_pickle(case, taken):
    sequence, expected = case
    iterator = iter(sequence)
    assert [next(iterator) for _ in expected[:taken]] == expected[:taken]
    for twin in (pickle.loads(pickle.dumps(iterator)), copy.copy(iterator), iterator):
        assert list(twin) == expected[taken:]
    assert list(pickle.loads(pickle.dumps(iterator))) == []


@given(sliced_cases(), st.integers(1, 9))
def test_shards_are_contiguous_near_equal_and_small_to_pickle(case, n):
    sequence, expected = case
    pickles = [pickle.dumps(shard) for shard in sequence.shards(n)]
    shards = [pickle.loads(stored) for stored in pickles]
    assert shards == sequence.shards(n)
    assert len(shards) == n
    assert [item for shard in shards for item in shard] == expected
    assert max(map(len, shards)) - min(map(len, shards)) <= 1
    assert isinstance(sequence, tl.Flips) or max(map(len, pickles)) < 160


def test_equal_sequences_hash_alike():
    assert len({tl.paths(3), tl.paths(3)[:], tl.paths(3)[::-1][::-1]}) == 1
    assert tl.paths(3) not in (tl.paths(3)[1:], tl.paths(3, steps=True), tl.paths(3, 0), 27)


@pytest.mark.parametrize("sequence", [tl.profiles(4, 0), tl.paths(3, 0)[1::2]], ids=repr)
def test_samples_are_seeded_and_uniform(sequence):
    drawn = sequence.sample(3000, seed=1)
    assert drawn == sequence.sample(3000, np.random.default_rng(1)) != sequence.sample(3000, 2)
    counts, mean = Counter(drawn), 3000 / sequence.size
    assert set(counts) == set(sequence)
    assert all(abs(count - mean) < 4 * mean**0.5 for count in counts.values())


def test_samples_of_a_huge_sequence_reach_all_of_it():
    paths = tl.paths(100, 0)
    ranks = [paths.index(path) for path in paths.sample(1000, seed=3)]
    quarters = Counter(4 * rank // paths.size for rank in ranks)
    assert all(200 < quarters[quarter] < 300 for quarter in range(4))
    assert 430 < sum(rank % 2 for rank in ranks) < 570


def test_len_points_to_size_when_it_cannot_answer():
    paths = tl.paths(43, 0)
    assert len(paths[: sys.maxsize]) == sys.maxsize
    with pytest.raises(OverflowError, match=r"\.size"):
        len(paths[: sys.maxsize + 1])


def test_numpy_integers_and_rows_are_accepted():
    classes = tl.profiles(np.int8(7), np.int64(2), start=np.uint8(0), floor=np.int16(-9))
    for dtype in (np.int8, np.uint64, np.float32):
        row = classes.to_numpy(dtype)[46]
        assert row in classes
        assert classes.index(row) == classes.index(list(row.tolist())) == 46
    assert classes[np.int32(46)] == classes[np.uint8(46) :][0] == classes[46]
    path = np.array(classes.representative(row))
    assert classes.of(path) == classes.of(tl.flips(path)[0]) == classes[46]


@pytest.mark.parametrize("stranger", [None, 3, "000", b"\0\0\0", (0, 0.5, 0), (0, 10**30, 0), {}])
def test_what_is_no_item_is_not_in_a_sequence(stranger):
    assert stranger not in tl.paths(2, 0)
    assert stranger not in tl.paths(2, 0)[1:]


@pytest.mark.parametrize(
    ("sequence", "text"),
    [
        (tl.profiles(30, 0), "<profiles(30, 0): 12,342,849 items>"),
        (tl.paths(4, floor=0, steps=True)[2:3], "<paths(4, floor=0, steps=True)[2:3]: 1 item>"),
        (tl.paths(2, 0, order="lex")[::-1], "<paths(2, 0, order='lex')[2::-1]: 3 items>"),
        (tl.paths(10_000), "<paths(10000): 1.63e+4771 items>"),
        (tl.flips((0, 1, 0)), "<flips((0, 1, 0)): 2 items>"),
    ],
)
def test_repr_is_the_call_and_the_size(sequence, text):
    assert repr(sequence) == text


@pytest.mark.parametrize("order", ["gray", "shift"])
@pytest.mark.parametrize("bounds", [{}, {"floor": -40, "ceiling": 90}])
def test_deep_profiles_are_indexed(order, bounds):
    check_indexing(tl.profiles(1000, -7, order=order, **bounds))


@pytest.mark.parametrize(
    "options", [{}, {"order": "lex"}, {"order": "flip"}, {"floor": -9}, {"end": None}]
)
def test_deep_paths_are_indexed(options):
    check_indexing(tl.paths(**{"depth": 1000, "end": -7, **options}))


def check_indexing(sequence):
    for first in (0, sequence.size // 3, sequence.size - 20):
        for rank, item in enumerate(sequence[first : first + 20], first):
            assert sequence[rank] == item
            assert sequence.index(item) == rank


@pytest.mark.parametrize(
    "make",
    [
        lambda: tl.profiles(30_000, 3),
        lambda: tl.profiles(10_000, -3, order="shift", floor=-70),
        lambda: tl.paths(30_000),
        lambda: tl.paths(10_000, 5, floor=0),
        lambda: tl.paths(10_000, 5, order="lex"),
        lambda: tl.paths(10_000, 5, order="flip"),
    ],
)
def test_the_deepest_trees_are_read_from_their_start(make):
    sequence = make()
    items = list(islice(sequence, 12))
    assert len(set(items)) == 12
    assert items[-1] in sequence
    assert items[0] == sequence[0]
    assert list(map(tuple, sequence[:12].to_numpy().tolist())) == items
    iterator = iter(sequence[:12])
    assert list(islice(iterator, 5)) + list(pickle.loads(pickle.dumps(iterator))) == items
    refused = [lambda s: s[1], lambda s: s[1:], reversed, lambda s: s.index(items[1])]
    for call in [*refused, lambda s: s.sample(1), lambda s: s.shards(2)]:
        with pytest.raises(ValueError, match="at most 2,000"):
            call(sequence)


def test_a_flip_family_is_indexed_at_any_length():
    check_indexing(tl.flips((0, 1) * 5000))


@pytest.mark.parametrize("family", [tl.profiles, tl.paths])
def test_what_needs_no_size_does_not_count(family, monkeypatch):
    monkeypatch.setattr(type(family(0, 0)), "_total", property(lambda _: pytest.fail("counted")))
    sequence = family(30_000, 0)
    assert sequence[0] in sequence
    assert (len(sequence.levels), sequence.dtype) == (30_001, "int16")
    with pytest.raises(pytest.fail.Exception):
        _ = sequence.size
