"""`Walk.classes` against sums over the oracle's paths."""

import math
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import trilattice as tl
from hypothesis import given
from hypothesis import strategies as st
from walk_cases import walks


def joined(batches):
    return [np.concatenate(column) for column in zip(*batches, strict=True)]


@given(walks(), st.data(), st.sampled_from([None, 1, 3]))
def test_classes_match_the_oracle(case, data, rows):
    end = data.draw(st.sampled_from(sorted({path[-1] for path in case.all_paths})))
    profiles = tl.profiles(case.depth, end, **case.tree)
    expected = dict.fromkeys(profiles, 0)
    for path, chance in case.paths.items():
        if path[-1] == end:
            expected[tuple(map(path.count, profiles.levels))] += chance
    counts, probabilities = joined(case.walk.classes(end, rows=rows))
    assert list(map(tuple, counts.tolist())) == list(expected)
    np.testing.assert_allclose(probabilities, list(map(float, expected.values())), rtol=1e-13)


@pytest.mark.parametrize("end", [-9, 0, 1, 4])
def test_long_lists_agree_with_exact_multiplicities(end):
    # All paths of one end are equally likely if stay² = up · down.
    counts, probabilities = joined(tl.Walk(19, 4 / 7, 1 / 7).classes(end))
    profiles = tl.profiles(19, end)
    assert np.array_equal(counts, profiles.to_numpy())
    paths = profiles.multiplicities(counts)
    assert sum(paths) == tl.count_paths(19, end)
    np.testing.assert_allclose(
        probabilities, np.array(paths) * 2.0**end * (2 / 7) ** 19, rtol=1e-13
    )


@pytest.mark.parametrize(
    ("depth", "floor", "ceiling"), [(20, None, None), (40, 0, 4), (200, -1, 1), (2500, -1, 0)]
)
def test_probabilities_add_up_to_that_of_the_end(depth, floor, ceiling):
    walk = tl.Walk(depth, lambda x: 0.3 + 0.1 * math.sin(x), 0.45, floor=floor, ceiling=ceiling)
    ends = walk.ends()
    for end, expected in zip(ends.values, ends.probabilities, strict=True):
        total = sum(probabilities.sum() for _, probabilities in walk.classes(end))
        assert total == pytest.approx(expected, rel=1e-11, abs=0)


def test_the_size_of_a_batch_changes_no_bit():
    walk = tl.Walk(21, 0.2, 0.35)
    whole = joined(walk.classes(2, rows=10**30))
    for rows in (37, 519, 521, None):
        assert all(map(np.array_equal, joined(walk.classes(2, rows=rows)), whole))


@pytest.mark.parametrize(("depth", "end"), [(126, 0), (127, 0), (127, 1), (3000, 7), (3000, -2998)])
def test_the_first_batch_of_a_huge_walk_comes_at_once(depth, end):
    counts, probabilities = next(tl.Walk(depth).classes(end, rows=20))
    profiles = tl.profiles(depth, end)
    expected = next(profiles.batches(20))
    assert counts.dtype == expected.dtype
    assert np.array_equal(counts, expected)
    paths = profiles.multiplicities(counts)
    np.testing.assert_allclose(probabilities, [n / 3**depth for n in paths], rtol=1e-12)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a timer signal")
def test_ctrl_c_stops_a_batch_that_would_take_hours():
    batches = tl.Walk(5000, floor=0, ceiling=3).classes(0, rows=5_000_000)
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        with pytest.raises(KeyboardInterrupt):
            next(batches)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def test_threads_share_the_batches_without_repeats():
    batches = tl.Walk(16).classes(0, rows=7)
    with ThreadPoolExecutor(4) as pool:
        parts = [batch for part in pool.map(list, [batches] * 4) for batch in part]
    assert sorted(map(tuple, joined(parts)[0].tolist())) == sorted(tl.profiles(16, 0))


@pytest.mark.parametrize("end", [-1, 6, 10**40])
def test_an_end_out_of_reach_has_no_classes(end):
    assert list(tl.Walk(5, floor=0).classes(end)) == []


def test_bad_arguments_are_named_at_the_call():
    with pytest.raises(TypeError, match="end"):
        tl.Walk(4).classes(None)
    with pytest.raises(ValueError, match="rows"):
        tl.Walk(4).classes(0, rows=0)
    with pytest.raises(MemoryError, match="rows"):
        tl.Walk(100).classes(0, rows=10**15)
