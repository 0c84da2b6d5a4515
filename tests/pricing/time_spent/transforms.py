"""Continuously watched prices by Laplace transforms. No tree is involved.

Positions are log prices over the spot, and amounts are in units of the spot until the end.
"""

import math

import numpy as np
from scipy.special import comb, erfcx, ndtr


def gauss(edges, order=48):
    """Return Gauss-Legendre nodes and weights on the panels between `edges`."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    edges = np.unique(edges)
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + nodes)).ravel(), (halves * weights).ravel()


def euler(time, damping, terms=30, averaged=14):
    """Return the points and weights that invert a transform at `time` (Abate and Whitt)."""
    k = np.arange(-terms - averaged, terms + averaged + 1)
    tails = np.cumsum(comb(averaged, np.arange(averaged + 1))[::-1])[::-1] / 2**averaged
    taper = tails[np.maximum(abs(k) - terms, 0)]
    points = (damping + 2j * math.pi * k) / (2 * time)
    return points, (-1.0) ** k * taper * math.exp(damping / 2) / (2 * time)


class Transforms:
    def __init__(self, *, spot, rate, vol, maturity, strike=0, dividend=0, right="call", **_):
        self.spot, self.strike, self.sign = spot, strike / spot, 1 if right == "call" else -1
        self.vol, self.maturity, self.carry = vol, maturity, rate - dividend
        self.drift = self.carry - vol**2 / 2
        self.unit = spot * math.exp(-rate * maturity)

    def root(self, s, toward):
        """The exponent of the solution that dies away `toward` +1 or -1."""
        return (-self.drift - toward * np.sqrt(self.drift**2 + 2 * s * self.vol**2)) / self.vol**2

    def resolvent(self, s, x):
        """The transform in time of the mean payoff from `x`, and its slope."""
        k, above, below = math.log(self.strike), self.root(s, 1), self.root(s, -1)
        slope = self.strike / (s - self.carry)
        gap = slope - self.strike / s
        root, other = np.where(x > k, above, below), np.where(x > k, below, above)
        free = (slope - other * gap) / (below - above) * np.exp(root * (x - k))
        paid, share = self.sign * ((x > k) == (self.sign > 0)), np.exp(x) / (s - self.carry)
        return free + paid * (share - self.strike / s), root * free + paid * share

    def killed(self, beyond, safe, b, side, resolvent):
        """The transform from the spot, with one argument for the time on each side of `b`."""
        (u, du), (v, dv) = resolvent(beyond, b), resolvent(safe, b)
        p, q = self.root(beyond, side), self.root(safe, -side)
        if side * b <= 0:
            return resolvent(beyond, 0.0)[0] + (dv - du - q * (v - u)) / (p - q) * np.exp(-p * b)
        return resolvent(safe, 0.0)[0] + (dv - du - p * (v - u)) / (p - q) * np.exp(-q * b)

    def within(self, b, side, window, resolvent):
        """The mean payoff over the paths that spend less than `window` beyond `b`."""
        (s, ws), (t, wt) = euler(window, 19), euler(self.maturity - window, 20.3)
        s = s[:, None]
        both = (self.killed(s, t, b, side, resolvent) - resolvent(s, 0.0)[0]) / (s - t)
        return (ws @ both @ wt).real

    def european(self):
        s, weights = euler(self.maturity, 24)
        return self.unit * (self.resolvent(s, 0.0)[0] @ weights).real

    def cumulative_out(self, barrier, side, window):
        return self.unit * self.within(math.log(barrier / self.spot), side, window, self.resolvent)

    def consecutive_in(self, barrier, side, window):
        """By the excursions of Chesney, Jeanblanc and Yor, less the delay of one window."""
        b, width = math.log(barrier / self.spot), self.vol * math.sqrt(window)
        s, weights = euler(self.maturity - window, 22, terms=400)
        tilt, start = side * self.drift * window / width, -side * b / width
        kink = side * (math.log(self.strike) - b) / width

        def onward(density, low, high):
            depths, masses = gauss([low, np.clip(kink, low, high), high], 96)
            values = self.resolvent(s[:, None], b + side * width * depths)[0]
            return values @ (masses * density(depths))

        z, reach = np.sqrt(2 * s * window + tilt**2), abs(tilt) + width + 9
        psi = np.exp(-z * z / 2) + z * math.sqrt(2 * math.pi) * ndtr(z)
        from_barrier = onward(lambda y: y * np.exp(-((y - tilt) ** 2) / 2), 0, reach) / psi
        if start <= 0:
            return self.unit * ((np.exp(start * (z - tilt)) * from_barrier) @ weights).real

        def never_back(y):
            free = np.exp(-((y - start - tilt) ** 2) / 2) / math.sqrt(2 * math.pi)
            return free * -np.expm1(-2 * y * start)

        total = onward(never_back, max(0, start - reach), start + reach)
        if start < reach:
            mirrored = np.exp(-(z * z + start**2) / 2) * erfcx((z + start) / math.sqrt(2)) / 2
            back = np.exp(-start * z) * ndtr(z - start) + mirrored
            total += math.exp(-start * tilt) * back * from_barrier
        return self.unit * (total @ weights).real

    def exponential_step(self, barrier, side, knockout_rate):
        s, weights = euler(self.maturity, 24)
        b = math.log(barrier / self.spot)
        transform = self.killed(s + knockout_rate, s, b, side, self.resolvent)
        return self.unit * (transform @ weights).real

    def linear_step(self, barrier, side, knockout_rate):
        """A linear decay is an even mixture of windows."""
        longest = min(self.maturity, 1 / knockout_rate)
        angles, weights = gauss([0, 0.1, math.pi / 2 - 0.1, math.pi / 2], 24)
        outs = [self.cumulative_out(barrier, side, longest * math.sin(a) ** 2) for a in angles]
        mixed = knockout_rate * longest
        return mixed * (weights * np.sin(2 * angles)) @ outs + (1 - mixed) * self.european()

    def quantile(self, alpha):
        """The quantile is over a level if less than `alpha` of the time is spent under it."""
        deviation, k = self.vol * math.sqrt(self.maturity), math.log(self.strike)
        far = self.sign * (abs(self.drift) * self.maturity + deviation * (6 + deviation))
        # The chances change fast near the spot if `alpha` is near 0 or 1.
        near = deviation * np.array([-0.3, 0, 0.3])
        levels, weights = gauss([k, *np.clip(near, *sorted([k, far])), far], 24)
        share = alpha if self.sign > 0 else 1 - alpha
        chances = [
            self.within(b, -self.sign, share * self.maturity, lambda s, _: (1 / s, 0))
            for b in levels
        ]
        return self.unit * (weights * np.exp(levels)) @ chances

    def price(self, call, *, clock="consecutive", decay="exponential", **terms):
        """Price a function of `trilattice.pricing` by its name and its keywords."""
        if call == "quantile":
            return self.quantile(terms["alpha"])
        barrier, side = terms["barrier"], 1 if "up" in terms.get("kind", terms.get("side")) else -1
        if call == "step":
            return getattr(self, f"{decay}_step")(barrier, side, terms["knockout_rate"])
        if clock == "cumulative":
            out = self.cumulative_out(barrier, side, terms["window"])
        else:
            out = self.european() - self.consecutive_in(barrier, side, terms["window"])
        return out if "out" in terms["kind"] else self.european() - out
