"""An array means the same however it lies in memory."""

import numpy as np
import pytest
import trilattice as tl
from trilattice import files
from trilattice._native import csv


def unaligned(array):
    moved = np.empty(array.nbytes + 1, np.uint8)[1:].view(array.dtype).reshape(array.shape)
    moved[...] = array
    assert not (moved.flags.aligned and moved.size)
    return moved


def field(array):
    """Its strides are no multiple of its entries' size."""
    records = np.zeros(array.shape, [("entry", array.dtype), ("padding", "u1")])
    records["entry"] = array
    return records["entry"]


LAYOUTS = {
    "unaligned": unaligned,
    "field": field,
    "swapped": lambda array: array.astype(array.dtype.newbyteorder()),
    "strided": lambda array: np.repeat(array, 2, axis=-1)[..., ::2],
    "backward": lambda array: array[::-1].copy()[::-1],
    "fortran": np.asfortranarray,
}
CLASSES = tl.profiles(6, 1)
ROWS = CLASSES.to_numpy("i8")
WALK = tl.Walk(6, 0.3, 0.25)

pytestmark = pytest.mark.parametrize("laid_out", LAYOUTS.values(), ids=LAYOUTS)


def test_multiplicities(laid_out):
    assert CLASSES.multiplicities(laid_out(ROWS)) == list(map(CLASSES.multiplicity, CLASSES))


@pytest.mark.parametrize("dtype", ["i2", "i4", "i8"])
def test_lines_of_csv(laid_out, dtype):
    lines = csv.Formatter().lines(laid_out(ROWS.astype(dtype)), None).decode().split()
    assert lines == [",".join(map(str, row)) for row in CLASSES]


@pytest.mark.parametrize("suffix", ["csv", "npy"])
def test_written_rows(laid_out, suffix, tmp_path):
    def written(name, batch):
        file = tmp_path / f"{name}.{suffix}"
        files.write_rows(file, [batch], columns=CLASSES.columns, rows=len(ROWS), dtype=ROWS.dtype)
        return file.read_bytes()

    assert written("odd", laid_out(ROWS)) == written("plain", ROWS)


def test_what_a_function_returns(laid_out):
    def plain(counts, levels, end):
        return np.sqrt(counts.max(axis=1))

    def odd(*arguments):
        return laid_out(plain(*arguments))

    assert WALK.expect(odd) == WALK.expect(plain)
    assert WALK.bracket(odd, 0, 3, 0.01) == WALK.bracket(plain, 0, 3, 0.01)
    assert WALK.estimate(odd, 100, seed=1) == WALK.estimate(plain, 100, seed=1)


def test_batches_fill_an_array_or_refuse_it(laid_out):
    out, refusal = laid_out(np.zeros_like(ROWS)), ""
    try:
        next(CLASSES.batches(out=out))
    except (TypeError, ValueError) as error:
        refusal = str(error)
    assert "out" in refusal if refusal else np.array_equal(out, ROWS)
