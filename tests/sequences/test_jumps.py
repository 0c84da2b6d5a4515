"""Trees with any jumps, against the oracle and against published numbers."""

import _thread
import copy
import math
import pickle
import threading
import time
from collections import Counter
from itertools import accumulate, combinations_with_replacement, islice, pairwise, product

import numpy as np
import pytest
import reference
import trilattice as tl
from cases import wide_cases, wide_gray_profile_cases, wide_path_cases, wide_trees
from hypothesis import given, settings

FIVE, BINOMIAL, SPARSE = range(-2, 3), (-1, 1), (-1, 0, 3)


@settings(max_examples=400)
@given(wide_cases)
def test_orders_follow_their_definitions(case):
    sequence, expected = case
    assert [item in sequence for item in expected[:3]] == [True] * len(expected[:3])
    assert (list(sequence), sequence.size) == (expected, len(expected))
    for rank in range(0, len(expected), 1 + len(expected) // 20):
        assert (sequence[rank], sequence.index(expected[rank])) == (expected[rank], rank)


@settings(max_examples=150)
@given(wide_trees())
def test_levels_counts_and_classes_agree_with_the_paths(tree):
    paths, classes = reference.lex_paths(**tree), tl.profiles(**tree)
    visited = [level for path in paths for level in path]
    levels = range(min(visited), max(visited) + 1) if paths else range(0)
    assert classes.levels == tl.paths(**tree).levels == levels
    members = {}
    for path in paths:
        members.setdefault(tuple(map(path.count, levels)), []).append(path)
    assert (tl.count_paths(**tree), tl.count_profiles(**tree)) == (len(paths), len(members))
    for profile, expected in islice(members.items(), 0, None, 1 + len(members) // 10):
        assert classes.of(expected[-1]) == profile
        assert list(classes.members(profile)) == expected
        assert classes.multiplicity(profile) == len(expected)
        assert classes.representative(profile) in expected
        for near_miss in {profile[::-1], profile[1:] + profile[:1]} - set(members):
            assert near_miss not in classes
    assert classes.multiplicities(classes.to_numpy()) == [len(members[item]) for item in classes]
    every = reference.lex_paths(**tree | {"end": None})
    assert tl.count_paths(**tree | {"end": None}) == len(every)
    assert tl.count_profiles(**tree | {"end": None}) == len({(p[-1], *sorted(p)) for p in every})


@given(wide_path_cases(orders=["gray"]))
def test_moves_are_the_steps_that_changed(case):
    sequence, expected = case
    if sequence.columns[:1] == ["t0"]:
        expected = list(map(reference.steps_of, expected))
    changes = [
        tuple((index, step) for index, step in enumerate(new) if step != old[index])
        for old, new in pairwise(expected)
    ]
    assert list(sequence.moves()) == changes


@given(wide_gray_profile_cases())
def test_a_gray_step_of_profiles_moves_at_most_three_visits(case):
    classes, expected = case
    visits = [Counter(dict(zip(classes.levels, profile, strict=True))) for profile in expected]
    for move, (old, new) in zip(classes.moves(), pairwise(visits), strict=True):
        sources, targets = zip(*move, strict=True)
        assert len(move) <= 3
        assert (Counter(sources), Counter(targets)) == (old - new, new - old)


def has_one_visit_order(classes):
    """Search for a list of all profiles in which each step moves one visit."""
    near = {p: {q for q in classes if math.dist(p, q) == math.sqrt(2)} for p in classes}

    def finishes(profile, rest):
        following = sorted(near[profile] & rest, key=lambda other: len(near[other] & rest))
        return not rest or any(finishes(other, rest - {other}) for other in following)

    starts = sorted(near, key=lambda profile: len(near[profile]))
    return any(finishes(profile, near.keys() - {profile}) for profile in starts)


def test_no_order_of_binomial_profiles_moves_one_visit_a_step():
    assert has_one_visit_order(tl.profiles(4, 0, jumps=BINOMIAL))
    assert not has_one_visit_order(tl.profiles(5, 1, jumps=BINOMIAL))
    assert not has_one_visit_order(tl.profiles(6, 0, jumps=BINOMIAL))


def test_small_pentanomial_trees_have_an_order_that_moves_one_visit_a_step():
    for depth in range(5):
        for end in range(2 * depth + 1):
            assert has_one_visit_order(tl.profiles(depth, end, jumps=FIVE))


@pytest.mark.parametrize("radius", [1, 2, 3, 4])
def test_growth_rates(radius):
    def count(depth, end=None):
        return tl.count_profiles(depth, end, jumps=range(-radius, radius + 1))

    rate = 1 / (2 * math.sin(math.pi / (4 * radius + 6)))
    for end in 0, 3:
        assert count(401, end) / count(400, end) * 400 / 401 == pytest.approx(rate, rel=1e-4)
    assert count(151) / count(150) == pytest.approx(radius + 1, rel=1e-6)
    if radius < 4:
        assert count(150) / (radius + 1) ** 150 == pytest.approx(
            [8, 9.184, 9.784][radius - 1], 1e-4
        )


def test_the_series_of_pentanomial_profiles_and_the_sum_for_binomial_ones():
    counts = [tl.count_profiles(depth, 0, jumps=FIVE) for depth in range(60)]
    cubic = [1, -2, -1, 1]
    assert list(np.convolve(np.convolve(np.array(counts, object), cubic), cubic)[:60]) == [
        *(1, -3, 3),
        *[0] * 57,
    ]
    for pairs, end in product(range(1, 20), range(6)):
        terms = (
            (n + 1) * math.comb(pairs + end - 1, end + n - 1) for n in range(end == 0, pairs + 1)
        )
        assert tl.count_profiles(2 * pairs + end, end, jumps=BINOMIAL) == sum(terms)


@pytest.mark.parametrize(("radius", "deepest"), [(1, 7), (2, 5), (3, 4), (4, 3)])
def test_the_rule_on_sorted_visits(radius, deepest):
    def obeys(x, end):
        if 0 not in x or end not in x:
            return False
        i, j = x.index(0), len(x) - 1 - x[::-1].index(end)
        outer = [a for a in range(1, len(x) - 1) if a <= i or a >= j]
        return (
            i < j
            and all(b - a <= radius for a, b in pairwise(x))
            and all(x[a + 1] - x[a - 1] <= radius for a in outer)
            and not (0 < i == j - 1 < len(x) - 2 and x[j + 1] - x[i - 1] > radius)
        )

    for depth in range(1, deepest + 1):
        paths = tl.oracle.paths(depth, None, jumps=range(-radius, radius + 1))
        expected = {(path[-1], *sorted(path)) for path in paths if path[-1] >= 0}
        # Every list with 0 in it, and gaps up to one too long.
        rising = [[0, *accumulate(gaps)] for gaps in product(range(radius + 2), repeat=depth)]
        lists = {tuple(level - zero for level in x) for x in rising for zero in set(x)}
        found = {(end, *x) for x in lists for end in set(x) if end >= 0 and obeys(x, end)}
        assert found == expected


@pytest.mark.parametrize(
    ("jumps", "to_zero", "to_any"),
    [
        (
            FIVE,
            [1, 1, 5, 12, 35, 91, 238, 605, 1522],
            [1, 5, 25, 100, 373, 1309, 4424, 14535, 46782],
        ),
        (range(-3, 4), [1, 1, 7, 22, 84, 285, 966], [1, 7, 49, 266, 1332, 6239, 28046]),
        (BINOMIAL, [1, 0, 2, 0, 5, 0, 12, 0, 28], [1, 2, 4, 8, 15, 28, 50, 90, 156]),
        (
            (-3, -1, 1, 3),
            [1, 0, 4, 0, 30, 0, 212, 0, 1404],
            [1, 4, 16, 64, 220, 766, 2436, 7930, 24238],
        ),
        (SPARSE, [1, 1, 1, 1, 5, 17, 41, 81, 159], [1, 3, 9, 27, 81, 239, 692, 1973, 5579]),
    ],
)
def test_tables_of_profiles(jumps, to_zero, to_any):
    assert [len(tl.profiles(depth, 0, jumps=jumps)) for depth in range(len(to_zero))] == to_zero
    assert [tl.count_profiles(depth, jumps=jumps) for depth in range(len(to_any))] == to_any


def test_the_pentanomial_classes_of_depth_three():
    classes = tl.profiles(3, 0, jumps=FIVE)
    expected = "00202 00211 00301 00220 00310 00400 01210 01300 02200 10300 11200 20200"
    assert " ".join("".join(map(str, profile)) for profile in classes) == expected
    assert list(map(classes.multiplicity, classes)) == [1, 2, 2, 1, 2, 1, 2, 2, 1, 2, 2, 1]
    assert tl.count_profiles(20, 0, jumps=FIVE) == 57_257_634


def test_basketball_walks_match_oeis_a276903():
    def positive(depth):
        paths = tl.paths(depth, 2, jumps=FIVE, floor=0)
        return sum(min(path[1:], default=1) >= 1 for path in paths)

    assert list(map(positive, range(9))) == [0, 1, 2, 7, 25, 96, 382, 1567, 6575]


@pytest.mark.parametrize("n", [0, 1, 7, 100, 5000])
def test_catalan_and_fuss_catalan_numbers(n):
    catalan = math.comb(2 * n, n) // (n + 1)
    assert tl.count_paths(2 * n, 0, jumps=BINOMIAL, floor=0) == catalan
    if n <= 100:
        assert tl.count_paths(3 * n, 0, jumps=(2, -1), floor=0) == math.comb(3 * n, n) // (
            2 * n + 1
        )


def test_peaks_give_the_narayana_numbers():
    n, found = 11, Counter()
    dyck = tl.profiles(2 * n, 0, jumps=BINOMIAL, floor=0)
    for profile in dyck:
        found.update(dyck.peaks(profile))
    assert found == {k: math.comb(n, k) * math.comb(n, k - 1) // n for k in range(1, n + 1)}


def peaks_of(path):
    return list(pairwise(reference.steps_of(path))).count((1, -1))


@pytest.mark.parametrize(("end", "start"), [(0, 0), (2, 0), (3, 6), (1, 0), (-2, 0)])
@pytest.mark.parametrize("jumps", [(-1, 0, 1), BINOMIAL])
def test_peaks_agree_with_the_members(end, start, jumps):
    depth = 12 + (end - start) % 2 if jumps == BINOMIAL else 8
    classes = tl.profiles(depth, end, start=start, jumps=jumps)
    for profile in classes:
        assert classes.peaks(profile) == Counter(map(peaks_of, classes.members(profile)))


def test_the_trinomial_jumps_in_any_form_are_the_default():
    for make, jumps in product([tl.paths, tl.profiles], [[1, -1, 0], range(-1, 2)]):
        assert pickle.dumps(make(5, 1, jumps=jumps)) == pickle.dumps(make(5, 1, order="gray"))


@pytest.mark.parametrize("jumps", [FIVE, BINOMIAL])
@pytest.mark.parametrize("make", [tl.paths, tl.profiles])
def test_deep_ranks_agree_with_stepping(make, jumps):
    sequence = make(200, 4, jumps=jumps, floor=-9)
    rank = sequence.size * 3 // 7
    *_, item = sequence[rank : rank + 20_001]
    assert (sequence[rank + 20_000], sequence.index(item)) == (item, rank + 20_000)


@pytest.mark.parametrize("jumps", [FIVE, BINOMIAL])
def test_deep_gray_profiles_are_ranked_and_deeper_ones_are_read(jumps):
    classes = tl.profiles(120, -4, jumps=jumps, order="gray")
    rank = classes.size * 3 // 7
    *_, item = pickle.loads(pickle.dumps(classes[rank : rank + 5001]))
    assert (classes[rank + 5000], classes.index(item)) == (item, rank + 5000)
    deepest = tl.profiles(30_000, 0, jumps=jumps, order="gray")
    assert all(profile in deepest for profile in deepest[:5])


@pytest.mark.parametrize(
    ("make", "jumps", "order"),
    [(tl.paths, (-1, 0, 1), order) for order in ("gray", "lex", "flip")]
    + [(tl.paths, FIVE, "gray"), (tl.paths, SPARSE, "lex"), (tl.profiles, SPARSE, "shift")]
    + list(product([tl.profiles], [(-1, 0, 1), FIVE, BINOMIAL], ["gray", "shift"])),
)
def test_infinite_bounds_are_none_in_every_order(make, jumps, order):
    free = make(4, 0, jumps=jumps, order=order)
    bounded = make(4, 0, jumps=jumps, order=order, floor=-math.inf, ceiling=np.inf)
    assert (bounded, list(bounded), repr(bounded)) == (free, list(free), repr(free))


def test_levels_past_16_bits_are_iterated_and_batched():
    tree = {"depth": 5, "end": None, "jumps": (-30_000, 7, 29_999), "start": 10**18}
    sequence, expected = tl.paths(**tree), reference.lex_paths(**tree)
    items = iter(sequence)
    assert list(islice(items, 9)) + list(pickle.loads(pickle.dumps(items))) == expected
    assert list(map(tuple, sequence.to_numpy().tolist())) == expected


def test_a_deep_order_is_read_without_its_count():
    sequence = tl.paths(30_000, 0, jumps=FIVE, floor=0)
    assert "not yet counted" in repr(sequence)
    first = list(islice(pickle.loads(pickle.dumps(sequence)), 3))
    assert sequence
    assert list(sequence[:3]) == first == list(map(tuple, next(sequence.batches(3)).tolist()))
    assert first[0] == sequence[0] == (*range(0, 30_000, 2), *range(30_000, -1, -2))
    assert len(next(sequence.moves())) == 2
    with pytest.raises(ValueError, match="depth must be at most 2,000 for indexing"):
        sequence.sample(1)


def test_an_uncounted_order_still_ends():
    classes = tl.profiles(2001, 4001, jumps=FIVE)
    assert "not yet counted" in repr(classes)
    # One step of each path is 1, and the rest are 2.
    assert sum(map(len, classes.batches(700))) == len(classes[:5000]) == 2001
    assert sum(1 for _ in classes) == 2001


@pytest.mark.parametrize("size", [12, 10**40])
def test_a_sample_without_replacement_has_no_repeats(size):
    sequence = tl.paths(100, 0, jumps=FIVE)[:size]
    drawn = sequence.sample(12, 5, replace=False)
    assert len(set(drawn)) == 12
    assert all(item in sequence for item in drawn)
    assert drawn == sequence.sample(12, 5, replace=False) != sequence.sample(12, 6, replace=False)


def test_a_sample_without_replacement_is_uniform_and_no_larger_than_the_set():
    sequence = tl.paths(1)
    drawn = Counter(tuple(sequence.sample(2, seed, replace=False)) for seed in range(1200))
    assert len(drawn) == 6
    assert all(150 < times < 250 for times in drawn.values())
    with pytest.raises(ValueError, match="n must be at most 3 with replace=False"):
        sequence.sample(4, replace=False)


def test_too_many_classes_to_merge_are_refused_but_one_class_is_not():
    classes = tl.profiles(200, 0, jumps=SPARSE)
    assert classes.multiplicity(classes.of([0, 3, 2, 1] + [0] * 197)) == 197
    for need in (lambda: classes.size, lambda: tl.count_profiles(200, jumps=SPARSE)):
        with pytest.raises(MemoryError, match=r"about .* are projected"):
            need()


@pytest.mark.parametrize("jumps", [SPARSE, (-3, -1, 1, 3), (-2, -1, 1, 2), (-5, -2, 3, 4)])
@pytest.mark.parametrize("bounds", [{}, {"floor": -5, "ceiling": 5}])
def test_the_paths_of_one_deep_class_are_found_without_merging(jumps, bounds):
    paths, classes = (make(300, 0, jumps=jumps, **bounds) for make in (tl.paths, tl.profiles))
    for path in paths.sample(3, seed=1):
        profile = classes.of(path)
        assert profile in classes
        members = list(islice(classes.members(profile), 5))
        assert members == sorted(set(members), reverse=True)
        assert members[0] >= path
        assert {classes.of(x) for x in [*members, classes.representative(profile)]} == {profile}


@pytest.mark.parametrize("jumps", [SPARSE, (-2, -1, 1, 2), (-3, 0, 2), (-4, -1, 1, 3)])
def test_a_search_for_one_class_agrees_with_merging(jumps):
    classes = tl.profiles(7, 1, jumps=jumps, floor=-3, ceiling=4)
    merged, columns = set(copy.copy(classes)), range(len(classes.levels))
    candidates = [tuple(map(x.count, columns)) for x in combinations_with_replacement(columns, 8)]
    assert {profile for profile in candidates if profile in classes} == merged != set()
    assert "not yet counted" in repr(classes)


@pytest.mark.parametrize(
    "work",
    [
        lambda: tl.count_paths(30_000, 0, jumps=FIVE, floor=0),
        lambda: tl.count_profiles(17, jumps=SPARSE),
    ],
)
def test_long_work_stops_on_ctrl_c(work):
    def interrupt(began):
        # By CPU time, so that a busy machine does not interrupt before the work starts.
        while time.process_time() < began + 0.05:
            time.sleep(0.005)
        _thread.interrupt_main()

    threading.Thread(target=interrupt, args=[time.process_time()]).start()
    with pytest.raises(KeyboardInterrupt) as stop:
        work()
    assert stop.traceback[-1].name.startswith("count_")


@pytest.mark.parametrize("call", [tl.paths, tl.profiles, tl.count_profiles, tl.oracle.profiles])
@pytest.mark.parametrize("jumps", [(), (1, 0, 1), (0.5, 1), "12", 2, None, {1: 0.5, -1: 0.5}])
def test_bad_jumps_are_named(call, jumps):
    with pytest.raises((TypeError, ValueError), match="jumps must"):
        call(3, 0, jumps=jumps)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tl.paths(3, jumps=(0, 30_001)), "jumps must be from -30,000 to 30,000"),
        (lambda: tl.paths(3, jumps=SPARSE, order="gray"), "order must be one of 'lex', not"),
        (lambda: tl.paths(3, jumps=FIVE, order="flip"), "one of 'gray', 'lex', not"),
        (lambda: tl.profiles(3, 0, jumps=SPARSE, order="gray"), "one of 'shift', not"),
        (lambda: tl.profiles(3, 0, jumps=FIVE, order="lex"), "one of 'shift', 'gray', not"),
        (lambda: tl.profiles(1000, 0, jumps=FIVE, order="gray")[5], "for indexing"),
        (lambda: tl.profiles(3, 0, jumps=FIVE).moves(), "needs order='gray'"),
        (lambda: tl.profiles(2, 0, jumps=BINOMIAL).of((0, 0, 0)), "must move by -1 or 1"),
        (lambda: tl.profiles(2, 0, jumps=FIVE).peaks((0, 0, 3, 0, 0)), "needs jumps="),
        (lambda: tl.profiles(2, 0, jumps=(-2, 2)).members((0, 1, 2, 0, 0)), "is not one of"),
        (lambda: tl.profiles(1000, 0, jumps=(-30_000, 30_000)), "over 30,000,001 levels"),
        (lambda: tl.paths(9, 0, jumps=range(-30_000, 30_001))[5], "for indexing"),
    ],
)
def test_what_does_not_exist_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
