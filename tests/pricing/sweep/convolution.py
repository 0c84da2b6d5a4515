"""Contracts with a few dates, by Gaussian convolution on Gauss-Legendre panels. No tree is used."""

import math
from itertools import pairwise

import numpy as np
from pricing.sweep.contracts import integrated
from scipy.optimize import brentq

NODES, WEIGHTS = np.polynomial.legendre.leggauss(10)


def price(terms, exercise=(), fixings=(), corridor=(0, math.inf)):
    """Exercise on the times `exercise`, before any dividend; out of `corridor` on `fixings`."""
    sign, strike, maturity = (
        1 if terms["right"] == "call" else -1,
        terms["strike"],
        terms["maturity"],
    )
    drops = dict(terms.get("cash_dividends", ()))
    times = sorted({0.0, maturity, *exercise, *fixings, *drops})

    def held(prices):
        return np.maximum(sign * (prices - strike), 0)

    for early, late in reversed(list(pairwise(times))):
        drop, (low, high) = drops.get(late, 0), likely_logs(terms, drops, late)

        def kept(prices, held=held, drop=drop):
            return held(np.maximum(prices - drop, 1e-7 * terms["spot"]))

        def gain(logs, kept=kept):
            return sign * (np.exp(logs) - strike) - kept(np.exp(logs))

        kinks = [strike + drop] * (late == maturity) + [drop, *corridor]
        cuts = [math.log(kink) for kink in kinks if 0 < kink < math.inf]
        if late in exercise and late < maturity:
            logs = np.linspace(low, high, 120)
            for index in np.flatnonzero(np.diff(gain(logs) > 1e-9 * strike)):
                ends = logs[index : index + 2]
                cuts.append(brentq(lambda x: gain(np.array([x]))[0] - 1e-9 * strike, *ends))
        rate, carry, variance = np.subtract(integrated(terms, late), integrated(terms, early))
        later = times[min(times.index(late) + 1, len(times) - 1)]
        next_variance = integrated(terms, later)[2] - integrated(terms, late)[2] or variance
        logs, weights = panels(low, high, cuts, 2 * math.sqrt(min(variance, next_variance)))
        values = kept(np.exp(logs)) + (np.maximum(gain(logs), 0) if late in exercise else 0)
        if late in fixings:
            values *= (corridor[0] < np.exp(logs)) & (np.exp(logs) < corridor[1])
        masses = values * weights * math.exp(-rate) / math.sqrt(2 * math.pi * variance)

        def held(prices, starts=logs - carry + variance / 2, masses=masses, variance=variance):
            return np.exp(-((starts - np.log(prices)[:, None]) ** 2) / (2 * variance)) @ masses

    return float(held(np.array([terms["spot"]]))[0])


def likely_logs(terms, drops, time):
    _, carry, variance = integrated(terms, time)
    reach = 7.5 * math.sqrt(variance) + variance / 2
    centre = math.log(terms["spot"]) + carry
    paid = sum(
        amount * math.exp(carry - integrated(terms, at)[1])
        for at, amount in drops.items()
        if at < time
    )
    if not paid:
        return centre - reach, centre + reach
    return math.log(
        max(math.exp(centre - reach) - paid, 1e-7 * terms["spot"])
    ) - reach, centre + reach


def panels(low, high, cuts, width):
    parts = pairwise(sorted({low, high, *(cut for cut in cuts if low < cut < high)}))
    starts = [np.linspace(a, b, math.ceil((b - a) / width), endpoint=False) for a, b in parts]
    edges = np.concatenate([*starts, [high]])
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + NODES)).ravel(), (halves * WEIGHTS).ravel()
