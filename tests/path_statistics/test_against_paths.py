"""Each statistic against all the paths of seeded random walks of every kind."""

import math
from collections import Counter
from fractions import Fraction
from itertools import accumulate, groupby, pairwise

import pytest
import trilattice as tl
from walk_models import Case, assert_same, seeded_cases

# Walks that take more steps than they have levels are held in another layer.
NARROW = [
    case
    for case in (Case.seeded(seed, 7) for seed in range(1000, 1600))
    if None not in (case.floor, case.ceiling) and case.depth > case.ceiling - case.floor
][:30]


def sets_of(case):
    """Each way to give a set, with its test of a level and a time."""
    first = min(case.start)
    return [
        (first + 1, lambda level, time: level == first + 1),
        ({first, first - 2}, lambda level, time: level in (first, first - 2)),
        (lambda level: level > first, lambda level, time: level > first),
        (lambda level, time: (level + time) % 3 > 0,) * 2,
    ]


def check_sets(case):
    for levels, holds in sets_of(case):

        def inside(path, holds=holds):
            return [holds(level, time) for time, level in enumerate(path.levels)]

        def longest(path):
            return max(len(list(run)) * is_in for is_in, run in groupby(inside(path)))

        for end in case.ends:
            first = case.law_of(lambda path: [*inside(path), True].index(True), end)
            assert_same(case.walk.first_passage(levels, end), first)
            assert_same(case.walk.time_in(levels, end), case.law_of(lambda p: sum(inside(p)), end))
            assert_same(case.walk.longest_run(levels, end), case.law_of(longest, end))


def check_records(case):
    def fall(path):
        return max(map(int.__sub__, accumulate(path.levels, max), path.levels))

    for end in case.ends:
        assert_same(case.walk.span(end), case.law_of(lambda p: max(p.levels) - min(p.levels), end))
        assert_same(case.walk.drawdown(end), case.law_of(fall, end))
        assert_same(case.walk.maximum(end), case.law_of(lambda path: max(path.levels), end))
        assert_same(case.walk.minimum(end), case.law_of(lambda path: min(path.levels), end))


@seeded_cases(100)
def test_statistics_of_a_set(case):
    check_sets(case)


@seeded_cases(150)
def test_statistics_of_the_records(case):
    check_records(case)


@pytest.mark.parametrize("case", NARROW, ids=range(len(NARROW)))
def test_narrow_walks(case):
    check_records(case)


@seeded_cases(100)
def test_level_quantile(case):
    for end in case.ends:
        for q in (0, Fraction(1, 3), Fraction(1, 2), Fraction(4, 5), 1):
            rank = max(math.ceil(q * (case.depth + 1)), 1) - 1
            law = case.law_of(lambda path, rank=rank: sorted(path.levels)[rank], end)
            assert_same(case.walk.level_quantile(q, end), law)


@seeded_cases(100)
def test_track_asks_once_about_each_step_that_can_occur(case):
    def turns(state, level, next_level):
        calls[state, level, next_level] += 1
        count, last = state
        return count + ((next_level - level) * last < 0), next_level - level or last

    def timed(state, level, next_level, time):
        calls[state, level, next_level, time] += 1
        return (3 * state + next_level * time) % 5

    for update, initial, result in [(turns, (0, 0), lambda it: it[0] / 2), (timed, 1, None)]:

        def of_path(path, update=update, state=initial, result=result):
            for time, step in enumerate(pairwise(path.levels)):
                state = update(state, *step, *[time] * (update is timed))
            return result(state) if result else state

        calls = Counter()
        laws = {end: case.law_of(of_path, end) for end in case.ends}
        possible = set(calls)
        for end, law in laws.items():
            calls.clear()
            assert_same(case.walk.track(update, initial, result, end), law)
            assert set(calls.values()) <= {1}
            assert set(calls) == possible if end is None else set(calls) <= possible


def test_a_predicate_is_asked_once_and_only_where_the_walk_can_be():
    walk, asked = tl.Walk(3, jumps={0: 0.5, 2: 0.5}, start=10), []
    walk.time_in(lambda level: asked.append(level) or False)
    assert asked == [10, 12, 14, 16]
    asked.clear()
    walk.first_passage(lambda level, time: asked.append((level, time)) or False)
    assert asked == [(10 + 2 * ups, time) for time in range(4) for ups in range(time + 1)]
