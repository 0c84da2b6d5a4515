"""Deep walks against closed forms, published values and each other."""

import math
from fractions import Fraction

import numpy as np
import pytest
import trilattice as tl


def exactly(expected):
    """To 11 digits, however small."""
    return pytest.approx(expected, rel=1e-11, abs=0)


def fair(steps, end):
    """The chance that a fair walk is at `end`."""
    ups, odd = divmod(steps + end, 2)
    return Fraction(0 if odd or ups < 0 else math.comb(steps, ups), 2**steps)


def not_free(depth, jumps):
    """A walk with these jumps, but for a last-bit change that bars the shortcuts of a free one."""
    least = min(jumps)
    nudged = {**jumps, least: math.nextafter(jumps[least], 1)}
    return tl.Walk(depth, jumps=lambda level: nudged if level == 1 else jumps)


@pytest.mark.parametrize("level", [1, 30, 590])
def test_first_passage_follows_the_hitting_time_theorem(level):
    found = tl.Walk(600, 0.5, 0.5).first_passage(level).to_dict()
    law = {time: fair(time, level) * level / time for time in range(level, 601, 2)}
    assert found == exactly({**law, 601: 1 - sum(law.values())})


def test_the_reflection_principle():
    walk = tl.Walk(500, 0.5, 0.5)
    for end, level in [(0, 20), (-40, 7), (10, 250)]:
        reflected = fair(500, 2 * level - end) / fair(500, end)
        assert walk.first_passage(level, end).cdf(500) == exactly(reflected)
        assert walk.time_in(level, end).sf(0) == exactly(reflected)
        assert walk.maximum(end).sf(level - 1) == exactly(reflected)


def test_the_discrete_arcsine_law():
    def above(steps, level, next_level):
        return steps + (level + next_level > 0)

    found = tl.Walk(300, 0.5, 0.5).track(above, 0).to_dict()
    assert found == exactly({n: fair(n, 0) * fair(300 - n, 0) for n in range(0, 301, 2)})
    # Chung and Feller: given a return to 0, it is uniform.
    returned = tl.Walk(200, 0.5, 0.5).track(above, 0, end=0).to_dict()
    assert returned == exactly(dict.fromkeys(range(0, 201, 2), 1 / 101))


def test_sparre_andersens_form_of_the_arcsine_law():
    def never(steps, above):
        return math.comb(steps - above, (steps - above) // 2) / 2**steps if steps else 1

    # The visits over 0: the first n steps stay over it, and the others never get there.
    found = tl.Walk(400, 0.5, 0.5).time_in(lambda level: level > 0).to_dict()
    assert found == exactly({n: never(n, 1) * never(400 - n, 0) for n in range(401)})


def test_wendels_identity():
    jumps = {-1: 0.5, 0: 0.2, 2: 0.3}
    high, low = not_free(40, jumps).maximum(), not_free(80, jumps).minimum()
    law = np.convolve(high.pmf(range(81)), low.pmf(range(-80, 1)))
    for walk in (tl.Walk(120, jumps=jumps), not_free(120, jumps)):
        assert walk.level_quantile(Fraction(41, 121)).pmf(range(-80, 81)) == exactly(law)


@pytest.mark.parametrize("end", [None, 12])
def test_a_quantile_is_low_exactly_when_enough_visits_are(end):
    walk = tl.Walk(499, 0.3, 0.25)
    median = walk.level_quantile(0.5, end)
    for level in (-150, -3, 20):
        assert median.cdf(level) == exactly(walk.time_in(range(-500, level + 1), end).sf(249))


def test_the_shortcuts_of_a_free_walk_change_nothing():
    jumps = {-2: 0.2, 0: 0.3, 1: 0.5}
    free, other = tl.Walk(60, jumps=jumps), not_free(60, jumps)
    assert free.span().to_dict() == exactly(other.span().to_dict())
    assert free.drawdown().to_dict() == exactly(other.drawdown().to_dict())


@pytest.mark.parametrize("end", [None, 2])
def test_track_agrees_with_the_named_statistics(end):
    def runs(state, level, next_level):
        run = state[0] + 1 if next_level > 4 else 0
        return run, max(run, state[1])

    def records(state, level, next_level):
        low, high, fall = state
        return min(low, next_level), max(high, next_level), max(fall, high - next_level)

    walk = tl.Walk(120, jumps={-1: 0.5, 0: 0.2, 2: 0.3}, start=3, floor=0, ceiling=12)
    for named, tracked in [
        (walk.longest_run(range(5, 13), end), walk.track(runs, (0, 0), max, end)),
        (walk.span(end), walk.track(records, (3, 3, 0), lambda it: it[1] - it[0], end)),
        (walk.drawdown(end), walk.track(records, (3, 3, 0), lambda it: it[2], end)),
    ]:
        assert named.to_dict() == exactly(tracked.to_dict())


def test_tiny_probabilities_keep_their_digits():
    for walk in (tl.Walk(400, 0.3, 0.25), tl.Walk(400, 0.3, 0.25, floor=-500, ceiling=500)):
        assert walk.span().pmf([0, 400]) == exactly([0.45**400, 0.3**400 + 0.25**400])
        assert walk.drawdown().pmf([0, 400]) == exactly([0.75**400, 0.25**400])
        assert walk.longest_run(0).sf(400) == exactly(0.45**400)
        assert walk.time_in(0).sf(400) == exactly(0.45**400)
        assert walk.first_passage(400).cdf(400) == exactly(0.3**400)
        assert walk.level_quantile(0.5).sf(199) == exactly(walk.time_in(range(200, 401)).sf(200))
    narrow = tl.Walk(400, 0.3, 0.25, start=5, floor=0, ceiling=20)
    assert narrow.span().pmf(0) == exactly(0.45**400)


def test_extremes_outlast_underflow():
    walk = tl.Walk(40, 1e-30, 1e-30, floor=-25)
    for found, extremes in [
        (walk.first_passage(20), [20, 41]),
        (walk.time_in(range(1, 99)), [0, 40]),
        (walk.longest_run(0), [1, 41]),
        (walk.span(), [0, 40]),
        (walk.drawdown(), [0, 32]),
        (walk.level_quantile(0.5), [-20, 20]),
        (walk.track(lambda moves, level, to: moves + (to != level), 0), [0, 40]),
    ]:
        assert found.quantile([0, 1]).tolist() == extremes


def test_a_cusum_chart():
    counts = {n - 2: math.exp(-3.2) * 3.2**n / math.factorial(n) for n in range(40)}
    charts = [tl.Walk(200, jumps=counts, start=start, floor=0) for start in range(3)]
    means = [chart.first_passage(lambda level: level >= 3).mean() for chart in charts]
    assert means == pytest.approx([3.005713870, 2.425627099, 1.818426059], abs=1e-9)


def test_simons_two_stage_trial():
    """Simon, Optimal two-stage designs for phase II clinical trials, 1989."""
    stop = tl.Walk(43, 0.2, 0).first_passage(lambda level, time: time == 13 and level <= 3)
    assert stop.pmf(13) == pytest.approx(0.7473, abs=5e-5)
    assert stop.expect(lambda time: min(time, 43)) == pytest.approx(20.58, abs=5e-3)


def test_ruin():
    ruin = tl.Walk(30, 0.45, 0.55, start=3).first_passage(0)
    assert ruin.cdf(30) == pytest.approx(0.750061977185, abs=1e-12)


def test_a_queue_with_batch_arrivals():
    walk = tl.Walk(8, jumps={-1: 0.5, 0: 0.2, 2: 0.3}, floor=0, ceiling=4)
    laws = [walk.span(), walk.drawdown(), walk.longest_run({3, 4}), walk.level_quantile(0.5)]
    means = [3.00790092, 1.60427085, 1.86503697, 1.2012786]
    assert [law.mean() for law in laws] == pytest.approx(means, abs=1e-8)


def test_a_million_steps():
    # From the floor, the mean time to climb n levels is n(n + 1) / (2 up).
    walk = tl.Walk(10**6, 0.25, 0.25, floor=0, ceiling=30)
    assert walk.first_passage(30).mean() == exactly(30 * 31 * 2)


@pytest.mark.parametrize("inside", [range(1), range(-1, 3)])
def test_a_tracked_run_is_the_longest_run(inside):
    # The edges of its table lead to ascending nodes within a run, and to descending ones after it.
    def update(state, level, next_level):
        run = state[0] + 1 if next_level in inside else 0
        return run, max(run, state[1])

    walk = tl.Walk(60, 0.3, 0.25, floor=-4, ceiling=5)
    expected = walk.longest_run(inside).to_dict()
    assert walk.track(update, (1, 1), max).to_dict() == pytest.approx(expected, rel=1e-12, abs=0)
