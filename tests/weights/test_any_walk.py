"""Functions of the profile on walks of every kind, against all their paths."""

import math
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import trilattice as tl
from walk_models import seeded_cases
from weights.functions import Counted, of_path, rough

WIDE = tl.Walk(8, jumps={-1: 0.5, 0: 0.2, 2: 0.3}, floor=0, ceiling=4)


def mean(law):
    return float(sum(value * chance for value, chance in law.items()))


def busiest(counts, levels, end):
    return counts.max(axis=1)


@seeded_cases(80)
def test_classes_are_those_of_the_paths(case):
    for end in case.ends[1:]:
        batches, found = case.walk.classes(end, rows=3), {}
        for counts, probabilities in batches:
            assert len(counts) <= 3
            possible = probabilities > 0
            for row, chance in zip(counts[possible], probabilities[possible], strict=True):
                found[tuple(np.repeat(batches.levels, row).tolist())] = chance
        total = mean(case.law_of(lambda path, end=end: path.levels[-1] == end))
        law = case.law_of(lambda path: tuple(sorted(path.levels)), end)
        assert found == pytest.approx({key: total * chance for key, chance in law.items()})


@seeded_cases(80)
def test_expect_and_bracket_match_the_paths(case):
    value = of_path(rough)
    for end in case.ends:
        law = case.law_of(lambda path: value(path.levels), end)
        margin = 1e-13 * max(map(abs, law))
        assert case.walk.expect(rough, end=end) == pytest.approx(mean(law), abs=margin)
    exact = mean(case.law_of(lambda path: max(Counter(path.levels).values())))
    for tolerance in (1, 1e-9):
        lower, upper = case.walk.bracket(busiest, 0, 6, tolerance)
        assert lower <= exact <= upper <= lower + tolerance


@pytest.mark.parametrize("end", [-3, 0, 2])
def test_merged_classes_are_the_profiles_of_the_tree(end):
    batches = tl.Walk(6, jumps=dict.fromkeys(range(-2, 3), 0.2)).classes(end)
    profiles = tl.profiles(6, end, jumps=range(-2, 3), order="shift")
    assert batches.levels == profiles.levels
    assert sorted(tuple(row) for counts, _ in batches for row in counts) == sorted(profiles)


def test_an_end_out_of_reach_has_no_classes():
    walk = tl.Walk(3, jumps={0: 0.5, 2: 0.5})
    assert list(walk.classes(1)) == list(walk.classes(10**30)) == []


def test_workers_change_no_bit_of_a_merged_mean():
    walk = tl.Walk(11, jumps={-2: 0.1, -1: 0.3, 0: 0.2, 3: 0.4})
    counted = Counted(rough)
    assert walk.expect(counted, workers=1) == walk.expect(rough, workers=3)
    assert counted.rows == tl.count_profiles(11, jumps=(-2, -1, 0, 3))


def test_bracket_skips_the_unlikely_classes_of_a_wide_walk():
    walk = tl.Walk(60, jumps={-1: 0.8, 0: 0.19, 2: 0.01}, floor=0)
    lower, upper = walk.bracket(lambda c, levels, end: c[:, levels == 0].sum(axis=1), 0, 61, 0.1)
    assert lower <= walk.total(lambda level: level == 0).mean() <= upper <= lower + 0.1


def test_a_merged_walk_refuses_an_executor_and_a_checkpoint(tmp_path):
    with ThreadPoolExecutor(1) as pool, pytest.raises(ValueError, match=r"^executor needs"):
        WIDE.expect(busiest, executor=pool)
    with pytest.raises(ValueError, match=r"^checkpoint needs"):
        WIDE.expect(busiest, checkpoint=tmp_path / "saved.json")
    assert not list(tmp_path.iterdir())


def test_a_refusal_names_the_polynomial_methods():
    with pytest.raises(ValueError, match=r"expect_product, most_visits, total, .* track"):
        tl.Walk(100).expect(busiest)
    wide = tl.Walk(100, jumps={-2: 0.3, 0: 0.2, 1: 0.5})
    with pytest.raises(ValueError, match=r"too many classes.*estimate.*total, .* track"):
        wide.expect(busiest)
    with pytest.raises(ValueError, match=r"too many classes.*one level at most"):
        wide.most_visits()


@pytest.mark.parametrize("dtype", [np.int8, np.uint8, "int16", np.uint64, ">i4", int])
@pytest.mark.parametrize("walk", [WIDE, tl.Walk(12, 0.3, lambda level: 0.2 * (level > -2))])
def test_f_gets_counts_of_the_type_asked_for(walk, dtype):
    def typed(counts, levels, end):
        assert (counts.dtype, levels.dtype, counts.flags.c_contiguous) == (dtype, np.int64, True)
        return rough(counts.astype(np.int64), levels, end)

    assert walk.expect(typed, dtype=dtype) == walk.expect(rough)


def test_a_checkpoint_probes_f_with_that_type(tmp_path):
    def itemsize(counts, levels, end):
        assert counts.dtype == np.int8
        return counts[:, 0]

    walk, file = tl.Walk(8), tmp_path / "saved.json"
    assert len({walk.expect(itemsize, dtype=np.int8, checkpoint=file) for _ in range(2)}) == 1


def test_a_type_must_hold_every_count():
    assert math.isclose(tl.Walk(126, 0, 0).expect(busiest, dtype=np.int8), 127)
    with pytest.raises(ValueError, match="dtype int8 cannot hold"):
        tl.Walk(127, 0, 0).expect(busiest, dtype=np.int8)
    for dtype in (float, bool, "nothing", 3):
        with pytest.raises(TypeError, match="dtype must be an integer type"):
            WIDE.expect(busiest, dtype=dtype)


@pytest.mark.parametrize("walk", [WIDE, tl.Walk(3)])
def test_masked_results_are_refused(walk):
    def ones(mask):
        return lambda counts, levels, end: np.ma.array(np.ones(len(counts)), mask=mask)

    assert walk.expect(ones(False)) == 1
    for method, arguments in [(walk.expect, []), (walk.bracket, [0, 2, 1]), (walk.estimate, [500])]:
        with pytest.raises(ValueError, match="f returned masked values"):
            method(ones(True), *arguments)


def test_workers_change_no_bit_of_a_mean_over_narrow_counts():
    def widened(counts, levels, end):
        return rough(counts.astype(np.int64), levels, end)

    walk = tl.Walk(21, 0.3, 0.25)
    (found,) = {walk.expect(widened, end=0, dtype=np.int8, workers=n) for n in (1, 3)}
    assert found == pytest.approx(walk.expect(rough, end=0), rel=1e-15)
