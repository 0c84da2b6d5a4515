"""The questions that a policy answers, its picture and its pickle."""

import io
import pickle
import signal
import sys
from collections import Counter
from contextlib import nullcontext
from pathlib import Path
from time import sleep

import numpy as np
import pytest
import trilattice as tl
from matplotlib.figure import Figure

from .problems import most_visits, one_policy_of_each_kind, queue

ROOT = Path(__file__).parents[2]
# It holds `one_policy_of_each_kind()`, in version 1 of the layout. Never write it again.
FROZEN = ROOT / "tests/frozen/policies-1.pickle"


@pytest.mark.parametrize(("level", "time"), [(3, 2), (-1, 2), (10**30, 2), (0, 6), (0, -1)])
def test_a_state_that_cannot_be_reached_is_refused(level, time):
    with pytest.raises(ValueError, match=f"no action at level .* and time {time}"):
        queue(6, 5).minimize_mean().action(level, time)


def test_what_the_policy_sees_must_be_given_and_possible():
    by_cost, by_visits = (
        queue(6, 5).minimize_cvar(0.9),
        queue(6, 5).minimize_expectation(most_visits),
    )
    with pytest.raises(TypeError, match="needs spent="):
        by_cost.action(1, 2)
    for spent in (-1, 0.5, 8, 1e300):
        with pytest.raises(ValueError, match=r"level 1 and time 2: .* of 1 from 0 to 7"):
            by_cost.action(1, 2, spent=spent)
    with pytest.raises(TypeError, match="needs visits="):
        by_visits.action(1, 2)
    for visits in ({0: 1, 1: 1}, {1: 3}, {0: 2, 2: 1}, {0: 2, 10**30: 1}, {0: 10**30}):
        with pytest.raises(ValueError, match=r"no path has the visits .* level 1 and time 2"):
            by_visits.action(1, 2, visits=visits)
    for method in ("walk", "table", "plot", "improved"):
        with pytest.raises(ValueError, match=f"{method} needs .* also sees spent"):
            getattr(by_cost, method)()


def test_samples_follow_the_law_of_the_policy():
    policy = queue(12, 5).minimize_tail(25)
    paths, price, passed = policy.sample(4000, seed=1), {0.2: 0, 0.35: 1, 0.5: 3}, 0
    assert np.array_equal(paths, policy.sample(4000, seed=1))
    for path in paths.tolist():
        spent = 0
        for time, jobs in enumerate(path[:-1]):
            spent += jobs + price[policy.action(jobs, time, spent=spent)]
        passed += spent > 25
    assert passed / len(paths) == pytest.approx(policy.value, abs=0.02)


def test_a_threshold_rule_takes_far_less_than_a_byte_for_each_level_and_time():
    policy = queue(10_000, 1000, (0, 5, 20)).minimize_mean()
    assert len(pickle.dumps(policy)) < 200_000
    binomial = tl.Control(2000, [0, 1], {-1: 0.5, 1: 0.5}, cost=lambda x, a: a * (7.5 - x))
    assert len(pickle.dumps(binomial.minimize_mean())) < 300_000


def slowly(counts, levels, end):
    sleep(0.06)
    return counts[:, 0]


class PlainData(pickle.Unpickler):
    def find_class(self, module, name):
        assert name in ("Policy", "Control")
        return super().find_class(module, name)


@pytest.mark.parametrize("is_frozen", [True, False])
def test_pickles_are_plain_data_and_keep_their_meaning(is_frozen):
    problem, fresh = one_policy_of_each_kind()
    stored = FROZEN.read_bytes() if is_frozen else pickle.dumps((problem, fresh))
    stored_problem, policies = PlainData(io.BytesIO(stored)).load()
    assert stored_problem.minimize_cvar(0.8).value == fresh["cvar"].value
    assert policies["rule"].improved().table() == fresh["rule"].improved().table()
    for name, policy in fresh.items():
        assert repr(policies[name]) == repr(policy)
        assert policies[name].total().std() == pytest.approx(policy.total().std(), rel=1e-12)
        assert np.array_equal(policies[name].sample(200, seed=1), policy.sample(200, seed=1))
    for path in fresh["visits"].sample(50, seed=2).tolist():
        for time, level in enumerate(path[:-1]):
            seen = {"level": level, "time": time, "visits": Counter(path[: time + 1])}
            assert policies["visits"].action(**seen) == fresh["visits"].action(**seen)


def test_a_pickle_of_a_later_version_is_refused():
    for thing in (problem := queue(2, 2), problem.minimize_mean()):
        with pytest.raises(ValueError, match="later version"):
            thing.__setstate__((2, *thing.__getstate__()[1:]))


def test_the_picture_has_the_colour_of_each_action_in_its_legend():
    policy, ax = queue(40, 10).minimize_mean(), Figure().add_subplot()
    assert policy.plot(ax) is ax
    legend, image = ax.get_legend(), ax.images[0].get_array()
    entries = zip(legend.get_texts(), legend.get_patches(), strict=True)
    colours = {float(text.get_text()): patch.get_facecolor() for text, patch in entries}
    assert len(set(colours.values())) == 3
    for time, row in enumerate(policy.table()):
        for level, action in row.items():
            assert tuple(image[level, time]) == colours.get(action, (0, 0, 0, 0))


@pytest.mark.parametrize("depth", [300, 1200])
def test_the_picture_of_a_wide_binomial_walk_is_solid_and_leaves_out_where_it_stops(depth):
    def jumps(level, action):
        return {10**5 - level: 1} if action == "stop" else {-1: 0.5, 1: 0.5}

    policy = tl.Control(depth, ["go", "stop"], jumps, absorbing=10**5).minimize_mean()
    ax = policy.plot(Figure().add_subplot())
    assert ax.get_ylim() == (0.5 - depth, depth - 0.5)
    assert ax.images[0].get_array()[:, -1, 3].all()


def test_the_legend_has_names_first_and_then_numbers_in_order():
    actions = [9, "$wait$", 2.5, 4]
    problem = tl.Control(4, actions, {0: 1}, cost=lambda x, a, time: a != actions[time])
    legend = problem.minimize_mean().plot(Figure().add_subplot()).get_legend()
    assert [text.get_text() for text in legend.get_texts()] == [r"\$wait\$", "2.5", "4", "9"]
    assert len({patch.get_facecolor() for patch in legend.get_patches()}) == 4


@pytest.mark.skipif(sys.platform == "win32", reason="needs an interval timer")
@pytest.mark.parametrize(
    "work",
    [
        lambda: queue(10**7, 1000).minimize_mean(),
        lambda: queue(10**7, 1000).minimize_certainty_equivalent(0.1),
        lambda: queue(3000, 50).minimize_cvar(0.9),
        lambda: queue(60, 5).minimize_expectation(most_visits),
        lambda: queue(10**6, 100).evaluate(lambda level, time: 0.2),
        lambda: tl.Control(10**7, range(50), {0: 1}, cost=lambda x, a, t: 0, floor=0, ceiling=0),
    ],
)
def test_long_work_stops_on_ctrl_c(work):
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
    try:
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


@pytest.mark.parametrize(
    "work",
    [
        lambda: queue(10**7, 1000).minimize_mean(),
        lambda: queue(1500, 50).minimize_cvar(0.9),
        lambda: queue(10**5, 100).evaluate(lambda level, time: 0.2),
        lambda: queue(60, 5).minimize_expectation(lambda *_: pytest.fail("no bar while merging")),
        lambda: queue(8, 5).minimize_expectation(slowly),
        lambda: tl.Control(10**6, range(50), {0: 1}, cost=lambda x, a, t: 0, floor=0, ceiling=0),
    ],
)
def test_long_work_shows_progress(work, monkeypatch):
    def advance(percent):
        if 0 < percent < 100:
            raise KeyboardInterrupt

    monkeypatch.setattr("trilattice._progress.progress_bar", lambda *_: nullcontext(advance))
    with pytest.raises(KeyboardInterrupt):
        work()


def test_the_examples_are_all_in_the_manual():
    manual = (ROOT / "docs/control.md").read_text("utf-8")
    scripts = [path.name for path in ROOT.glob("examples/control/*.py")]
    assert scripts
    assert [name for name in scripts if f"$ python examples/control/{name}" not in manual] == []
