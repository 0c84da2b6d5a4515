"""Prices on a few fixings, by Gaussian quadrature from each fixing to the one before."""

import math

import numpy as np
from pricing.time_spent.transforms import gauss


class Convolution:
    def __init__(self, *, spot, rate, vol, maturity, fixings, dividend=0, right="call", **terms):
        self.spot, self.fixings, self.sign = spot, fixings, 1 if right == "call" else -1
        self.strike, self.discount = terms["strike"], math.exp(-rate * maturity)
        self.mean = (rate - dividend - vol**2 / 2) * maturity / fixings
        self.deviation = vol * math.sqrt(maturity / fixings)
        spread = vol * math.sqrt(maturity)
        self.far = abs(self.mean) * fixings + spread * (7 + spread)

    def by_clock(self, b, side, resets, paid):
        """Return the mean of `paid(price)` over the paths whose clock peaks at 0, 1, 2, …"""
        panels = np.linspace(-self.far, self.far, math.ceil(self.far / self.deviation / 2) + 1)
        x, weights = gauss([*panels, b, math.log(self.strike / self.spot)], 12)

        def density(move):
            z = (move - self.mean) / self.deviation
            return np.exp(-z * z / 2) / (self.deviation * math.sqrt(2 * math.pi))

        step, beyond = density(x - x[:, None]) * weights, side * (x - b) > 0
        masses = {(0, 0): density(x) * weights}
        for fixing in range(self.fixings):
            before, masses = masses, {}
            for (clock, peak), mass in before.items():
                arrived = mass @ step if fixing else mass
                for state, where in (
                    ((clock + 1, max(peak, clock + 1)), beyond),
                    ((0 if resets else clock, peak), ~beyond),
                ):
                    masses[state] = masses.get(state, 0) + arrived * where
        means = np.zeros(self.fixings + 1)
        for (_, peak), mass in masses.items():
            means[peak] += mass @ paid(self.spot * np.exp(x))
        return means

    def scaled(self, barrier, side, scale, resets=False):
        """Price the payoff times `scale(the most fixings on the clock)`."""

        def paid(prices):
            return np.maximum(self.sign * (prices - self.strike), 0)

        means = self.by_clock(math.log(barrier / self.spot), side, resets, paid)
        return self.discount * sum(scale(count) * mean for count, mean in enumerate(means))

    def quantile(self, rank):
        """The fixing of `rank`, from 1, is over a level if fewer than `rank` are under it."""
        k = math.log(self.strike / self.spot)
        levels, weights = gauss([k, self.sign * self.far], 32)
        over = np.array([self.by_clock(b, -1, False, np.ones_like)[:rank].sum() for b in levels])
        chances = over if self.sign > 0 else 1 - over
        return self.discount * self.spot * (weights * np.exp(levels)) @ chances
