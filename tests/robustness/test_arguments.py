"""Narrow floats stand for the decimals that they print as, and an infinite bound is none."""

import math
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
import trilattice as tl
from trilattice import pricing
from trilattice._arguments import real, reals, rounding_unit


@pytest.mark.parametrize("narrow", [np.float16, np.float32])
def test_a_short_decimal_survives_a_narrow_float(narrow):
    typed = [float(f"{digits}e{power}") for digits in range(-999, 999, 7) for power in (-4, -2, 1)]
    assert [real("x", narrow(number)) for number in typed] == typed
    assert reals("x", np.array(typed, narrow)).tolist() == typed


@pytest.mark.parametrize(
    "source",
    [
        [np.float32(0.1), 0.7],
        (np.float16(0.1), np.array(0.7, "f4")),
        np.array([np.float32(0.1), 0.7], object),
        np.array([0.7, 0.1], ">f4")[::-1],
        [np.array([0.1], "f4"), [0.7]],
        memoryview(np.array([0.1, 0.7], "f4")),
        pd.Series([0.1, 0.7], dtype="float32"),
        pd.Series([0.1, 0.7], dtype="Float32"),
    ],
)
def test_narrow_floats_are_found_in_any_container(source):
    with np.printoptions(legacy="1.13", precision=1):
        assert reals("x", source).ravel().tolist() == [0.1, 0.7]


def test_no_two_narrow_floats_become_one():
    every = np.arange(0x7C00, dtype=np.uint16).view(np.float16)
    assert np.array_equal(reals("x", every).astype(np.float16), every)


def test_rounding_units():
    for kind in np.float16, np.float32, np.float64:
        for value in kind(1), np.ones(2, kind), [1, kind(1)], pd.Series([1], dtype=kind):
            assert rounding_unit(value) == np.finfo(kind).eps
    assert rounding_unit(np.int16(1)) == rounding_unit(0.5) == np.finfo(float).eps


def test_a_narrow_complex_number_is_refused():
    with pytest.raises(TypeError, match="x must be a real number"):
        real("x", np.complex64(1j))


def test_a_price_takes_narrow_floats_as_typed():
    terms = {"spot": 100.1, "strike": 99.9, "rate": 0.05, "vol": 0.2, "maturity": 0.7}
    narrow = {name: np.float32(value) for name, value in terms.items()}
    assert pricing.american(**narrow, depth=20) == pricing.american(**terms, depth=20)


@pytest.mark.parametrize("infinity", [math.inf, np.float32("inf"), Decimal("inf")])
@pytest.mark.parametrize(
    "call",
    [
        lambda **bounds: list(tl.paths(4, **bounds)),
        lambda **bounds: repr(tl.profiles(4, 0, **bounds)),
        lambda **bounds: tl.count_paths(4, **bounds),
        lambda **bounds: tl.count_profiles(4, **bounds),
        lambda **bounds: tl.path_sums(abs, 4, **bounds),
        lambda **bounds: repr(tl.Walk(4, **bounds)),
        lambda **bounds: tl.Walk(4, **bounds).sample(5, seed=1).tolist(),
    ],
)
def test_an_infinite_bound_is_none(call, infinity):
    assert call(floor=-infinity, ceiling=infinity) == call()
    with pytest.raises(TypeError, match="floor"):
        call(floor=infinity)
    with pytest.raises(TypeError, match="ceiling"):
        call(ceiling=-infinity)


def test_a_masked_entry_is_not_uncovered():
    with pytest.raises(ValueError, match="values must not have masked entries"):
        tl.Distribution(np.ma.array([1, 2], mask=[False, True]), [0.5, 0.5])


def test_the_labels_of_a_data_frame_are_no_jumps():
    with pytest.raises(TypeError, match=r"jumps must be a collection of integers, not .*2  3$"):
        tl.paths(3, jumps=pd.DataFrame([[2, 3]]))
