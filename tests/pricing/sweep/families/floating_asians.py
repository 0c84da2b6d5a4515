"""Asian options whose strike is the average."""

import math
import warnings
from statistics import fmean, geometric_mean

import numpy as np
from pricing import quantlib_prices as quantlib
from pricing.sweep import Case
from pricing.sweep.contracts import contract, deviation, log_uniform
from scipy.integrate import quad
from scipy.special import ndtr
from trilattice import pricing


def seasoned(draw, counts):
    terms = contract(draw, longest=10, most_deviation=1.5) | {"strike": None}
    prices = range(draw.choice(counts))
    terms["past"] = [terms["spot"] * math.exp(draw.gauss(0, deviation(terms))) for _ in prices]
    return terms


def black(right, forward, strike, variance):
    sign, d = 1 if right == "call" else -1, math.log(forward / strike) / math.sqrt(variance)
    half = math.sqrt(variance) / 2
    return sign * (forward * ndtr(sign * (d + half)) - strike * ndtr(sign * (d - half)))


def geometric(draw):
    """The last price and the average are lognormal together, so Margrabe's formula holds."""
    terms = seasoned(draw, [0, 1, 6]) | {"average": "geometric", "fixings": draw.choice([2, 5, 52])}
    spot, vol, maturity, past = (terms[key] for key in ("spot", "vol", "maturity", "past"))
    terms["first_fixing"] = maturity * draw.choice([0, 1 / terms["fixings"], draw.uniform(0, 0.95)])
    times = np.linspace(terms["first_fixing"], maturity, terms["fixings"])
    count, carry = len(past) + len(times), terms["rate"] - terms["dividend"]
    variance = vol**2 * np.minimum.outer(times, times).sum() / count**2
    mean = (np.log(np.divide(past, spot)).sum() + (carry - vol**2 / 2) * times.sum()) / count
    spread = vol**2 * (maturity - 2 * times.sum() / count) + variance
    value = black(terms["right"], math.exp(carry * maturity), math.exp(mean + variance / 2), spread)
    truth = spot * math.exp(-terms["rate"] * maturity) * value
    return Case(pricing.asian, terms, truth, 1e-11 * spot)


def two_fixings(draw):
    """Given the first of them, the option is a European one."""
    terms = seasoned(draw, [0, 1, 3, 20]) | {"fixings": 2}
    spot, vol, maturity, past = (terms[key] for key in ("spot", "vol", "maturity", "past"))
    short = log_uniform(draw, 1e-4, 0.1)
    first = terms["first_fixing"] = maturity * draw.choice([0.5, draw.random(), short, 1 - short])
    carry, rest, count = terms["rate"] - terms["dividend"], maturity - first, len(past) + 1

    def given(z):
        price = spot * math.exp((carry - vol**2 / 2) * first + vol * math.sqrt(first) * z)
        strike = (sum(past) + price) / count
        value = black(terms["right"], price * math.exp(carry * rest), strike, vol**2 * rest)
        return value * math.exp(-z * z / 2) / math.sqrt(2 * math.pi)

    mean = quad(given, -9, 10, points=np.arange(-8, 9), epsabs=1e-11 * spot, epsrel=0, limit=400)[0]
    truth = math.exp(-terms["rate"] * maturity) * mean * count / (count + 1)
    return Case(pricing.asian, terms, truth, 1e-10 * spot)


def american_with_one_fixing(draw):
    """Until the last fixing the strike is known, and that fixing only shrinks the payoff."""
    terms = seasoned(draw, [1, 4]) | {"fixings": 1, "exercise": "american"}
    terms["average"], mean = draw.choice([("arithmetic", fmean), ("geometric", geometric_mean)])
    truth = quantlib.american(**terms | {"strike": mean(terms["past"])})
    return Case(pricing.asian, terms, truth, 1e-7 * terms["spot"])


def american(draw):
    """No other method is as precise, so this only checks the estimate against deeper trees."""
    fixings = draw.choice([None, 3, 12])
    terms = seasoned(draw, [0, 2] if fixings else [0]) | {"fixings": fixings}
    terms |= {"exercise": "american", "average": draw.choice(["arithmetic", "geometric"])}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pricing.ToleranceWarning)
        tight = pricing.asian(**terms, tolerance=3e-6 * terms["spot"])
    terms["tolerance"] = 1e-4 * terms["spot"]
    return Case(pricing.asian, terms, tight.value, tight.error)


FAMILIES = {
    "floating-geometric": geometric,
    "floating-two-fixings": two_fixings,
    "floating-american-one-fixing": american_with_one_fixing,
    "floating-american": american,
}
