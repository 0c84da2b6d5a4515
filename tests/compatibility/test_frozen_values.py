"""Values that users have pickled must keep their meaning. Never regenerate the fixture."""

import io
import math
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import trilattice as tl
from trilattice import Estimate, files, pricing

STORED = (Path(__file__).parents[1] / "frozen/values-0.1.pickle").read_bytes()
#: The arguments that each stored walk was made from.
WALKS = {
    "constant": {"depth": 6, "up": 0.3, "down": 0.25},
    "mapping": {"depth": 2, "up": {4: 0.5, 5: 0.25, 6: 0.125}, "down": 0.5, "start": 5},
    "bounded": {"depth": 9, "up": 0.4, "down": 0.35, "start": -1, "floor": -2, "ceiling": 3},
    "function": {"depth": 5, "up": lambda level: 1 / (2 + level), "down": 0.5, "floor": 0},
    "no steps": {"depth": 0},
}


@pytest.fixture(scope="module")
def stored():
    return pickle.loads(STORED)


def longest_stay(counts, levels, end):
    return counts.max(axis=1)


@pytest.mark.parametrize("name", WALKS)
def test_walks(stored, name):
    old, new = stored["walks"][name], tl.Walk(**WALKS[name])
    assert repr(old) == repr(new)
    for member in "depth", "start", "floor", "ceiling", "levels":
        assert getattr(old, member) == getattr(new, member)
    assert np.array_equal(old.ends().probabilities, new.ends().probabilities)
    assert np.array_equal(old.sample(20, seed=1), new.sample(20, seed=1))
    assert old.expect(longest_stay) == new.expect(longest_stay)


def test_a_walk_keeps_its_chances(stored):
    ends = stored["walks"]["mapping"].ends()
    assert ends.values.tolist() == [3, 4, 5, 6, 7]
    assert (32 * ends.probabilities).tolist() == [8, 4, 14, 5, 1]


def test_a_walk_from_a_later_version_is_refused():
    _, *state = tl.Walk(2).__getstate__()
    with pytest.raises(ValueError, match="later version"):
        tl.Walk(2).__setstate__((99, *state))


def test_distributions(stored):
    whole, real = stored["distributions"]
    assert (whole.values.dtype, whole.values.tolist()) == (np.int64, [-1, 2, 2**60 + 1])
    assert (whole.cdf(2), whole.quantile(0.9)) == (0.75, 2**60 + 1)
    assert (real.values.tolist(), real.probabilities.tolist()) == ([0.5, 2.5], [0.75, 0.25])
    assert (real.mean(), real.std(), real.cvar(0.5)) == pytest.approx((1, math.sqrt(0.75), 1.5))
    assert not real.values.flags.writeable


def test_an_estimate(stored):
    estimate = stored["estimate"]
    assert estimate == Estimate(value=5.75, error=0.125, n=1000)
    assert (float(estimate), round(estimate), f"{estimate:.3f}") == (5.75, 6, "5.750")
    assert f"{estimate}" == repr(estimate)


def test_prices(stored):
    assert stored["prices"] == [
        pricing.Price(value=10.5, error=1e-4, depth=128),
        pricing.Price(value=5.5, error=0.25, depth=250, lower=5.25, upper=5.75),
    ]
    assert isinstance(stored["warning"], pricing.ToleranceWarning)


def test_a_bracket_and_path_sums(stored):
    lower, upper = stored["bracket"]
    assert lower <= stored["walks"]["bounded"].expect(longest_stay) <= upper <= lower + 0.01
    assert stored["path_sums"] == tl.path_sums(lambda level: Fraction(level, 3), 3, 1)


def test_a_level_table(stored):
    table = stored["table"]
    assert isinstance(table, files.LevelTable)
    assert table.values == {0: 0, 1: Fraction(5, 4)}
    assert (table.up, table.down) == ({0: Fraction(2, 5), 1: 0}, {0: 0, 1: Fraction(3, 10)})
    assert table.places == {0: "line 2", 1: "line 3"}


def test_new_pickles_name_only_the_classes_that_old_ones_do(stored):
    named = set()

    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            named.add(f"{module}.{name}")
            return super().find_class(module, name)

    Recorder(io.BytesIO(pickle.dumps(stored))).load()
    assert {name for name in named if name.startswith("trilattice")} == {
        "trilattice.files.table.LevelTable",
        "trilattice.pricing.price.Price",
        "trilattice.pricing.price.ToleranceWarning",
        "trilattice.walk.distribution.Distribution",
        "trilattice.walk.estimation.Estimate",
        "trilattice.walk.walk.Walk",
    }
