"""Calls and puts."""

import math

from pricing import quantlib_prices as quantlib
from pricing.sweep import Case
from pricing.sweep.contracts import contract, deviation, log_uniform
from trilattice import pricing


def european(draw):
    terms = contract(draw, least_vol=0.005, most_deviation=4.5)
    return Case(pricing.european, terms, quantlib.european(**terms), 1e-12 * terms["strike"])


def by_the_boundary(draw):
    """Terms whose spot is, two times in three, just short of where the holder exercises."""
    terms = contract(draw)
    sign = 1 if terms["right"] == "call" else -1
    if sign > 0:
        terms["rate"], terms["dividend"] = terms["dividend"], terms["rate"]
    held, exercised = 0.0, 10.0
    for _ in range(14):
        middle = (held + exercised) / 2
        terms["strike"] = terms["spot"] * math.exp(-sign * middle)
        paid = sign * (terms["spot"] - terms["strike"])
        if pricing.american(**terms, tolerance=terms["strike"]).value > paid * (1 + 1e-12):
            held = middle
        else:
            exercised = middle
    away = draw.choice([draw.uniform(0, 2), *2 * [log_uniform(draw, 1e-3, 0.3)]])
    return terms | {"strike": terms["spot"] * math.exp(-sign * (held - away * deviation(terms)))}


def american(draw):
    terms = by_the_boundary(draw)
    truth, finer = quantlib.american(**terms), quantlib.american(**terms, finest=True)
    its_error = 2 * abs(finer - truth) + 5e-9 * terms["strike"]
    return Case(pricing.american, terms, truth, its_error)


FAMILIES = {"european": european, "american": american}
