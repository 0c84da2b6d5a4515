import trilattice as tl

from . import methods, visits_at_top

COIN = {-1: 0.5, 1: 0.5}
PROBLEM = tl.Control(4, [0, 1], COIN, cost=lambda level, action: level * action)
BY_COST, BY_VISITS = PROBLEM.minimize_cvar(0.5), PROBLEM.minimize_expectation(visits_at_top)

GOOD = {
    **{"depth": 4, "actions": [0, 1], "jumps": COIN, "aversion": 0.5, "threshold": 1, "q": 0.5},
    **{"f": visits_at_top, "rule": lambda level: 0, "level": 0, "time": 0, "n": 20},
}
CALLS = [
    ([tl.Control, *methods(PROBLEM), *methods(PROBLEM.minimize_mean())], {}),
    ([BY_COST.action, BY_COST.sample], {"spent": 0}),
    ([BY_VISITS.action], {"visits": {0: 1}}),
]
