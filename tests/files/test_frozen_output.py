"""Files written by version 0.1.0. Later versions must write the same: never remake them."""

from pathlib import Path

import numpy as np
import pyarrow.csv
import pyarrow.parquet as pq
import pytest
from trilattice.command import main

FROZEN = Path(__file__).parents[1] / "frozen" / "output"
COMMANDS = {
    "profiles": "profiles 4 0 --multiplicity",
    "paths": "paths 3 101 --start 100",
    "steps": "paths 3 -1 --steps --order lex",
}


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.parametrize("suffix", [".csv", ".npy", ".parquet"])
def test_the_same_files_are_written(tmp_path, name, suffix):
    new, old = tmp_path / f"{name}{suffix}", FROZEN / f"{name}{suffix}"
    assert main([*COMMANDS[name].split(), "-o", str(new)]) == 0
    if suffix == ".parquet":
        # Its bytes name the version of pyarrow.
        assert pq.read_table(new).equals(pq.read_table(old))
    else:
        assert new.read_bytes() == old.read_bytes()


@pytest.mark.parametrize("name", COMMANDS)
def test_the_old_files_read_back_equal(name):
    table = pyarrow.csv.read_csv(FROZEN / f"{name}.csv").to_pydict()
    assert pq.read_table(FROZEN / f"{name}.parquet").to_pydict() == table
    assert np.load(FROZEN / f"{name}.npy").T.tolist() == list(table.values())
