"""Options on time spent, against Laplace transforms and Gaussian quadrature."""

import math
from functools import partial

from pricing.sweep import Case
from pricing.sweep.contracts import contract, level, log_uniform
from pricing.time_spent.convolution import Convolution
from pricing.time_spent.transforms import Transforms
from scipy.integrate import quad
from scipy.special import ndtr
from trilattice import pricing

# How far the references may be off, as a share of the spot.
TRANSFORM, QUADRATURE = 2e-8, 1e-9


def market(draw):
    # Transforms lose digits to a strong drift, and to a wide spread.
    return contract(draw, longest=5, least_vol=0.08, most_deviation=1.2)


def with_barrier(draw):
    """The spot is beyond the barrier in a third of these, and at it in a sixth."""
    terms, side = market(draw), draw.choice([1, -1])
    place = draw.choice([1, 1, 1, 0, -1, -1])
    terms["barrier"] = level(draw, terms, place * side > 0) if place else terms["spot"]
    terms["strike"] = draw.choice([terms["strike"]] * 3 + [terms["barrier"]])
    return terms, side, "up" if side > 0 else "down"


def usual(draw):
    return draw.choice([log_uniform(draw, 0.004, 0.5), draw.uniform(0.02, 0.98)])


def extreme(draw):
    short = log_uniform(draw, 1e-7, 3e-3)
    return draw.choice([short, short, 1 - short])


def by_transform(function, terms):
    truth = Transforms(**terms).price(function.__name__, **terms)
    return Case(function, terms, truth, TRANSFORM * terms["spot"])


def parisian(clock, share, draw):
    terms, _, name = with_barrier(draw)
    terms |= {"window": share(draw) * terms["maturity"], "clock": clock}
    terms["kind"] = f"{name}-{draw.choice(['in', 'out'])}"
    if share is extreme:
        # A tighter one takes up to a minute.
        terms["tolerance"] = 1e-5 * terms["spot"]
    return by_transform(pricing.parisian, terms)


def step(decay, draw):
    terms, _, name = with_barrier(draw)
    strength = draw.choice([log_uniform(draw, 0.05, 300)] * 4 + [draw.uniform(0.95, 1.1)])
    strength = draw.choice([strength] * 5 + [log_uniform(draw, 1e3, 1e7)])
    terms |= {"side": name, "knockout_rate": strength / terms["maturity"], "decay": decay}
    return by_transform(pricing.step, terms)


def on_fixings(draw):
    terms, side, name = with_barrier(draw)
    terms["fixings"] = fixings = draw.choice([1, 2, 4, 7, 12])
    dates, gap = draw.uniform(0.1, fixings), terms["maturity"] / fixings
    scales = {
        "consecutive": lambda count: count < dates,
        "cumulative": lambda count: count < dates,
        "linear": lambda count: max(1 - count / dates, 0),
        "exponential": lambda count: math.exp(-count / dates),
    }
    rule = draw.choice(list(scales))
    truth = Convolution(**terms).scaled(terms["barrier"], side, scales[rule], rule == "consecutive")
    if rule in ("linear", "exponential"):
        terms |= {"side": name, "knockout_rate": 1 / (dates * gap), "decay": rule}
        return Case(pricing.step, terms, truth, QUADRATURE * terms["spot"])
    terms |= {"kind": f"{name}-out", "window": dates * gap, "clock": rule}
    return Case(pricing.parisian, terms, truth, QUADRATURE * terms["spot"])


def quantile(draw):
    terms = market(draw)
    terms["alpha"] = draw.choice([draw.random(), log_uniform(draw, 1e-3, 0.1)])
    return by_transform(pricing.quantile, terms)


def quantile_on_fixings(draw):
    terms = market(draw) | {"alpha": draw.random(), "fixings": draw.choice([1, 2, 3, 5])}
    truth = Convolution(**terms).quantile(math.ceil(terms["alpha"] * terms["fixings"]))
    return Case(pricing.quantile, terms, truth, QUADRATURE * terms["spot"])


def range_accrual(draw):
    terms = contract(draw, least_vol=0.002)
    spot, vol, maturity = terms["spot"], terms["vol"], terms["maturity"]
    lower, upper = sorted(level(draw, terms, draw.random() < 0.5) for _ in range(2))
    drift = terms["rate"] - terms["dividend"] - vol**2 / 2

    def inside(log_share):
        time = maturity * math.exp(log_share)
        low, high = ((math.log(b / spot) - drift * time) / vol / time**0.5 for b in (lower, upper))
        return (ndtr(high) - ndtr(low)) * time / maturity

    share = quad(inside, -40, 0, points=range(-30, 0), epsabs=1e-13, epsrel=0, limit=500)[0]
    del terms["strike"], terms["right"]
    terms |= {"lower": lower, "upper": upper, "coupon": spot}
    truth = spot * share * math.exp(-terms["rate"] * maturity)
    return Case(pricing.range_accrual, terms, truth, 1e-12 * spot)


FAMILIES = {
    "parisian": partial(parisian, "consecutive", usual),
    "parisian-extreme-window": partial(parisian, "consecutive", extreme),
    "cumulative-parisian": partial(parisian, "cumulative", usual),
    "cumulative-extreme-window": partial(parisian, "cumulative", extreme),
    "exponential-step": partial(step, "exponential"),
    "linear-step": partial(step, "linear"),
    "clock-on-fixings": on_fixings,
    "quantile": quantile,
    "quantile-on-fixings": quantile_on_fixings,
    "range-accrual": range_accrual,
}
