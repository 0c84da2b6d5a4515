"""Prices on small trees by brute force. Nothing here is shared with the library's methods."""

import math
from decimal import Decimal
from itertools import pairwise

from hypothesis import strategies as st
from trilattice import oracle


class SmallTree:
    def __init__(self, *, spot, rate, vol, maturity, depth, dividend=0, right="call", **_):
        dt = maturity / depth
        self.spot, self.depth, self.sign = spot, depth, 1 if right == "call" else -1
        # In floats, p would lose digits where the levels are close.
        u = Decimal(vol * math.sqrt(2 * dt)).exp()
        a, b = Decimal((rate - dividend) * dt / 2).exp(), u.sqrt()
        p = float((a - 1 / b) / (b - 1 / b))
        self.u, self.chances = float(u), {1: p * p, 0: 2 * p * (1 - p), -1: (1 - p) ** 2}
        self.discount = math.exp(-rate * dt)

    def payoff(self, amount, strike):
        return max(0.0, self.sign * (amount - strike))

    def prices(self, path):
        return [self.spot * self.u**level for level in path]

    def european(self, paid):
        """Sum `paid(prices)`, as of expiry, over the oracle's paths."""
        terms = (
            math.prod(self.chances[b - a] for a, b in pairwise(path)) * paid(self.prices(path))
            for path in oracle.paths(self.depth)
        )
        return self.discount**self.depth * math.fsum(terms)

    def american(self, paid, path=(0,)):
        """Stop at the best time for `paid(prices so far)`, on the tree that never recombines."""
        now = paid(self.prices(path))
        if len(path) > self.depth:
            return now
        onward = (p * self.american(paid, (*path, path[-1] + s)) for s, p in self.chances.items())
        return max(now, self.discount * sum(onward))


def markets(depths=st.integers(1, 6)):  # noqa: B008
    """The shared keywords. Every depth has valid probabilities."""
    return st.fixed_dictionaries(
        {
            "spot": st.sampled_from([100, 97.5]),
            "rate": st.floats(-0.03, 0.08),
            "dividend": st.floats(-0.01, 0.06),
            "vol": st.floats(0.12, 0.9),
            "maturity": st.floats(0.05, 2),
            "right": st.sampled_from(["call", "put"]),
            "depth": depths,
        }
    )


strikes = st.one_of(st.floats(60, 150), st.sampled_from([0, 100, 1000]))


def fixings_of(depth):
    """No fixings, or a number that falls on steps."""
    return st.sampled_from([None, *(n for n in range(1, depth + 1) if depth % n == 0)])


def assert_holds(price, truth, width=1e-9):
    """The bounds hold `truth`, give or take its own rounding, and are at most `width` apart."""
    assert price.lower - 1e-12 <= truth <= price.upper + 1e-12
    assert price.lower <= price.value <= price.upper
    assert price.upper - price.lower <= width
    assert abs(price.value - truth) <= price.error + 1e-12
