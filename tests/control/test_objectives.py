"""Each objective against a search over all policies, and each policy against its own value."""

import functools
import pickle
from collections import Counter

import numpy as np
import pytest
import trilattice as tl

from . import all_policies as search

pytestmark = pytest.mark.parametrize("seed", range(60))


def close(value):
    return pytest.approx(value, rel=1e-10, abs=1e-10)


@functools.cache
def case(seed):
    arguments = search.tiny_problem(seed)
    return arguments, tl.Control(**arguments), search.all_policies(arguments)


def check(seed, policy, score):
    """Check that `policy` is best, also as a pickle, and that its total is that of its paths."""
    arguments, _, policies = case(seed)
    assert policy.value == close(min(map(score, policies)))
    paths = search.paths_of(arguments, policy)
    assert score(paths) == close(policy.value)
    assert search.paths_of(arguments, pickle.loads(pickle.dumps(policy))) == paths

    total = policy.total()
    assert total.mean() == close(search.mean(paths))
    greatest, levels = total.greatest()
    assert greatest == close(search.worst_case(paths))
    assert any(path.levels == levels and path.total == close(greatest) for path in paths)
    assert set(map(tuple, policy.sample(20, seed).tolist())) <= {path.levels for path in paths}
    return total


def test_mean(seed):
    policy = case(seed)[1].minimize_mean()
    assert check(seed, policy, search.mean).mean() == close(policy.value)
    ends = Counter()
    for path in search.paths_of(case(seed)[0], policy):
        ends[path.levels[-1]] += path.chance
    found = policy.walk().ends()
    assert dict(zip(found.values.tolist(), found.probabilities, strict=True)) == close(dict(ends))


@pytest.mark.parametrize("aversion", [0.7, -1.3])
def test_certainty_equivalent(seed, aversion):
    policy = case(seed)[1].minimize_certainty_equivalent(aversion)
    total = check(seed, policy, lambda paths: search.certainty_equivalent(paths, aversion))
    assert total.certainty_equivalent(aversion) == close(policy.value)


def test_worst_case(seed):
    check(seed, case(seed)[1].minimize_worst_case(), search.worst_case)


def test_tail(seed):
    _, problem, policies = case(seed)
    totals = sorted(round(path.total, 9) for path in policies[0])
    for threshold in (totals[0] - 1, totals[len(totals) // 2], totals[-1] - 0.013):
        policy = problem.minimize_tail(threshold)
        total = check(seed, policy, functools.partial(search.tail, threshold=threshold))
        assert total.tail(threshold) == close(policy.value)


@pytest.mark.parametrize("q", [0, 0.6, 0.95])
def test_cvar(seed, q):
    policy = case(seed)[1].minimize_cvar(q)
    total = check(seed, policy, lambda paths: search.cvar(paths, q))
    assert total.distribution().cvar(q) == close(policy.value)


def test_expectation(seed):
    floor = case(seed)[0]["floor"]

    def f(counts, levels, end):
        return np.sin(counts**2 @ (levels - floor + 1) + (end - floor))

    def score(paths):
        def of(levels):
            visits = Counter(levels)
            return f(np.array(list(visits.values())), np.array(list(visits)), levels[-1])

        return sum(path.chance * (path.total + of(path.levels)) for path in paths)

    check(seed, case(seed)[1].minimize_expectation(f), score)


def test_a_rule_is_followed_and_improves_to_the_least_mean(seed):
    arguments, problem, _ = case(seed)

    def rule(level, time):
        return search.call(arguments, "actions", level, time=time)[-1]

    policy = problem.evaluate(rule)
    (paths,) = search.all_policies(arguments, lambda levels, _: rule(levels[-1], len(levels) - 1))
    assert search.paths_of(arguments, policy) == paths
    for _ in range(problem.depth):
        assert policy.value == close(search.mean(search.paths_of(arguments, policy)))
        policy, before = policy.improved(), policy
        assert policy.value <= before.value + 1e-12
    assert policy.value == close(problem.minimize_mean().value)
