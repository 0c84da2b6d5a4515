"""The paths of one class, counted and listed, against the oracle."""

import itertools
import math
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from trilattice import oracle
from trilattice._native import weights


@pytest.mark.parametrize("depth", range(9))
def test_members_and_multiplicity_match_the_oracle(depth):
    levels = range(-depth, depth + 1)
    classes = defaultdict(list)
    for path in oracle.paths(depth, start=5):
        classes[path[-1] - 5, tuple(path.count(level + 5) for level in levels)].append(path)
    for (end, counts), paths in classes.items():
        assert list(weights.Members(-depth, counts, end, 5)) == paths
        assert weights.multiplicity(-depth, counts, end) == len(paths)
    rows = [counts for end, counts in classes if end == 0]
    expected = [len(classes[0, counts]) for counts in rows]
    assert weights.multiplicities(-depth, np.asfortranarray(rows), 0) == expected


@pytest.mark.parametrize("depth", [38, 39, 40, 41, 90, 2000])
def test_two_levels_hold_a_binomial_number_of_paths(depth):
    # Every step chooses one of the two levels, but for the last.
    above = depth // 2
    counts = [depth + 1 - above, above]
    assert weights.multiplicity(0, counts, 0) == math.comb(depth - 1, above)
    assert weights.multiplicity(-1, counts[::-1], -1) == math.comb(depth - 1, above - 1)


@pytest.mark.parametrize("depth", [39, 40, 100])
def test_three_levels_add_up_to_their_number_of_paths(depth):
    rows = [(depth + 1 - b - c, b, c) for b in range(2, depth) for c in range(1, depth - b)]
    rows += [(depth + 1 - b, b, 0) for b in range(depth)]
    low, middle, high = 1, 0, 0
    for _ in range(depth):
        low, middle, high = low + middle, low + middle + high, middle + high
    assert sum(weights.multiplicities(0, np.array(rows), 0)) == low


def test_members_of_a_huge_class_come_at_once():
    counts = [30] * 1000
    paths = list(itertools.islice(weights.Members(-500, counts, 7, 0), 3))
    assert paths[0] > paths[1] > paths[2]
    for path in paths:
        assert (path[0], path[-1], np.abs(np.diff(path)).max()) == (0, 7, 1)
        assert np.bincount(np.array(path) + 500).tolist() == counts


def test_threads_share_the_members_without_repeats():
    members = weights.Members(-1, [4, 7, 4], 0, 0)
    with ThreadPoolExecutor(4) as pool:
        paths = [path for part in pool.map(list, [members] * 4) for path in part]
    assert len(paths) == len(set(paths)) == weights.multiplicity(-1, [4, 7, 4], 0)
    assert next(members, None) is None


@pytest.mark.parametrize(
    ("lowest", "counts", "end"),
    [
        (0, [], 0),
        (0, [0], 0),
        (0, [1, 1], 0),
        (1, [3], 1),
        (0, [2, 0, 1], 0),
        (0, [-1, 3], 1),
        (0, [2**16 + 1], 0),
        (0, [30_002], 0),
        (2**31 - 1, [1, 1], 0),
        (-(2**31), [1], -(2**31)),
    ],
)
def test_what_is_no_profile_is_refused(lowest, counts, end):
    with pytest.raises(ValueError, match="no path"):
        weights.multiplicity(lowest, counts, end)
    with pytest.raises(ValueError, match="no path"):
        weights.multiplicities(lowest, np.array([counts], dtype=np.int64), end)
    with pytest.raises(ValueError, match="no path"):
        weights.Members(lowest, counts, end, 0)
