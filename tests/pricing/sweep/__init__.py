"""Is `.error` ever too small? Seeded contracts in the hard corners, against independent values.

    PYTHONPATH=tests python -m pricing.sweep [--size N] [FAMILY ...]

Each file in `families/` has a mapping `FAMILIES`, from a name to a function that takes a
`random.Random` and returns a `Case`.
"""

import math
import pkgutil
import random
import warnings
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from trilattice import pricing

#: As shares of the spot: a loose one, the default and a tight one.
TOLERANCES = (1e-4, 1e-5, 1e-6)


class Case(NamedTuple):
    function: Callable
    terms: dict
    truth: float
    #: How far `truth` may be off, in money. Only what is beyond it counts as our error.
    its_error: float = 0.0


class Outcome(NamedTuple):
    #: The true error over `.error`.
    ratio: float
    met_tolerance: bool
    terms: dict


def all_families():
    folder = Path(__file__).with_name("families")
    names = [module.name for module in pkgutil.iter_modules([str(folder)])]
    modules = [import_module(f"pricing.sweep.families.{name}") for name in names]
    return {name: family for module in modules for name, family in module.FAMILIES.items()}


def outcomes(name, size, tolerances=TOLERANCES):
    """Price the first `size` contracts of a family at each tolerance, or at their own."""
    family = all_families()[name]
    for seed in range(size):
        case = family(random.Random(f"{name} {seed}"))
        for share in tolerances[:1] if "tolerance" in case.terms else tolerances:
            terms = {"tolerance": share * case.terms["spot"], **case.terms}
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", pricing.ToleranceWarning)
                price = case.function(**terms)
            miss = abs(price.value - case.truth) - case.its_error
            ratio = max(miss, 0) / price.error if math.isfinite(miss) else math.inf
            yield Outcome(ratio, price.error <= terms["tolerance"], terms)
