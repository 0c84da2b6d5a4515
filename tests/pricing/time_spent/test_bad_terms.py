"""Each refusal names its argument."""

import numpy as np
import pytest
from trilattice import pricing

MARKET = {"spot": 100, "rate": 0.05, "vol": 0.2, "maturity": 1}
GOOD = {
    "parisian": {"strike": 100, "barrier": 90, "kind": "down-out", "window": 0.5},
    "step": {"strike": 100, "barrier": 90, "side": "down", "knockout_rate": 2},
    "quantile": {"strike": 100, "alpha": 0.5},
    "range_accrual": {"lower": 90, "upper": 110, "coupon": 8},
    "occupation": {"payoff": lambda counts, *_: counts[:, 0], "depth": 4, "exercise": "american"},
}


@pytest.mark.parametrize(
    ("call", "terms", "message"),
    [
        ("parisian", {"window": -1}, "window must not be negative"),
        ("parisian", {"clock": "parasian"}, "clock must be one of"),
        ("parisian", {"kind": "down"}, "kind must be one of"),
        ("parisian", {"barrier": 0}, "barrier must be positive"),
        ("parisian", {"fixings": 12, "depth": 30}, "depth must be a multiple of 12"),
        ("parisian", {"depth": 100_000}, "depth 100,000 is too great"),
        ("parisian", {"fixings": 10_000}, "fixings 10,000 are too many"),
        ("parisian", {"vol": pricing.Curve([0.5, 1], [0.2, 0.3])}, "vol"),
        ("step", {"side": "down-out"}, "side must be one of"),
        ("step", {"decay": "cumulative"}, "decay must be one of"),
        ("step", {"knockout_rate": -1}, "knockout_rate must not be negative"),
        ("quantile", {"alpha": 50}, "alpha must be a share from 0 to 1"),
        ("range_accrual", {"lower": 110}, "lower must be under upper"),
        ("range_accrual", {"coupon": -8}, "coupon must not be negative"),
        ("occupation", {"exercise": "bermudan"}, "exercise must be one of"),
        ("occupation", {"workers": 2}, "workers must be 1"),
        ("occupation", {"payoff": lambda *_: 1.0}, "payoff must return one number per row"),
        ("occupation", {"payoff": lambda c, *_: np.full(len(c), np.nan)}, "payoff returned NaN"),
    ],
)
def test_refusal(call, terms, message):
    with pytest.raises((TypeError, ValueError), match=message):
        getattr(pricing, call)(**MARKET | GOOD[call] | terms)


def test_american_occupation_refuses_classes_that_would_not_fit():
    with pytest.raises(MemoryError, match="depth 40"):
        pricing.occupation(**MARKET | GOOD["occupation"] | {"depth": 40})


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_american_occupation_passes_on_what_the_payoff_raises(error):
    def payoff(counts, *_):
        if counts[0].sum() == 3:
            raise error
        return counts[:, 0]

    with pytest.raises(error):
        pricing.occupation(**MARKET | GOOD["occupation"] | {"payoff": payoff})
