"""Counts against the oracle, against plain recursions and against the OEIS."""

from collections import Counter
from math import comb

import pytest
import reference
import trilattice as tl
from cases import trees
from hypothesis import given


@given(trees())
def test_counts_agree_with_the_oracle(tree):
    assert tl.count_paths(**tree) == len(reference.lex_paths(**tree))
    assert tl.count_profiles(**tree) == len(reference.shift_profiles(**tree))
    tree["end"] = None
    paths = reference.lex_paths(**tree)
    assert tl.count_paths(**tree) == len(paths)
    assert tl.count_profiles(**tree) == len({(path[-1], *sorted(path)) for path in paths})


@given(trees(max_depth=140))
def test_counts_agree_with_plain_sums_past_128_bits(tree):
    depth, end, start = tree.pop("depth"), tree.pop("end"), tree["start"]
    levels, ways = reference.allowed(depth, **tree), Counter({start: 1})
    for _ in range(depth):
        ways = Counter({x: ways[x - 1] + ways[x] + ways[x + 1] for x in levels})
    assert tl.count_paths(depth, end, **tree) == ways[end]
    assert tl.count_paths(depth, **tree) == ways.total()
    by_end = [tl.count_profiles(depth, end, **tree) for end in levels]
    assert tl.count_profiles(depth, **tree) == sum(by_end)


@pytest.mark.parametrize(("depth", "bits"), [(36, 53), (43, 64), (84, 128)])
def test_path_counts_and_ranks_cross_each_word_size(depth, bits):
    below, above = (tl.paths(d, 0) for d in (depth - 1, depth))
    assert below.size < 2**bits < above.size
    assert above.size == sum(comb(depth, 2 * n) * comb(2 * n, n) for n in range(depth))
    around = range(2**bits - 2, 2**bits + 2)
    assert [above.index(path) for path in above[around.start : around.stop]] == list(around)


@pytest.mark.parametrize("order", ["gray", "shift"])
@pytest.mark.parametrize("bits", [53, 64, 128])
def test_profile_counts_and_ranks_cross_each_word_size(order, bits):
    depth = next(depth for depth in range(200) if tl.count_profiles(depth, 0) > 2**bits)
    for d in (depth - 1, depth):
        assert tl.count_profiles(d, 0) == sum((n + 1) * comb(d - n, n) for n in range(d // 2 + 1))
    classes, around = tl.profiles(depth, 0, order=order), range(2**bits - 2, 2**bits + 2)
    assert [classes.index(item) for item in classes[around.start : around.stop]] == list(around)


@pytest.mark.parametrize(
    ("depth", "level", "all_ends"),
    [
        (4, 10, 56),
        (10, 324, 6_274),
        (20, 70_101, 8_024_551),
        (30, 12_342_849, 8_529_396_149),
        (40, 1_975_722_326, 8_786_708_639_876),
    ],
)
def test_the_table_of_profile_counts(depth, level, all_ends):
    assert (tl.count_profiles(depth, 0), tl.count_profiles(depth)) == (level, all_ends)


def test_terms_from_the_oeis():
    assert tl.count_paths(29, 0) == 6_186_675_630_819  # A002426
    assert tl.count_paths(30, 0, floor=0) == 1_697_385_471_211  # A001006
    assert tl.count_profiles(36, 0) == 261_545_777  # A010049
    row = [2188, 3610, 3915, 3288, 2235, 1242, 560, 200, 54, 10, 1]  # A064189
    assert [tl.count_paths(10, end, floor=0) for end in range(11)] == row


def test_counts_at_depth_10000():
    assert tl.count_paths(10_000) == 3**10_000
    # The recurrence of the central trinomial coefficients.
    older, old, new = (tl.count_paths(depth, 0) for depth in (9_998, 9_999, 10_000))
    assert 10_000 * new == 19_999 * old + 3 * 9_999 * older
    # Ends other than 0 come in pairs, so a step doubles all ends and adds end 0.
    doubled = 2 * tl.count_profiles(9_999)
    assert tl.count_profiles(10_000) == doubled + tl.count_profiles(10_000, 0)


def test_the_main_job_streams_every_class_of_depth_30():
    assert sum(map(len, tl.profiles(30, 0).batches())) == 12_342_849
