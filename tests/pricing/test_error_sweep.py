"""The start of each family of `make error-sweep`."""

import pytest
from pricing.sweep import all_families, outcomes


@pytest.mark.parametrize("name", all_families())
def test_the_error_covers_the_truth(name):
    for outcome in outcomes(name, size=2, tolerances=[1e-4]):
        assert outcome.ratio < 1, outcome.terms
