"""Faults that users have met in other enumerators, and bad arguments."""

import pickle
import subprocess
import sys

import pytest
import trilattice as tl


def test_ranks_are_not_rounded_through_a_float():
    paths, ranks = tl.paths(100, 0), [0, 1, 2**53, 2**53 + 1]
    assert [paths.index(paths[rank]) for rank in ranks] == ranks


def test_a_huge_total_does_not_block_a_small_request():
    assert tl.paths(43, 0)
    assert len(set(tl.paths(43, 0)[:16])) == 16
    assert next(tl.paths(100, 0).batches(5)).tolist() == list(map(list, tl.paths(100, 0)[:5]))


def test_depth_0_has_one_item():
    for sequence, item in [(tl.paths(0, 0), (0,)), (tl.profiles(0, 0), (1,))]:
        assert list(sequence) == [item]
        with pytest.raises(IndexError):
            sequence[1]
    assert list(tl.paths(0, steps=True)) == [()]
    assert tl.paths(0, steps=True).to_numpy().shape == (1, 0)


@pytest.mark.parametrize("end", [1, -1, 10**30])
def test_an_end_out_of_reach_gives_nothing(end):
    assert list(tl.paths(0, end)) == list(tl.profiles(0, end)) == []
    assert tl.count_paths(0, end) == tl.count_profiles(0, end) == 0
    assert list(tl.profiles(0, end).moves()) == tl.profiles(0, end).sample(0) == []


@pytest.mark.parametrize("order", ["gray", "shift"])
@pytest.mark.parametrize("end", [1, 2, 5])
def test_a_negative_end_is_the_mirror_image(order, end):
    up, down = tl.profiles(5, end, order=order), tl.profiles(5, -end, order=order)
    assert [profile[::-1] for profile in up] == list(down)
    assert list(map(up.lex_key, up)) == list(map(down.lex_key, down))


def test_kept_items_never_change():
    paths = tl.paths(3, 0)
    assert len(set(list(paths))) == len(set(paths)) == 7  # noqa: C414
    assert [tuple(row) for batch in list(paths.batches(2)) for row in batch] == list(paths)


def test_search_and_sampling_do_not_walk():
    classes = tl.profiles(200, 0)
    assert all(profile in classes[1:] for profile in classes.sample(5, seed=0))


def test_an_iterator_resumes_at_the_sixth_item():
    iterator = iter(tl.profiles(7, 2))
    for _ in range(5):
        next(iterator)
    assert next(pickle.loads(pickle.dumps(iterator))) == tl.profiles(7, 2)[5]


def test_the_import_and_small_jobs_load_no_other_package():
    program = "import sys, trilattice as tl; list(tl.profiles(5, 0)); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "trilattice" in loaded
    assert not {"numpy", "tqdm", "matplotlib", "pyarrow", "python_calamine", "dask"} & set(loaded)


@pytest.mark.parametrize("function", [tl.profiles, tl.paths, tl.count_profiles, tl.count_paths])
@pytest.mark.parametrize(
    ("arguments", "error", "name"),
    [
        ({"depth": -1}, ValueError, "depth"),
        ({"depth": 2.5}, TypeError, "depth"),
        ({"depth": 30_001}, ValueError, "depth must be at most 30,000"),
        ({"end": "0"}, TypeError, "end"),
        ({"floor": 1}, ValueError, "start .* floor"),
        ({"start": 3, "ceiling": 2}, ValueError, "start .* ceiling"),
        ({"start": 10**19}, ValueError, "start"),
    ],
)
def test_a_bad_tree_is_named_at_the_call(function, arguments, error, name):
    with pytest.raises(error, match=name):
        function(**{"depth": 4, "end": 0, **arguments})


CLASSES = tl.profiles(4, 0, floor=-1)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: tl.profiles(4, 0, order="lex"), ValueError, "order must be one of"),
        (lambda: tl.paths(4, order="shift"), ValueError, "order must be one of"),
        (lambda: tl.paths(4, order="flip", floor=-9), ValueError, "takes no floor"),
        (lambda: tl.paths(4, steps="no"), TypeError, "steps must be True or False"),
        (lambda: tl.flips(()), ValueError, "path must have"),
        (lambda: tl.flips((0, 2)), ValueError, "from 0 to 2 at step 0"),
        (lambda: tl.flips((0, 0.5)), TypeError, "path must hold integers"),
        (lambda: tl.flips("010"), TypeError, "path must be a sequence"),
        (lambda: tl.flips(range(10**30)), ValueError, "at most 30,001"),
        (lambda: CLASSES.of((0, 0)), ValueError, "path must have 5 levels"),
        (lambda: CLASSES.of((0, 0, 0, 0, 1)), ValueError, "path must go from 0 to 0"),
        (lambda: CLASSES.of((0, -1, -2, -1, 0)), ValueError, "visits level -2"),
        (lambda: CLASSES.representative((2, 2, 1, 0)), ValueError, "profile .* is not one of"),
        (lambda: CLASSES.members((5,)), ValueError, "profile .* is not one of"),
        (lambda: CLASSES.multiplicity((0, 4, 0, 0)), ValueError, "profile .* is not one of"),
        (lambda: CLASSES.multiplicities(CLASSES.to_numpy() * 2), ValueError, "add up to 5"),
        (lambda: CLASSES.multiplicities([CLASSES[0]]), TypeError, "batch must be"),
        (lambda: CLASSES[1.0], TypeError, "index must be"),
        (lambda: CLASSES[::0], ValueError, "step"),
        (lambda: CLASSES[::-1].moves(), ValueError, "step 1"),
        (lambda: tl.paths(4, order="lex").moves(), ValueError, "order='gray'"),
        (lambda: CLASSES.shards(0), ValueError, "n must be at least 1"),
        (lambda: CLASSES.shard(3, 3), ValueError, "index must be at most 2"),
        (lambda: CLASSES.sample(-1), ValueError, "n must be at least 0"),
        (lambda: CLASSES.sample(10**15), MemoryError, "n=1000000000000000 needs"),
        (lambda: CLASSES.sample(1, seed="a"), TypeError, "seed"),
        (lambda: CLASSES[:0].sample(1), ValueError, "empty"),
    ],
)
def test_other_bad_arguments_are_named_at_the_call(call, error, message):
    with pytest.raises(error, match=message):
        call()
