"""Black-Scholes prices with a few fixings, by nested Gauss-Legendre rules. No tree is used."""

import math
from itertools import pairwise

import numpy as np

NODES, WEIGHTS = np.polynomial.legendre.leggauss(64)
normal_cdf = np.vectorize(lambda x: math.erfc(-x / math.sqrt(2)) / 2)


class Model:
    def __init__(self, *, spot, rate, dividend, vol, maturity, right, **_):
        self.spot, self.rate, self.carry, self.vol = spot, rate, rate - dividend, vol
        self.maturity, self.sign = maturity, 1 if right == "call" else -1

    def expect(self, f, prices, time, cuts=()):
        """E f(the price after `time`) for each of `prices`. `f` is smooth between the `cuts`."""
        prices, deviation = np.asarray(prices, float)[..., None], self.vol * math.sqrt(time)
        median = prices * math.exp(self.carry * time - deviation**2 / 2)
        inner = (np.clip(np.log(cut / median) / deviation, -8, 9) for cut in sorted(cuts))
        total = 0.0
        for low, high in pairwise([0 * median - 8, *inner, 0 * median + 9]):
            z = (low + high) / 2 + (high - low) / 2 * NODES
            density = np.exp(-z * z / 2) / math.sqrt(2 * math.pi) * (high - low) / 2
            total = total + (f(median * np.exp(deviation * z)) * density * WEIGHTS).sum(axis=-1)
        return total * math.exp(-self.rate * time)

    def black(self, prices, strikes, time):
        forward, deviation = prices * math.exp(self.carry * time), self.vol * math.sqrt(time)
        d = np.log(forward / np.maximum(strikes, 1e-200)) / deviation + deviation / 2
        paid = forward * normal_cdf(self.sign * d) - strikes * normal_cdf(
            self.sign * (d - deviation)
        )
        return self.sign * paid * math.exp(-self.rate * time)

    def asian(self, strike, first_fixing):
        """Two fixings."""

        def at_first(prices):
            return self.black(prices, 2 * strike - prices, self.maturity - first_fixing) / 2

        return float(self.expect(at_first, self.spot, first_fixing, [strike, 2 * strike]))

    def late_asian(self, strike, first_fixing):
        """Two close fixings. Given their ratio, this is a European option on the first."""

        def given(ratios):
            share = (1 + ratios) / 2
            return share * self.black(self.spot, strike / share, first_fixing)

        return float(self.expect(given, 1, self.maturity - first_fixing))

    def knock_out(self, strike, barrier, is_up, rebate):
        """Two fixings."""
        half = self.maturity / 2

        def unless_hit(f):
            return lambda prices: np.where((prices > barrier) == is_up, rebate, f(prices))

        at_expiry = unless_hit(lambda prices: np.maximum(self.sign * (prices - strike), 0))
        at_first = unless_hit(lambda p: self.expect(at_expiry, p, half, [strike, barrier]))
        return float(self.expect(at_first, self.spot, half, [barrier]))

    def lookback(self, strike):
        """The spot and two fixings."""
        half, best = self.maturity / 2, np.maximum if self.sign > 0 else np.minimum
        opening = best(self.spot, strike)

        def at_first(prices):
            record = best(prices, opening)
            locked = self.sign * (record - strike) * math.exp(-self.rate * half)
            return locked + self.black(prices, record, half)

        return float(self.expect(at_first, self.spot, half, [opening]))
