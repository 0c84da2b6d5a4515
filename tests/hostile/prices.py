from trilattice import pricing

from . import functions, visits_at_top

GOOD = {
    **{"spot": 100, "strike": 100, "rate": 0.05, "vol": 0.2, "maturity": 1, "depth": 4},
    **{"barrier": 120, "kind": "up-out", "payoff": visits_at_top},
    **{"window": 0.25, "side": "up", "knockout_rate": 5, "alpha": 0.5, "coupon": 8},
    **{"lower": 80, "upper": 120},
}
CALLS = [(functions(pricing), {"depth": 4}), (functions(pricing), {"tolerance": 0.5})]
BLAMED_FOR = {"dividend": "depth"}
