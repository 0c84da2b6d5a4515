"""Totals against their paths one by one, and against published values."""

import math
from collections import Counter
from fractions import Fraction

import pytest
import trilattice as tl
from walk_models import assert_same, seeded_cases

#: Each has `values(level, time)`, `per_jump(level, jump)` and a discount.
KINDS = {
    "integers": (lambda x, t: x * x % 7 - 2 * (t % 2), lambda x, j: j * (x % 3), 1),
    "decimals": (lambda x, t: Fraction(x % 5, 10), None, 1),
    "reals": (lambda x, t: math.sin(x % 100 + 1), lambda x, j: math.sqrt(j + 3), 1),
    "discounted": (lambda x, t: x % 4, lambda x, j: abs(j), Fraction(9, 10)),
}


@pytest.mark.parametrize("kind", KINDS)
@seeded_cases(40)
def test_every_method(case, kind):
    values, per_jump, discount = KINDS[kind]

    def of_path(path):
        terms = [(t, values(x, t)) for t, x in enumerate(path.levels)]
        drawn = [(t, jump) for t, jump in enumerate(path.jumps) if per_jump and jump is not None]
        terms += [(t, per_jump(path.levels[t], jump)) for t, jump in drawn]
        return round(math.fsum(float(discount**t * term) for t, term in terms), 11)

    for end in case.ends:
        law = case.law_of(of_path, end)
        total = case.walk.total(values, per_jump=per_jump, discount=discount, end=end)
        found = total.distribution()
        assert_same(tl.Distribution(found.values.round(11), found.probabilities), law)
        mean = sum(x * p for x, p in law.items())
        std = math.sqrt(sum((x - mean) ** 2 * p for x, p in law.items()))
        assert (total.mean(), total.std()) == pytest.approx((mean, std), abs=1e-9)
        equivalent = math.log(sum(math.exp(0.4 * x) * p for x, p in law.items())) / 0.4
        for aversion, right in {0.4: equivalent, 0: mean, -1e-13: mean, 1e300: max(law)}.items():
            assert total.certainty_equivalent(aversion) == pytest.approx(right, abs=1e-9)
        for (extreme, levels), right in [(total.greatest(), max(law)), (total.least(), min(law))]:
            assert extreme == pytest.approx(right, abs=1e-9)
            assert end in (None, levels[-1])
            assert right in [of_path(path) for path in case.paths if path.levels == levels]
        middle = len(law) // 2
        assert total.tail(found.values[middle]) == pytest.approx(
            sum(list(law.values())[middle + 1 :])
        )
        lower, upper = total.bracket(0.5)
        for q in (0, 0.31, 0.77, 1):
            assert lower.quantile(q) <= found.quantile(q) <= upper.quantile(q)
            assert upper.quantile(q) - lower.quantile(q) <= 0.5


def test_a_buffer():
    def area(depth, ceiling):
        return tl.Walk(depth, 0.3, 0.35, floor=0, ceiling=ceiling).total(lambda level: level)

    queue = tl.Walk(100, 0.3, 0.4, floor=0, ceiling=10)
    assert queue.total(math.sqrt).mean() == pytest.approx(111.437105, abs=1e-6)
    assert area(100_000, 1000).mean() == pytest.approx(599166.0000, abs=1e-4)
    assert area(1000, 50).tail(10_000) == pytest.approx(0.063619391676, abs=1e-12)


def test_arrivals_that_are_lost_at_the_ceiling():
    queue = tl.Walk(20, jumps={-1: 0.5, 0: 0.2, 2: 0.3}, floor=0, ceiling=4)
    lost = queue.total(per_jump=lambda level, jump: max(level + jump - 4, 0))
    assert (lost.mean(), lost.tail(5)) == pytest.approx((3.189109524180, 0.219282197234), abs=1e-12)
    assert lost.greatest() == (36, (0, 2, *[4] * 19))
    assert lost.distribution().values.dtype.kind == "i"


def test_a_certainty_equivalent_counts_paths_too_unlikely_for_a_float():
    steps = tl.Walk(1000, 0.01, 0).total(per_jump=lambda level, jump: jump)
    assert steps.certainty_equivalent(50) == pytest.approx(1000 * (1 + math.log(0.01) / 50))


def test_a_spread_keeps_its_digits_beside_a_large_mean():
    for unit in (1e-200, 1, 1e200):
        total = tl.Walk(100, 0.5, 0).total(1e6 * unit, per_jump=lambda x, j, unit=unit: j * unit)
        assert total.std() == pytest.approx(5 * unit, rel=1e-7)


def test_a_tiny_tail_keeps_its_digits():
    assert tl.Walk(200, 0.1, 0).tail(lambda level: level, 200 * 201 / 2 - 1) == pytest.approx(
        1e-200, rel=1e-12, abs=0
    )


def test_halves_reach_past_the_lists_for_other_jumps():
    walk = tl.Walk(15, jumps={-2: 0.3, 1: 0.4, 3: 0.3})
    total = walk.total(lambda x, t: math.sin(x * x + t), end=10)
    assert total.tail(0.5) == pytest.approx(total.distribution().sf(0.5), rel=1e-10)


def test_bad_arguments_and_hopeless_work_are_refused():
    walk = tl.Walk(2000, 0.3, 0.4, floor=0, ceiling=100)
    for call, message in [
        (lambda: walk.total(discount=-1), "discount must not be negative"),
        (lambda: walk.total(1, discount=2), "discount 2.0 makes the terms too large"),
        (lambda: walk.total(per_jump=lambda x, j: math.nan), "per_jump for jump -1 at level 0"),
        (lambda: walk.total(math.sqrt).bracket(0), "width must be positive"),
        (lambda: walk.total(math.sqrt).bracket(1e-4), "width 0.0001 is too narrow"),
        (lambda: walk.total(math.sqrt).distribution(), r"total\(...\).bracket"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


@pytest.mark.parametrize("jumps", [(-1, 1), (-2, -1, 0, 1, 2), (-1, 0, 3), (2, 5), (0,)])
@pytest.mark.parametrize("bounds", [{}, {"floor": 0}, {"floor": -2, "ceiling": 3}])
@pytest.mark.parametrize(
    "values", [abs, lambda x: Fraction(x, 3) ** 2, lambda x: 10**30 * x + x * x]
)
def test_path_sums_for_any_jumps(jumps, bounds, values):
    for depth, end in [(5, None), (6, 0), (4, 2), (0, None)]:
        paths = tl.paths(depth, end, jumps=jumps, **bounds)
        right = Counter(sum(map(values, path)) for path in paths)
        assert list(tl.path_sums(values, depth, end, jumps=jumps, **bounds).items()) == sorted(
            right.items()
        )


@pytest.mark.parametrize("offset", [10**12, 1e12, -(10**17), Fraction(10**20, 3)])
def test_a_spread_is_the_same_at_any_offset(offset):
    walk = tl.Walk(3000, 0.3, 0.35, floor=0, ceiling=10)
    plain = walk.total(lambda level: level).std()
    assert walk.total(lambda level: offset + level).std() == pytest.approx(plain, rel=1e-12)


def test_a_spread_ignores_an_offset_that_changes_with_time():
    walk = tl.Walk(300, 0.3, 0.35, floor=0, ceiling=10)
    drifting = walk.total(lambda level, time: 1e12 * time + level).std()
    assert drifting == pytest.approx(walk.total(lambda level: level).std(), rel=1e-12)


def test_a_deep_tail_with_few_undecided_sums():
    gambler = tl.Walk(1_000_000, 0.45, 0.55, start=1, absorbing=[0, 4])
    # The same chance, as the duration of the game is known by time 50.
    short = tl.Walk(50, 0.45, 0.55, start=1, absorbing=[0, 4]).ends()
    playing = short.pmf([1, 2, 3]).sum()
    assert gambler.tail(lambda x: 10**3 * (0 < x < 4), 50 * 10**3) == pytest.approx(playing)


def test_a_discount_keeps_a_deep_bracket_coarse():
    def total(depth):
        return tl.Walk(depth, 0.3, 0.35, floor=0, ceiling=3).total(lambda x: x, discount=0.5)

    lower, upper = total(50_000).bracket(0.5)
    exact = total(14).distribution()
    for q in 0.1, 0.5, 0.99:
        assert lower.cvar(q) - 1e-3 <= exact.cvar(q) <= upper.cvar(q) <= lower.cvar(q) + 0.5
