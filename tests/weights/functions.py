"""Functions of the profile, in a module that other processes can import."""

import os

import numpy as np


def rough(counts, levels, end):
    """Values of both signs and many sizes, so that any change in the order of a sum shows."""
    mixed = (counts**2 * (levels % 7 + 1)).sum(axis=1) + end % 5
    return (mixed % 13 - 6) * 3.1 ** (mixed % 11)


def failing(counts, levels, end):
    if end == 2:
        raise KeyError("no such thing")
    return counts[:, 0]


def dying(counts, levels, end):
    """Like `rough`, until the process dies without a word, in the middle of a depth of 16."""
    if end == 0 and len(counts) > 1000:
        os._exit(9)
    return rough(counts, levels, end)


def of_path(f):
    """Return `f` as a function of one path."""

    def value(path):
        levels = range(min(path), max(path) + 1)
        counts = np.array([[path.count(level) for level in levels]])
        return float(f(counts, np.array(levels), path[-1])[0])

    return value


class Counted:
    """Wraps `f` to count its rows, and raises `error` once there are more than `most`."""

    def __init__(self, f, most=float("inf"), error=KeyboardInterrupt):
        self.f, self.most, self.error, self.batches = f, most, error, []

    @property
    def rows(self):
        return sum(self.batches)

    def __call__(self, counts, levels, end):
        if self.rows > self.most:
            raise self.error
        self.batches.append(len(counts))
        return self.f(counts, levels, end)
