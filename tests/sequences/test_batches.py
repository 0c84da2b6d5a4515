"""Batches hold the items, in any type and buffer."""

import numpy as np
import pytest
import trilattice as tl
from cases import sliced_cases, trinomial_cases
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.lib.stride_tricks import as_strided


def items_in(batches):
    return [tuple(row) for batch in batches for row in batch.tolist()]


@settings(max_examples=300)
@given(sliced_cases(), st.none() | st.integers(1, 50))
def test_kept_batches_hold_the_items_in_order(case, rows):
    sequence, expected = case
    batches = list(sequence.batches(rows))
    assert items_in(batches) == items_in([sequence.to_numpy()]) == expected
    assert all(len(batch) == rows for batch in batches[:-1])
    assert all(batch.shape[1] == len(sequence.columns) and len(batch) for batch in batches)


@given(trinomial_cases.filter(lambda case: case[1] and case[1][0]))
def test_the_type_is_the_smallest_that_fits(case):
    sequence, expected = case
    largest = max(max(entry, -entry - 1) for item in expected for entry in item)
    assert sequence.to_numpy().dtype == sequence.dtype == np.min_scalar_type(-largest - 1)


@pytest.mark.parametrize(("depth", "dtype"), [(126, np.int8), (127, np.int16)])
def test_the_type_widens_when_a_visit_count_would_wrap(depth, dtype):
    classes = tl.profiles(depth, 0)
    flat = classes.index(classes.of([0] * (depth + 1)))
    batch = classes[flat - 3 : flat + 3].to_numpy()
    assert (batch.dtype, batch.max()) == (dtype, depth + 1)


@pytest.mark.parametrize("dtype", ["i1", "i2", "i4", "i8", "u1", ">i4", float, np.longlong])
@pytest.mark.parametrize("sequence", [tl.profiles(13, 1), tl.paths(8, 9, start=9)[::-1]], ids=repr)
def test_any_type_that_holds_the_entries_will_do(sequence, dtype):
    batches = list(sequence.batches(500, dtype=dtype))
    assert {batch.dtype for batch in batches} == {np.dtype(dtype)}
    assert items_in(batches) == list(sequence)
    assert np.array_equal(np.array(sequence, dtype), np.vstack(batches))


@pytest.mark.parametrize("rows", [None, 7])
@pytest.mark.parametrize("view", [np.s_[:, :], np.s_[::2, :], np.s_[::-1, ::-1]])
@pytest.mark.parametrize("layout", "CF")
def test_batches_with_out_are_views_of_it(rows, view, layout):
    sequence, out = tl.profiles(10, 0), np.zeros((100, 11), np.int16, order=layout)[view]
    found = []
    for batch in sequence.batches(rows, out=out):
        assert np.shares_memory(batch, out)
        found += items_in([batch])
    assert found == list(sequence)


@settings(max_examples=500)
@given(st.integers(1, 4), st.integers(0, 4), st.integers(-12, 12), st.integers(-12, 12))
def test_out_is_refused_exactly_if_its_cells_overlap(rows, depth, row_stride, cell_stride):
    memory, sequence = np.zeros(200, np.int16), tl.paths(depth)
    out = as_strided(memory[100:], (rows, depth + 1), (row_stride, cell_stride))
    firsts = [row * row_stride + cell * cell_stride for row, cell in np.ndindex(out.shape)]
    if len({first + byte for first in firsts for byte in (0, 1)}) < out.nbytes:
        with pytest.raises(ValueError, match=r"out must .* overlap"):
            sequence.batches(out=out)
    else:
        assert items_in(sequence.batches(out=out)) == list(sequence)


def test_a_broadcast_out_is_refused_and_an_unaligned_one_is_filled():
    out, _ = np.broadcast_arrays(np.zeros(4, int), np.zeros((5, 4)))
    with pytest.raises(ValueError, match="overlap"):
        tl.paths(3).batches(out=out)
    unaligned = np.zeros(161, np.uint8)[1:].view(np.int64).reshape(5, 4)
    assert items_in(tl.paths(3).batches(out=unaligned)) == list(tl.paths(3))


def test_a_batch_never_writes_past_its_buffer():
    for sequence in (tl.profiles(30, 0), tl.profiles(12, 0), tl.paths(30, 0), tl.paths(9)):
        memory = np.full((1100, len(sequence.columns)), 99, np.int8)
        next(sequence.batches(out=memory[50:1050]))
        assert (memory[:50] == 99).all()
        assert (memory[1050:] == 99).all()


@pytest.mark.parametrize("step", [1, -1, 3, -128, 129])
def test_one_array_can_span_many_blocks(step):
    sequence = tl.profiles(23, 0)
    whole = np.vstack(list(sequence.batches(1000)))
    assert np.array_equal(sequence[::step].to_numpy(), whole[::step])


def test_an_array_that_cannot_fit_is_refused_with_its_size():
    with pytest.raises(MemoryError, match=r"needs 498 EB"):
        tl.paths(40).to_numpy()
    with pytest.raises(MemoryError, match=r"needs 41 PB"):
        tl.paths(40).batches(10**15)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"rows": 0}, ValueError, "rows must be at least 1"),
        ({"rows": 2.0}, TypeError, "rows must be an integer"),
        ({"dtype": np.int8}, ValueError, "dtype int8 cannot hold entries from 124 to 130"),
        ({"dtype": bool}, TypeError, "dtype must be"),
        ({"dtype": "nonsense"}, TypeError, "dtype must be"),
        ({"out": [[0] * 4]}, TypeError, "out must be a NumPy array"),
        ({"out": np.zeros((5, 3), int)}, ValueError, r"out must have shape \(rows, 4\)"),
        ({"out": np.zeros((0, 4), int)}, ValueError, "out must have shape"),
        ({"out": np.zeros((5, 4), np.int8)}, ValueError, "out int8 cannot hold"),
        ({"out": np.broadcast_to(0, (5, 4))}, ValueError, "out must be writeable"),
        ({"out": np.zeros((5, 4), int), "rows": 6}, ValueError, "rows must be at most 5"),
        ({"out": np.zeros((5, 4), int), "dtype": "i2"}, ValueError, "dtype must be that of out"),
    ],
)
def test_bad_options_are_named_at_the_call(options, error, message):
    with pytest.raises(error, match=message):
        tl.paths(3, start=127).batches(**options)
