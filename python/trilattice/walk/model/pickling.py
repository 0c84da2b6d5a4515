"""The stored layouts of a model. They hold plain data, and never change: add a version instead."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._lattice import Lattice
from ..._native import walk as native
from .arguments import Frame, read_model
from .inputs import Input
from .model import Model


def to_version_2(model: Model) -> tuple[Any, ...]:
    """Return the frame and the table of chances, counted from the origin, and the rest."""
    lowest, after = model.native.levels
    frame = model.depth, model.native.start, lowest, after - 1
    rest = model.origin, model.floor, model.ceiling, sorted(model.unstated)
    return frame, *model.native.table(), *rest


def from_version(version: int, *state: Any) -> Model:
    """Return the model that any version has stored."""
    if version not in (1, 2):
        raise ValueError("this Walk was pickled by a later version of trilattice")
    return _from_version_1(*state) if version == 1 else _from_version_2(*state)


def _from_version_2(*state: Any) -> Model:
    """Undo `to_version_2`."""
    frame, rows, periods, origin, floor, ceiling, unstated = state
    return Model(native.Model(frame, rows, periods), origin, floor, ceiling, frozenset(unstated))


def _from_version_1(lattice: tuple[Any, ...], chances: bytes) -> Model:
    """Return a trinomial walk, from its chances of up, stay and down at each level.

    A step through a bound was stored as a stay, so its own chance is lost.
    """
    depth, start, floor, ceiling = lattice
    levels, table = Lattice(*lattice).levels, np.frombuffer(chances, "<f8").reshape(3, -1)
    unstated = set()

    def at(level: int, time: int) -> list[tuple[int, float]]:
        up, stay, down = table[:, level - levels.start].tolist()
        if stay and level in (floor, ceiling):
            unstated.add(level)
        return [(-1, down), (0, stay), (1, up)]

    frame = Frame(depth, [(start, 1.0)], floor, ceiling)
    return read_model(frame, Input("up and down", at), None, unstated)
