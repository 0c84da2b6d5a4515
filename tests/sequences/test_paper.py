"""The examples of arXiv:2510.02727 (October 2025), and each place where we depart from it."""

from collections import Counter
from itertools import pairwise
from math import comb, prod

import pytest
import trilattice as tl


def test_the_mass_shift_tables_of_depth_7_end_2():
    classes = tl.profiles(7, 2, order="shift")
    first_ten = "0011222 0011231 0011321 0012221 0021221 0011240 0011330 0012230 0021230 0011420"
    assert ["".join(map(str, profile)) for profile in classes[:10]] == first_ten.split()
    assert list(map(classes.multiplicity, classes[:10])) == [1, 2, 2, 1, 1, 1, 4, 1, 1, 6]
    assert list(classes[45:47]) == [(0, 0, 6, 1, 1, 0, 0), (0, 1, 2, 1, 2, 2, 0)]
    assert classes[-1] == (2, 2, 2, 1, 1, 0, 0)
    assert Counter(min(classes.representative(c)) for c in classes) == {0: 46, -1: 25, -2: 5}
    assert (classes.levels, tl.count_paths(7, 2)) == (range(-2, 5), 266)


def test_the_seed_is_the_profile_of_the_highest_path():
    highest = tl.paths(7, 2, order="lex")[0]
    assert highest == (0, 1, 2, 3, 4, 4, 3, 2)
    for order in ("gray", "shift"):
        assert tl.profiles(7, 2, order=order)[0] == tl.profiles(7, 2).of(highest)


def test_the_flip_family_with_a_locked_excursion():
    assert list(tl.flips((0, 1, 2, 1, 0, 1, 0, 0, 1, 2))) == [
        (0, 1, 2, 1, 0, 1, 0, 0, 1, 2),
        (0, 1, 2, 1, 0, -1, 0, 0, 1, 2),
        (0, -1, -2, -1, 0, -1, 0, 0, 1, 2),
        (0, -1, -2, -1, 0, 1, 0, 0, 1, 2),
    ]


def test_the_three_paths_that_sum_to_102_are_one_class():
    classes = tl.profiles(4, 0)
    members = list(classes.members((0, 0, 4, 1, 0)))
    assert [sum(20 + 2 * level for level in path) for path in members] == [102] * 3


def test_the_gray_order_of_depth_4():
    expected = "00221 00230 00320 00410 00500 01400 01310 02300 03200 12200"
    assert ["".join(map(str, profile)) for profile in tl.profiles(4, 0)] == expected.split()


@pytest.mark.parametrize(("end", "floor"), [(0, 0), (0, None), (2, None)])
def test_the_continued_fraction_counts_each_class(end, floor):
    depth = 5
    classes = tl.profiles(depth, end, floor=floor)
    # Each y is a power of one large base, so the digits of a term tell the profiles apart.
    y = Counter({level: 2 ** (8 * 7**index) for index, level in enumerate(classes.levels)})

    def times(left, right):
        return [sum(left[i] * right[n - i] for i in range(n + 1)) for n in range(depth + 1)]

    def loops(x, *sides):
        """The series in t of the paths from x to x that keep to these sides of it."""
        first_returns, series = [0, y[x]] + [0] * (depth + 1), [1]
        for side in (side for side in sides if y[x + side]):
            for n, term in enumerate(loops(x + side, side), 2):
                first_returns[n] += y[x] * y[x + side] * term
        for n in range(1, depth + 1):
            series.append(sum(first_returns[i] * series[n - i] for i in range(1, n + 1)))
        return series

    series = [y[0] * term for term in loops(0, 1, -1)]
    for x in range(1, end + 1):
        series = times(series, [0, *(y[x] * term for term in loops(x, 1))])
    terms = [classes.multiplicity(c) * prod(map(pow, y.values(), c)) for c in classes]
    assert series[depth] == sum(terms)


def closed_form(depth, end, switch):
    """The paper's total reseeded count, with `switch(mass)` in the place of β - 1."""

    def choose(n, k):
        return comb(n, k) if 0 <= k <= n else 0

    slots, total = (depth + end) // 2 + 1, 0
    for stage in range((depth - end) // 2 + 1):
        for mass in range(depth - end - 2 * stage + 1):
            free = slots - (mass + 2) // 2
            total += choose(mass + free - 1, free - 1) + switch(mass) * choose(
                mass + free - 1, free
            )
    return total


def test_1_the_closed_form_needs_its_flag_swapped_and_kept_to_even_masses():
    def as_printed_swapped_and_mended(depth, end):
        odd = (depth + end) % 2
        switches = [lambda _: 1 - odd, lambda _: odd, lambda mass: odd * (1 - mass % 2)]
        return [closed_form(depth, end, switch) for switch in switches]

    assert as_printed_swapped_and_mended(2, 0) == [5, 3, 3]
    assert as_printed_swapped_and_mended(2, 1) == [2, 3, 2]
    assert as_printed_swapped_and_mended(7, 2) == [58, 114, 76]
    for depth in range(2, 13):
        for end in range(depth + 1):
            assert as_printed_swapped_and_mended(depth, end)[2] == tl.count_profiles(depth, end)


def literal_march(depth, end):
    """The paper's tick-down and sweep over the paths that keep to levels from 0 up."""
    path = list(tl.paths(depth, end, order="lex")[0])

    def can_move(index, by):
        level = path[index] + by
        return level >= 0 and all(abs(level - path[index + side]) <= 1 for side in (-1, 1))

    found = [tuple(path)]
    while ticked := max((index for index in range(1, depth) if can_move(index, -1)), default=0):
        path[ticked] -= 1
        found.append(tuple(path))
        for index in range(ticked + 1, depth):
            if can_move(index, 1):
                path[index] += 1
                found.append(tuple(path))
    return found


def test_2_the_literal_march_repeats_and_misses_paths():
    trees = [(depth, end) for depth in range(6) for end in range(depth + 1)]
    found = {tree: literal_march(*tree) for tree in trees}
    missed = {tree: set(tl.paths(*tree, floor=0)) - set(found[tree]) for tree in trees}
    assert next(tree for tree in trees if len(set(found[tree])) < len(found[tree])) == (3, 0)
    assert found[3, 0].count((0, 0, 0, 0)) == 2
    assert next(tree for tree in trees if missed[tree]) == (4, 1)
    assert missed[4, 1] == {(0, 0, 1, 2, 1)}


def test_3_the_classes_do_not_peak_at_end_0():
    def peak(depth):
        return max(range(depth + 1), key=lambda end: tl.count_profiles(depth, end))

    assert next(depth for depth in range(9) if peak(depth)) == 5
    assert (tl.count_profiles(5, 0), tl.count_profiles(5, 1)) == (18, 20)
    assert [tl.count_profiles(7, end) for end in range(8)] == [59, 71, 76, 68, 47, 23, 7, 1]
    assert all(abs(peak(depth) - (depth / 2 - 2)) <= 1 for depth in (20, 41, 100))


def test_4_the_growth_is_faster_than_the_bound():
    golden = (1 + 5**0.5) / 2
    over_bound = [tl.count_profiles(d, 0) / (d**0.5 * 1.612**d) for d in (10, 100, 1000)]
    assert over_bound[2] > 50 * over_bound[1] > 100 * over_bound[0]
    assert tl.count_profiles(1000, 0) / (1000 * golden**1000) == pytest.approx(0.2, rel=0.01)
    assert tl.count_profiles(100) / 2**100 == pytest.approx(8, rel=1e-6)


def test_5_no_gray_code_moves_visits_between_adjacent_levels_only():
    def imbalance(depth, end):
        moments = (sum(x * n for x, n in enumerate(visits)) for visits in tl.profiles(depth, end))
        return abs(sum((-1) ** moment for moment in moments))

    trees = [(depth, end) for depth in range(8) for end in range(depth + 1)]
    assert next(tree for tree in trees if imbalance(*tree) > 1) == (4, 0)
    assert (imbalance(4, 0), imbalance(7, 2)) == (2, 4)


def test_6_the_key_is_total_but_is_not_the_order_of_the_stages():
    def keys(depth, end):
        classes = tl.profiles(depth, end, order="shift")
        return list(map(classes.lex_key, classes))

    trees = [(depth, end) for depth in range(8) for end in range(depth + 1)]
    assert all(len(set(keys(*tree))) == tl.count_profiles(*tree) for tree in trees)
    rises = ((tree, a, b) for tree in trees for a, b in pairwise(keys(*tree)) if a < b)
    assert next(rises) == ((4, 0), (-3, 0, 0, 0, 2), (-2, -1, 0, 0, 2))
