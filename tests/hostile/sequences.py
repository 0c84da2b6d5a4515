import numpy as np
import trilattice as tl

from . import functions, methods

CLASS = (0, 1, 3, 1, 0)
SEQUENCES = [tl.profiles(4, 0), tl.paths(4)[5:], tl.flips((0, 1, 0))]
SEQUENCES += [tl.paths(4, jumps=(-2, 0, 2))]
# Uneven jumps have no Gray order, and no rule for peaks.
UNEVEN = [tl.paths(4, jumps=(-2, 1, 2)), tl.profiles(4, 0, jumps=(-1, 0, 1, 9))]
MAKERS = [f for f in functions(tl) if f.__module__.startswith("trilattice.sequences")]

GOOD = {
    **{"depth": 4, "end": 0, "path": (0, 1, 0, -1, 0), "profile": CLASS},
    **{"index": 0, "n": 200, "batch": np.array([CLASS]), "file": "rows.csv"},
}
CALLS = [
    ([tl.Profiles, tl.Paths, tl.Flips, *MAKERS, *functions(tl.oracle)], {}),
    *((methods(sequence), {"item": sequence[0]}) for sequence in SEQUENCES),
    *((methods(sequence, ["moves", "peaks"]), {"item": sequence[0]}) for sequence in UNEVEN),
]
BLAMED_FOR = {"start": "item", "stop": "item"}
