import trilattice as tl

from . import visits_at_top

NAMES = [
    *("first_passage", "time_in", "longest_run", "span", "drawdown", "level_quantile", "track"),
    *("expect_product", "most_visits", "classes", "expect", "bracket"),
]
WALKS = [
    tl.Walk(4),
    tl.Walk(6, jumps=lambda level, time: {-1: 0.5, time % 3: 0.5}, floor=-1, ceiling=2),
]

GOOD = {
    **{"levels": 1, "q": 0.5, "update": lambda state, level, to: state, "initial": 0, "end": 0},
    **{"g": max, "f": visits_at_top, "low": 0, "high": 7, "tolerance": 0.1},
}
CALLS = [([getattr(walk, name) for walk in WALKS for name in NAMES], {})]
BLAMED_FOR = {"low": "tolerance", "high": "tolerance"}
