"""The start of each family of `make error-sweep`."""

import pytest
from pricing.sweep import all_families, outcomes
from trilattice import pricing

# These take seconds. `test_floating_asians.py` and `time_spent/test_edges.py` have cases of them.
SLOW = {"floating-american", "parisian-extreme-window", "cumulative-extreme-window"}


@pytest.mark.parametrize("name", sorted(all_families().keys() - SLOW))
def test_the_error_covers_the_truth(name):
    for outcome in outcomes(name, size=2, tolerances=[1e-4]):
        assert outcome.ratio < 1, outcome.terms


def test_a_wait_that_pays_only_within_a_level_of_the_barrier():
    terms = {"spot": 1.3, "strike": 1.1503897928977487, "barrier": 1.2978870862183909}
    terms |= {"rate": 0.1094280328381408, "dividend": 0.09679925494404988, "maturity": 43 / 30}
    terms |= {"vol": 0.12068914873676764, "kind": "down-out", "exercise": "american"}
    price = pricing.barrier(**terms, tolerance=1.3e-6)
    # By finite differences.
    assert abs(price.value - 0.149610216) <= price.error
