"""Random terms that families share."""

import math

from pricing.quantlib_prices import DAYS


def log_uniform(draw, least, most):
    return math.exp(draw.uniform(math.log(least), math.log(most)))


def deviation(terms):
    return terms["vol"] * math.sqrt(terms["maturity"])


def contract(draw, longest=30, least_vol=0.04, most_deviation=2.5):
    """From 12 days to `longest` years, in whole days as QuantLib needs."""
    maturity = 12 * round(log_uniform(draw, 1, longest * DAYS / 12)) / DAYS
    vol = log_uniform(draw, least_vol, min(1, most_deviation / math.sqrt(maturity)))
    spot, rate = draw.choice([1.3, 100, 4500]), draw.uniform(0.002, 0.12)
    return {
        "spot": spot,
        "strike": spot * math.exp(draw.gauss(0, vol * math.sqrt(maturity))),
        "rate": rate,
        "dividend": draw.choice([0, draw.uniform(-0.01, 0.12), rate * draw.uniform(0.8, 1.2)]),
        "vol": vol,
        "maturity": maturity,
        "right": draw.choice(["call", "put"]),
    }


def level(draw, terms, is_up):
    """A price that is as often very near the spot as not."""
    distance = draw.choice([draw.uniform(0, 2.5), log_uniform(draw, 1e-5, 1)]) * deviation(terms)
    return terms["spot"] * math.exp(distance if is_up else -distance)
