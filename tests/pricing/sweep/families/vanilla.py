"""Calls and puts."""

import math

import numpy as np
from pricing import quantlib_prices as quantlib
from pricing.quadrature import Model
from pricing.sweep import Case, convolution, finite_differences
from pricing.sweep.contracts import contract, deviation, log_uniform, with_curves, with_dividends
from scipy.optimize import brentq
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


def american_on_trees(draw):
    """A cash dividend of next to nothing takes the boundary's formula out of play."""
    case = american(draw)
    case.terms["cash_dividends"] = [(case.terms["maturity"] * draw.random(), 1e-12)]
    return case


def american_with_changes(draw):
    """Curves, cash dividends, or negative rates with a boundary on each side."""
    terms, kind = contract(draw, 5, 0.12, 0.7) | {"right": "put"}, draw.randrange(3)
    if kind == 0:
        terms = with_curves(draw, terms)
    elif kind == 1:
        times = [terms["maturity"] * draw.uniform(0.01, 0.99) for _ in range(2)]
        terms = with_dividends(draw, terms | {"right": draw.choice(["call", "put"])}, times)
    else:
        terms |= {"rate": -terms["rate"] / 8, "dividend": -terms["rate"]}
    truth = finite_differences.extrapolated(lambda n: finite_differences.option(terms, n))
    return Case(pricing.american, terms, *truth)


def bermudan(draw):
    """Even or uneven dates, with or without curves and cash dividends."""
    terms = contract(draw, 10, 0.1, 0.6)
    if draw.random() < 0.3:
        terms = with_curves(draw, terms)
    slots = [terms["maturity"] * slot / 24 for slot in range(1, 24)]
    terms["dates"] = draw.choice([slots, slots[5::6], sorted(draw.sample(slots, 3)), slots[:0]])
    if not terms["dates"] or draw.random() < 0.3:
        terms = with_dividends(draw, terms, draw.sample(slots[1::2], 2))
    terms["dates"] = [*terms["dates"], terms["maturity"]]
    truth = convolution.price(terms, exercise=terms["dates"])
    return Case(pricing.bermudan, terms, truth, 1e-8 * terms["spot"])


def one_crowded_date(draw):
    """Exercise, or a cash dividend, very soon or very late."""
    terms, gap = contract(draw, most_deviation=1.2) | {"right": "put"}, log_uniform(draw, 1e-5, 0.1)
    model, spot, strike = Model(**terms), terms["spot"], terms["strike"]
    time = terms["maturity"] * draw.choice([gap, 1 - gap])
    drop = draw.choice([0, spot * log_uniform(draw, 1e-3, 0.3)])

    def held(prices):
        return model.black(np.maximum(prices - drop, 1e-30), strike, terms["maturity"] - time)

    bend = 6 * terms["vol"] * math.sqrt(terms["maturity"] - time)
    cuts = [drop + strike * math.exp(side * bend) for side in (-1, 0, 1)]
    if drop:
        truth = model.expect(held, spot, time, [drop, *cuts])
        return Case(
            pricing.european, terms | {"cash_dividends": [(time, drop)]}, truth, 1e-9 * spot
        )
    cuts.append(brentq(lambda price: held(price) - strike + price, 1e-9 * strike, 2 * strike))
    truth = model.expect(lambda prices: np.maximum(held(prices), strike - prices), spot, time, cuts)
    return Case(pricing.bermudan, terms | {"dates": [time]}, truth, 1e-9 * spot)


FAMILIES = {
    "european": european,
    "american": american,
    "american-on-trees": american_on_trees,
    "american-with-changes": american_with_changes,
    "bermudan": bermudan,
    "one-crowded-date": one_crowded_date,
}
