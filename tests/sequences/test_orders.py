"""Every order against its definition and the oracle."""

from itertools import pairwise, product

import pytest
import reference
import trilattice as tl
from cases import flip_cases, path_cases, profile_cases, trees
from hypothesis import given, settings


def every_tree(depth):
    for end, floor, ceiling in product(range(-depth, depth + 1), [None, 0, -1, -2], [None, 0, 2]):
        yield {"depth": depth, "end": end, "floor": floor, "ceiling": ceiling}


@pytest.mark.parametrize("depth", range(8))
def test_both_profile_orders_list_the_classes_of_the_oracle_once(depth):
    for tree in every_tree(depth):
        classes = reference.shift_profiles(**tree)
        gray = list(tl.profiles(**tree))
        assert list(tl.profiles(**tree, order="shift")) == classes
        assert gray == reference.gray_profiles(**tree)
        assert sorted(gray) == sorted(classes)
        assert gray[:1] == classes[:1]


@pytest.mark.parametrize("depth", range(6))
def test_path_orders_follow_their_definitions(depth):
    for tree in every_tree(depth):
        assert list(tl.paths(**tree)) == reference.gray_paths(**tree)
        assert list(tl.paths(**tree, order="lex")) == reference.lex_paths(**tree)
    for end in [None, *range(-depth, depth + 1)]:
        flipped = list(tl.paths(depth, end, order="flip"))
        assert flipped == reference.flip_paths(depth, end)
        assert sorted(flipped) == sorted(tl.oracle.paths(depth, end))


@settings(max_examples=300)
@given(profile_cases() | path_cases() | flip_cases())
def test_any_start_and_bounds_give_the_defined_order(case):
    sequence, expected = case
    assert list(sequence) == expected
    assert len(set(sequence)) == sequence.size == len(expected)


@given(profile_cases(orders=["gray"]))
def test_each_profile_move_takes_one_visit_to_another_level(case):
    sequence, expected = case
    for (before, after), (source, target) in zip(pairwise(expected), sequence.moves(), strict=True):
        change = {x: new - old for x, old, new in zip(sequence.levels, before, after, strict=True)}
        assert {level: by for level, by in change.items() if by} == {source: -1, target: 1}


@given(path_cases(orders=["gray"]))
def test_path_moves_are_the_steps_that_changed(case):
    sequence, expected = case
    words = expected if sequence.columns[:1] != ["t0"] else map(reference.steps_of, expected)
    for (before, after), move in zip(pairwise(words), sequence.moves(), strict=True):
        assert move == tuple((i, step) for i, step in enumerate(after) if step != before[i])


@pytest.mark.parametrize(("end", "changes"), [(None, 1), (0, 2), (3, 2), (-5, 2)])
def test_unbounded_neighbours_differ_by_1_in_the_fewest_steps(end, changes):
    words = tl.paths(9, end, steps=True).to_numpy()
    differences = abs(words[1:] - words[:-1])
    assert differences.max() == 1
    assert set(differences.sum(axis=1)) == {changes}


def test_motzkin_neighbours_differ_in_at_most_four_steps():
    for end in range(12):
        assert max(map(len, tl.paths(12, end, floor=0).moves())) <= 4


@given(flip_cases())
def test_each_flip_mirrors_one_excursion(case):
    family, expected = case
    for (before, after), move in zip(pairwise(expected), family.moves(), strict=True):
        assert move in reference.excursions(before)
        assert reference.mirrored(before, *move) == after


@given(profile_cases(orders=["gray"]) | path_cases(orders=["gray"]) | flip_cases())
def test_a_contiguous_slice_has_its_part_of_the_moves(case):
    sequence, expected = case
    first, stop = len(expected) // 3, len(expected) // 2 + 1
    assert list(sequence[first:stop].moves()) == list(sequence.moves())[first : stop - 1]
    assert list(sequence[:0].moves()) == []


@given(trees())
def test_levels_of_and_representative_agree_with_the_paths(tree):
    classes, paths = tl.profiles(**tree), reference.lex_paths(**tree)
    assert list(classes.levels) == sorted({level for path in paths for level in path})
    for path in paths[::5]:
        profile = classes.of(path)
        assert profile == tuple(map(path.count, classes.levels))
        assert classes.of(classes.representative(profile)) == profile


@given(trees(max_depth=6))
def test_members_and_multiplicities_agree_with_the_paths(tree):
    classes, members = tl.profiles(**tree), {}
    for path in reference.lex_paths(**tree):
        members.setdefault(tuple(map(path.count, classes.levels)), []).append(path)
    for profile, paths in members.items():
        assert sorted(classes.members(profile), reverse=True) == paths
        assert classes.multiplicity(profile) == len(paths)
    assert classes.multiplicities(classes.to_numpy()) == [len(members[p]) for p in classes]


@given(profile_cases() | path_cases() | flip_cases())
def test_near_misses_are_not_in_a_sequence(case):
    sequence, expected = case
    for item in expected[:: len(expected) // 4 + 1]:
        assert (*item, 0) not in sequence
        for source, target in product(range(len(item)), repeat=2):
            moved = tuple(n - (i == source) + (i == target) for i, n in enumerate(item))
            assert (moved in sequence) == (moved in expected)
