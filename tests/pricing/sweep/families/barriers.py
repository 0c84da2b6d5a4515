"""Barriers and lookbacks."""

import math

import numpy as np
from pricing import quantlib_prices as quantlib
from pricing.quadrature import Model
from pricing.sweep import Case, convolution, finite_differences
from pricing.sweep.contracts import contract, deviation, level, with_curves
from pricing.sweep.families import vanilla
from pricing.sweep.finite_differences import extrapolated
from trilattice import pricing


def with_barrier(draw, terms, kinds=tuple(quantlib.KINDS)):
    kind, rebate = draw.choice(kinds), draw.choice([0, terms["spot"] / 30])
    return terms | {"kind": kind, "barrier": level(draw, terms, "up" in kind), "rebate": rebate}


def barrier(draw):
    terms = with_barrier(draw, contract(draw, least_vol=0.08))
    return Case(pricing.barrier, terms, quantlib.barrier(**terms), 1e-10 * terms["spot"])


def barrier_on_two_fixings(draw):
    terms = with_barrier(draw, contract(draw), ["up-out", "down-out"]) | {"fixings": 2}
    is_up = terms["kind"] == "up-out"
    truth = Model(**terms).knock_out(terms["strike"], terms["barrier"], is_up, terms["rebate"])
    return Case(pricing.barrier, terms, truth, 1e-10 * terms["spot"])


def lookback(draw):
    terms = contract(draw, least_vol=0.08)
    terms["strike"] = draw.choice([None, terms["strike"]])
    is_up = (terms["right"] == "call") != (terms["strike"] is None)
    terms["extremum"] = draw.choice([terms["spot"], level(draw, terms, is_up)])
    return Case(pricing.lookback, terms, quantlib.lookback(**terms), 1e-9 * terms["spot"])


def corridor_of(terms):
    if "lower" in terms:
        return terms["lower"], terms["upper"]
    return (0, terms["barrier"]) if "up" in terms["kind"] else (terms["barrier"], math.inf)


def one_or_two_barriers(draw, terms):
    if draw.random() < 0.5:
        return pricing.barrier, with_barrier(draw, terms, ["up-out", "down-out"]) | {"rebate": 0}
    ends = {"lower": level(draw, terms, False), "upper": level(draw, terms, True)}
    return pricing.double_barrier, terms | ends


def barriers_on_fixings(draw):
    terms = contract(draw, 10, 0.05, 1) | {"fixings": draw.choice([1, 3, 12, 30])}
    function, terms = one_or_two_barriers(draw, terms)
    terms = with_curves(draw, terms) if draw.random() < 0.3 else terms
    times = [terms["maturity"] * ((n + 1) / terms["fixings"]) for n in range(terms["fixings"])]
    truth = convolution.price(terms, fixings=times, corridor=corridor_of(terms))
    return Case(function, terms, truth, 1e-10 * terms["spot"])


def barriers_with_curves(draw):
    function, terms = one_or_two_barriers(draw, contract(draw, 10, 0.15, 1))
    terms, corridor = with_curves(draw, terms), corridor_of(terms)
    truth = extrapolated(lambda n: finite_differences.option(terms, n, corridor, american=False))
    return Case(function, terms, *truth)


def double_barrier(draw):
    """Against the sine series of the density between two absorbing levels."""
    terms = contract(draw, least_vol=0.15)
    terms |= {"lower": level(draw, terms, False), "upper": level(draw, terms, True)}
    spot, width, strike = (
        math.log(terms[it] / terms["lower"]) for it in ("spot", "upper", "strike")
    )
    sign, strike = 1 if terms["right"] == "call" else -1, min(max(strike, 0), width)
    tilt = (terms["rate"] - terms["dividend"]) / terms["vol"] ** 2 - 0.5
    waves = np.arange(1, 200) * math.pi / width

    def integral(power):
        def primitive(x):
            turn = power * np.sin(waves * x) - waves * np.cos(waves * x)
            return math.exp(power * x - tilt * spot) * turn / (power**2 + waves**2)

        return primitive(width if sign > 0 else 0) - primitive(strike)

    paid = terms["lower"] * integral(tilt + 1) - terms["strike"] * integral(tilt)
    decay = terms["rate"] * terms["maturity"] + (tilt**2 + waves**2) * deviation(terms) ** 2 / 2
    truth = 2 / width * float(np.sin(waves * spot) * np.exp(-decay) @ paid)
    return Case(pricing.double_barrier, terms, truth, 1e-10 * terms["spot"])


def american_barrier(draw):
    terms = with_barrier(draw, contract(draw, 10, 0.12, 1)) | {"exercise": "american"}
    corridor, rebate = corridor_of(terms), terms["rebate"]
    if "in" in terms["kind"]:
        truth = extrapolated(lambda n: finite_differences.knock_in(terms, n))
    else:
        truth = extrapolated(lambda n: finite_differences.option(terms, n, corridor, True, rebate))
    return Case(pricing.barrier, terms, *truth)


def american_barrier_out_of_reach(draw):
    """By the exercise boundary, with a barrier that only moves the levels off the spot."""
    case = vanilla.american(draw)
    terms, is_call = case.terms, case.terms["right"] == "call"
    far = min(finite_differences.reach(terms) * draw.uniform(1.2, 1.3), 25) * (-1 if is_call else 1)
    terms |= {"barrier": terms["spot"] * math.exp(far), "kind": "down-out" if is_call else "up-out"}
    terms |= {"exercise": "american", "fixings": draw.choice([None, None, 4])}
    return case._replace(function=pricing.barrier)


def american_lookback(draw):
    terms = contract(draw, 10, 0.12, 1) | {"strike": None, "exercise": "american"}
    terms["extremum"] = draw.choice([terms["spot"], level(draw, terms, terms["right"] == "put")])
    truth = extrapolated(lambda n: finite_differences.floating_lookback(terms, n))
    return Case(pricing.lookback, terms, *truth)


def american_lookback_with_no_strike_to_pay(draw):
    """A call on the highest price with strike 0 has a row for each record, yet scales with them."""
    terms = contract(draw, 5, 0.15, 0.8) | {"strike": 0, "right": "call", "exercise": "american"}
    terms["extremum"] = draw.choice([terms["spot"], level(draw, terms, True)])
    like = terms | {"right": "put"}
    truth = extrapolated(lambda n: finite_differences.floating_lookback(like, n, bonus=1))
    return Case(pricing.lookback, terms | {"tolerance": 1e-4 * terms["spot"]}, *truth)


FAMILIES = {
    "barrier": barrier,
    "barrier-two-fixings": barrier_on_two_fixings,
    "barriers-on-fixings": barriers_on_fixings,
    "barriers-with-curves": barriers_with_curves,
    "double-barrier": double_barrier,
    "american-barrier": american_barrier,
    "american-barrier-far": american_barrier_out_of_reach,
    "lookback": lookback,
    "american-lookback": american_lookback,
    "american-lookback-strike": american_lookback_with_no_strike_to_pay,
}
