"""Barriers and lookbacks."""

from pricing import quantlib_prices as quantlib
from pricing.quadrature import Model
from pricing.sweep import Case
from pricing.sweep.contracts import contract, level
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
    return Case(pricing.lookback, terms, quantlib.lookback(**terms), 1e-9 * terms["spot"])


FAMILIES = {
    "barrier": barrier,
    "barrier-two-fixings": barrier_on_two_fixings,
    "lookback": lookback,
}
