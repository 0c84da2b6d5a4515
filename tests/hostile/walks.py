import math

import trilattice as tl

from . import functions, methods, visits_at_top
from .sequences import MAKERS
from .statistics import NAMES as STATISTICS

WALK = tl.Walk(4)

GOOD = {
    **{"depth": 4, "end": 0, "n": 200, "values": abs, "threshold": 2, "f": visits_at_top},
    **{"low": 0, "high": 5, "tolerance": 0.1, "x": 0, "q": 0.5, "probabilities": [0.5, 0.5]},
    **{"time": 2, "g": abs, "aversion": 0.5, "width": 0.5},
}
CALLS = [
    ([f for f in functions(tl) if f not in MAKERS], {}),
    ([tl.Walk, *methods(WALK, STATISTICS), *methods(WALK.ends())], {}),
    (methods(WALK.total(math.exp, discount=0.9)), {}),
    ([tl.Distribution], {"values": [1, 2]}),
]
BLAMED_FOR = {"low": "tolerance", "high": "tolerance"}
# Two billion samples take minutes in constant memory, as they should.
LONG_BUT_FINITE = [("estimate", "n", 2**31)]
