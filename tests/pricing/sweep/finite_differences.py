"""Early exercise by finite differences: BDF2 in time, with policy iteration. No tree is used."""

import math
from itertools import pairwise

import numpy as np
from pricing.sweep.contracts import at, changes, integrated
from scipy.interpolate import CubicSpline
from scipy.linalg.lapack import dgtsv


def extrapolated(price_on):
    """The limit of `price_on(fineness)` for a second-order method, and how far it may be off."""
    a, b, c = (price_on(fineness) for fineness in (1, 2, 4))
    coarse, fine = b + (b - a) / 3, c + (c - b) / 3
    return fine, max(abs(fine - coarse), abs(c - b) / 8)


def roll_back(logs, values, paid, market, length, steps, *, wall=None, reflects=False):
    """Yield the values after each step. The ends keep their values, unless the first `reflects`
    or `wall(step)` gives them. Steps are short at first, where the boundary moves fastest."""
    rate, dividend, vol = market
    gap = logs[1] - logs[0]
    spread, drift = vol**2 / 2 / gap**2, (rate - dividend - vol**2 / 2) / 2 / gap
    before, last, stops = values, math.inf, np.zeros(len(logs), bool)
    for step, dt in enumerate(np.diff(length * np.linspace(0, 1, steps + 1) ** 2)):
        ratio = dt / last if step > 1 else 0
        known = ((1 + ratio) * values - ratio**2 / (1 + ratio) * before) / dt
        middle = np.full(len(logs), (1 + 2 * ratio) / (1 + ratio) / dt + 2 * spread + rate)
        under, over = np.full(len(logs), drift - spread), np.full(len(logs), -drift - spread)
        ends = [-1] if reflects else [0, -1]
        over[0] = -2 * spread
        known[ends], middle[ends] = (wall(step) if wall else values[ends]), 1
        under[ends] = over[ends] = 0
        before, last = values, dt
        for _ in range(50):
            free = ~stops
            system = (under * free)[1:], np.where(stops, 1, middle), (over * free)[:-1]
            values = dgtsv(*system, np.where(stops, paid, known))[3]
            excess = (
                middle * values - known + under * np.roll(values, 1) + over * np.roll(values, -1)
            )
            stops = np.where(stops, excess > 0, values < paid)
            if (stops == ~free).all():
                break
        yield values


def option(terms, fineness, corridor=(0, math.inf), american=True, rebate=0.0):
    """A call or a put with curves and cash dividends, which ends on leaving `corridor`."""
    logs, paid, values = grid(terms, fineness, corridor)
    values[[0, -1]] = np.maximum(values[[0, -1]] * american, 0)
    for end, barrier in zip((0, -1), corridor, strict=True):
        if 0 < barrier < math.inf:
            values[end] = max(rebate, paid[end] if american else 0)
    floor, drops = paid if american else paid - math.inf, dict(terms.get("cash_dividends", ()))
    for early, late in reversed(list(pairwise(sorted({*changes(terms), *drops})))):
        if late in drops:
            fallen = np.log(np.maximum(np.exp(logs) - drops[late], math.exp(logs[0])))
            values = np.maximum(CubicSpline(logs, values)(fallen), floor)
        *_, values = roll_back(logs, values, floor, at(terms, late), late - early, 50 * fineness)
    return read(logs, values, terms["spot"])


def knock_in(terms, fineness):
    """The American option that a hit begins, in a constant market."""
    logs, paid, values = grid(terms, fineness, (0, math.inf))
    period = at(terms, 0), terms["maturity"], 50 * fineness
    begun = [read(logs, row, terms["barrier"]) for row in roll_back(logs, values, paid, *period)]
    is_up, rebate = "up" in terms["kind"], terms["rebate"]
    corridor = (0, terms["barrier"]) if is_up else (terms["barrier"], math.inf)
    logs, paid, _ = grid(terms, fineness, corridor)

    def wall(step):
        return (rebate, begun[step]) if is_up else (begun[step], rebate)

    *_, values = roll_back(logs, 0 * logs + rebate, paid - math.inf, *period, wall=wall)
    return read(logs, values, terms["spot"])


def floating_lookback(terms, fineness, bonus=0):
    """In units of the price, it is an option on the extremum with strike 1, and the rates swap.
    Exercise also pays `bonus` units of the underlying."""
    sign, (rate, dividend, vol) = 1 if terms["right"] == "put" else -1, at(terms, 0)
    ratio = terms["extremum"] / terms["spot"]
    logs = sign * np.linspace(0, abs(math.log(ratio)) + reach(terms), 250 * fineness + 1)
    paid = np.abs(np.expm1(logs)) + bonus
    period = (dividend, rate, vol), terms["maturity"], 50 * fineness
    *_, values = roll_back(logs, paid, paid, *period, reflects=True)
    return terms["spot"] * read(logs[::sign], values[::sign], ratio)


def reach(terms):
    deviation = math.sqrt(integrated(terms, terms["maturity"])[2])
    drift = max(abs(integrated(terms, time)[1]) for time in changes(terms))
    return 6 * deviation + deviation**2 / 2 + drift


def grid(terms, fineness, corridor):
    """Log prices, what exercise pays on them, and the payoff with its kink averaged over a cell."""
    sign, log = 1 if terms["right"] == "call" else -1, math.log(terms["spot"])
    paid_out = sum(amount for _, amount in terms.get("cash_dividends", ())) / terms["spot"]
    low = math.log(corridor[0]) if corridor[0] else log - reach(terms) - 3 * paid_out
    high = math.log(corridor[1]) if corridor[1] < math.inf else log + reach(terms)
    logs, gap = np.linspace(low, high, 400 * fineness + 1, retstep=True)
    paid = sign * (np.exp(logs) - terms["strike"])
    overlap = np.maximum(gap / 2 - np.abs(logs - math.log(terms["strike"])), 0)
    return logs, paid, np.maximum(paid, 0) + terms["strike"] * overlap**2 / 2 / gap


def read(logs, values, price):
    near = slice(max(np.searchsorted(logs, math.log(price)) - 4, 0), None)
    return float(CubicSpline(logs[near][:8], values[near][:8])(math.log(price)))
