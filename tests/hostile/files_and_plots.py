from pathlib import Path

import trilattice as tl
from trilattice import files, plots

from . import functions

GOOD = {
    **{"values": [1, 2], "probabilities": [0.5, 0.5], "paths": [(0, 1, 0)], "items": tl.paths(2)},
    "file": Path(__file__).parents[2] / "examples" / "buffer.csv",
}
CALLS = [([*functions(plots), files.read_table], {})]
