"""Hypothesis strategies for small sequences, each with the list that it should equal."""

from itertools import accumulate

import reference
import trilattice as tl
from hypothesis import strategies as st

starts = st.sampled_from([0, 0, 1, -3, 125, -40_000, 10**18])


@st.composite
def trees(draw, max_depth=7, bounded=True):
    """The arguments `depth, end, start, floor, ceiling`. The end may be out of reach."""
    depth, start = draw(st.integers(0, max_depth)), draw(starts)
    rise = draw(st.integers(-2, 2) | st.integers(-depth - 1, depth + 1))
    tree = {"depth": depth, "end": start + rise, "start": start}
    for bound, side in [("floor", -1), ("ceiling", 1)] if bounded else []:
        if draw(st.booleans()):
            tree[bound] = start + side * draw(st.integers(0, depth + 1))
    return tree


@st.composite
def profile_cases(draw, orders=("gray", "shift")):
    tree, order = draw(trees()), draw(st.sampled_from(orders))
    return tl.profiles(**tree, order=order), getattr(reference, f"{order}_profiles")(**tree)


@st.composite
def path_cases(draw, orders=("gray", "lex", "flip")):
    order, steps = draw(st.sampled_from(orders)), draw(st.booleans())
    tree = draw(trees(max_depth=6, bounded=order != "flip"))
    if draw(st.integers(0, 3)) == 0:
        tree["end"] = None
    expected = getattr(reference, f"{order}_paths")(**tree)
    expected = [reference.steps_of(path) for path in expected] if steps else expected
    return tl.paths(**tree, order=order, steps=steps), expected


@st.composite
def flip_cases(draw):
    pieces = st.sampled_from([(1, -1), (-1, 1), (0,), (1, 0, -1), (-1, -1, 1, 1), (1,), (-1,)])
    steps = [step for piece in draw(st.lists(pieces, max_size=7)) for step in piece]
    path = tuple(accumulate(steps, initial=draw(starts)))
    return tl.flips(path), reference.flip_family(path)


even_jumps = st.builds(
    lambda lowest, gap, n: list(range(lowest, lowest + gap * n, gap)),
    *(st.integers(-4, 1), st.integers(1, 3), st.integers(1, 5)),
)
any_jumps = (
    st.sampled_from([(1, -1), range(-2, 3), range(-3, 4), (0,), (-1, 0, 3), (-200, 1, 70)])
    | even_jumps
    | st.lists(st.integers(-4, 4), min_size=1, max_size=5, unique=True)
)


@st.composite
def wide_trees(draw, jumps=any_jumps):
    """The same with `jumps`. The end is mostly one that they reach, if the bounds let them."""
    jumps, start = draw(jumps), draw(starts)
    depth = draw(st.integers(0, {1: 9, 2: 9, 3: 6, 4: 5}.get(len(jumps), 4)))
    steps = draw(st.lists(st.sampled_from(jumps), min_size=depth, max_size=depth))
    end = start + sum(steps) + draw(st.sampled_from([0] * 6 + [1, -(10**30)]))
    tree = {"depth": depth, "end": end, "start": start, "jumps": jumps}
    for bound, side in [("floor", -1), ("ceiling", 1)]:
        if draw(st.integers(0, 2)) == 0:
            tree[bound] = start + side * draw(st.integers(0, 8))
    return tree


@st.composite
def wide_profile_cases(draw):
    tree = draw(wide_trees())
    return tl.profiles(**tree, order="shift"), reference.shift_profiles(**tree)


@st.composite
def wide_gray_profile_cases(draw):
    tree = draw(wide_trees(st.sampled_from([(1, -1), range(-2, 3), range(-3, 4), (0,)])))
    return tl.profiles(**tree, order="gray"), reference.wide_gray_profiles(**tree)


@st.composite
def wide_path_cases(draw, orders=("gray", "lex")):
    order, steps = draw(st.sampled_from(orders)), draw(st.booleans())
    tree = draw(wide_trees(even_jumps if order == "gray" else any_jumps))
    if draw(st.integers(0, 3)) == 0:
        tree["end"] = None
    expected = getattr(reference, f"{order}_paths")(**tree)
    expected = [reference.steps_of(path) for path in expected] if steps else expected
    return tl.paths(**tree, order=order, steps=steps), expected


trinomial_cases = profile_cases() | path_cases() | flip_cases()
wide_cases = wide_profile_cases() | wide_gray_profile_cases() | wide_path_cases()
whole_cases = trinomial_cases | wide_cases


@st.composite
def sliced_cases(draw):
    sequence, expected = draw(whole_cases)
    for _ in range(draw(st.integers(0, 2))):
        step = draw(st.sampled_from([None, 1, -1, 2, -3, 129, -130]))
        place = st.none() | st.integers(-len(expected) - 1, len(expected) + 1)
        part = slice(draw(place), draw(place), step)
        sequence, expected = sequence[part], expected[part]
    return sequence, expected
