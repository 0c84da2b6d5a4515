"""Random terms that families share."""

import math
from itertools import pairwise

import numpy as np
from pricing.quantlib_prices import DAYS
from trilattice.pricing import Curve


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


def with_curves(draw, terms):
    """Each of the rate and the volatility changes once or twice."""

    def curve(value, least, most):
        times = sorted(
            terms["maturity"] * draw.uniform(0.03, 0.97) for _ in range(draw.choice([1, 2]))
        )
        times.append(terms["maturity"])
        return Curve(times, [value * draw.uniform(least, most) for _ in times])

    return terms | {"rate": curve(terms["rate"], -0.2, 1.5), "vol": curve(terms["vol"], 0.5, 1.3)}


def with_dividends(draw, terms, times):
    most = draw.choice([0.01, 0.08]) * terms["spot"]
    return terms | {"cash_dividends": [(time, draw.uniform(0, most)) for time in times]}


def at(terms, time):
    """The rate, the dividend and the volatility just before `time`."""
    market = terms["rate"], terms["dividend"], terms["vol"]
    return [value.until(time) if isinstance(value, Curve) else value for value in market]


def changes(terms):
    """The start, expiry and the times between at which the market changes."""
    times = [time for value in terms.values() if isinstance(value, Curve) for time in value.times]
    return sorted({0.0, terms["maturity"], *times})


def integrated(terms, time):
    """The integrals until `time` of the rate, the carry and the variance."""
    total = np.zeros(3)
    for start, end in pairwise(changes(terms)):
        rate, dividend, vol = at(terms, end)
        total += max(min(end, time) - start, 0) * np.array([rate, rate - dividend, vol * vol])
    return total
