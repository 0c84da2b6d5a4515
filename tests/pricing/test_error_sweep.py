"""The start of each family of `make error-sweep`."""

import pytest
from pricing.sweep import all_families, outcomes

# Its reference takes seconds. `test_floating_asians.py` checks it against sure prices.
SLOW = {"floating-american"}


@pytest.mark.parametrize("name", sorted(all_families().keys() - SLOW))
def test_the_error_covers_the_truth(name):
    for outcome in outcomes(name, size=2, tolerances=[1e-4]):
        assert outcome.ratio < 1, outcome.terms
