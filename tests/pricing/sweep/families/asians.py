"""Asian options with a fixed strike."""

from pricing import quantlib_prices as quantlib
from pricing.quadrature import Model
from pricing.sweep import Case
from pricing.sweep.contracts import contract, log_uniform
from trilattice import pricing


def geometric(draw):
    terms = contract(draw) | {"fixings": draw.choice([None, 1, 3, 12]), "average": "geometric"}
    return Case(pricing.asian, terms, quantlib.geometric_asian(**terms), 1e-11 * terms["spot"])


def crowded(draw):
    """Two fixings, of which the first is close to the start or to the second."""
    terms, gap = contract(draw, most_deviation=1.5), log_uniform(draw, 1e-6, 0.1)
    model, is_late = Model(**terms), draw.random() < 0.5
    first = terms["maturity"] * (1 - gap if is_late else gap)
    truth = (model.late_asian if is_late else model.asian)(terms["strike"], first)
    terms |= {"fixings": 2, "first_fixing": first}
    return Case(pricing.asian, terms, truth, 1e-9 * terms["spot"])


FAMILIES = {"asian-geometric": geometric, "asian-crowded": crowded}
