"""The calls whose results are recorded from a release. They use nothing newer than 0.1.0."""

import hashlib
import math
from functools import partial
from itertools import product

import numpy as np
import trilattice as tl
from trilattice import pricing

WALKS = {
    "even": lambda: tl.Walk(12),
    "no steps": lambda: tl.Walk(0, start=4),
    "one step": lambda: tl.Walk(1, 0.2, 0.5),
    "drifting": lambda: tl.Walk(60, 0.4, 0.25, start=-7),
    "binomial": lambda: tl.Walk(20, 0.6, 0.4),
    "never down": lambda: tl.Walk(15, 0.3, 0, start=10**12),
    "never up": lambda: tl.Walk(15, 0, 0.45, floor=-4),
    "still": lambda: tl.Walk(6, 0, 0),
    "floor": lambda: tl.Walk(40, 0.3, 0.35, floor=0),
    "ceiling": lambda: tl.Walk(25, 0.5, 0.2, start=1, ceiling=3),
    "queue": lambda: tl.Walk(300, 0.3, 0.4, start=2, floor=0, ceiling=8),
    "one level": lambda: tl.Walk(5, floor=0, ceiling=0),
    "reverting": lambda: tl.Walk(30, lambda k: 0.3 - k / 128, lambda k: 0.3 + k / 128),
    "trap": lambda: tl.Walk(
        18, {0: 0, 1: 0.4, 2: 0.5, 3: 0.25}, {0: 0, 1: 0.3, 2: 0.5, 3: 0.125},
        start=2, floor=0, ceiling=3,
    ),
    "one way": lambda: tl.Walk(16, lambda k: 0.4 * (k != 3), lambda k: 0.3 * (k != 1)),
    "unlikely rise": lambda: tl.Walk(120, 0.001, 0.6),
    "long": lambda: tl.Walk(2000, 0.31, 0.3),
}  # fmt: skip
SEQUENCES = {
    "profiles": lambda: tl.profiles(12, 2),
    "profiles, shift": lambda: tl.profiles(11, -3, order="shift"),
    "profiles, bounded": lambda: tl.profiles(20, 4, start=3, floor=0, ceiling=6),
    "profiles, past 2**63": lambda: tl.profiles(150, 0),
    "paths": lambda: tl.paths(14, 1),
    "paths, lex": lambda: tl.paths(14, order="lex", floor=0),
    "paths, flip": lambda: tl.paths(12, 2, order="flip"),
    "paths, steps": lambda: tl.paths(9, start=5, ceiling=6, steps=True),
    "paths, past 2**63": lambda: tl.paths(90, 3),
    "paths, sliced": lambda: tl.paths(10, 0)[-5:100:-7],
    "flips": lambda: tl.flips((0, 1, 0, -1, 0, 1, 2, 1, 0, 0, 1, 0)),
}
MARKETS = {
    "plain": {"spot": 100, "rate": 0.05, "vol": 0.2, "maturity": 1},
    "dividend": {"spot": 93.5, "rate": 0.02, "dividend": 0.07, "vol": 0.35, "maturity": 2.5},
    "negative rate": {"spot": 104, "rate": -0.01, "vol": 0.15, "maturity": 0.25},
}


def area(counts, levels, end):
    return counts @ (levels - levels[0])


def longest_stay_and_end(counts, levels, end):
    return np.sqrt(counts.max(axis=1)) + math.cos(end % 100)


def accrual(counts, prices, final_price):
    return counts[:, (prices > 90) & (prices < 110)].sum(axis=1) * final_price


def digest(draws):
    rows = np.asarray(draws, "<i8")
    return f"{rows.shape} {hashlib.sha256(rows.tobytes()).hexdigest()[:24]}"


def walk_samples(make):
    walk = make()
    found = {f"n={n}": digest(walk.sample(n, seed=n + 1)) for n in (0, 1, 7, 1500)}
    # The second draw shows how far the first has moved the generator.
    random = np.random.Generator(np.random.MT19937(5))
    found["generator"] = digest([walk.sample(9, random), walk.sample(9, random)])
    drawn = sorted(walk.sample(50, seed=0)[:, -1].tolist())
    for end in {drawn[0], drawn[25], drawn[-1]}:
        found[f"end={end}"] = digest([walk.sample(40, random, end), walk.sample(40, 3, end=end)])
    if walk.depth <= 60:
        for end in walk.ends().values[[0, -1]].tolist():
            found[f"extreme end={end}"] = digest(walk.sample(10, 4, end))
    return found


def walk_estimates(make):
    walk, found = make(), {}
    sizes = [300] if walk.depth > 300 else [50, 3000]
    for f, n, tilt in product([area, longest_stay_and_end], sizes, [None, 0.05, -0.2]):
        estimate = walk.estimate(f, n, seed=n, tilt=tilt)
        found[f"{f.__name__} n={n} tilt={tilt}"] = [estimate.value, estimate.error, estimate.n]
    random = np.random.default_rng(8)
    found["generator"] = [walk.estimate(area, 100, random).value, random.random()]
    return found


def sequence_samples(make):
    sequence, random = make(), np.random.default_rng(2)
    found = {f"n={n}": digest(sequence.sample(n, seed=n)) for n in (1, 200)}
    return found | {"generator": digest([sequence.sample(5, random), sequence.sample(5, random)])}


def contracts():
    """Yield each product with its own terms."""
    for depth in 1, 12, 252:
        yield pricing.european, {"strike": 100, "depth": depth}
        yield pricing.american, {"strike": 100, "depth": depth}
    for depth, fixings in (1, None), (12, 4), (120, None), (120, 12):
        tree = {"depth": depth, "fixings": fixings}
        for kind, rebate in product(["up-out", "up-in", "down-out", "down-in"], [0, 2.5]):
            terms = {"kind": kind, "barrier": 115 if "up" in kind else 88, "rebate": rebate}
            yield pricing.barrier, {"strike": 98, **terms, **tree}
        for strike in None, 95, 108:
            yield pricing.lookback, {"strike": strike, **tree}
    schedules = [{}, {"fixings": 4}, {"fixings": 2, "past": (97, 103.5)}]
    for average, schedule in product(["arithmetic", "geometric"], schedules):
        for exercise, depth in ("european", 8), ("european", 20), ("american", 8):
            terms = {"average": average, "exercise": exercise, "depth": depth}
            yield pricing.asian, {"strike": 100, **terms, **schedule}
    for method, depth in ("exact", 12), ("bracket", 12), ("bracket", 48):
        yield pricing.asian, {"strike": 102, "method": method, "depth": depth, "tolerance": 0.01}
    for depth in 1, 11:
        yield pricing.occupation, {"payoff": accrual, "depth": depth}


def prices(market, right):
    found = {}
    for price_of, terms in contracts():
        price = price_of(**market, **terms, right=right)
        words = (f"{key}={getattr(value, '__name__', value)}" for key, value in terms.items())
        found[" ".join([price_of.__name__, *words])] = [price.value, price.depth]
    return found


#: Each function returns named results: digests of draws, or lists of numbers.
CALLS = {
    **{f"sample: {name}": partial(walk_samples, make) for name, make in WALKS.items()},
    **{f"estimate: {name}": partial(walk_estimates, make) for name, make in WALKS.items()},
    **{f"sequence: {name}": partial(sequence_samples, make) for name, make in SEQUENCES.items()},
    **{
        f"prices: {name} {right}": partial(prices, market, right)
        for (name, market), right in product(MARKETS.items(), ["call", "put"])
    },
}


class CountedSquare:
    """The function of the recorded checkpoint. It counts its rows, and fails past `most`."""

    def __init__(self, most=math.inf):
        self.rows, self.most = 0, most

    def __call__(self, counts, levels, end):
        self.rows += len(counts)
        if self.rows > self.most:
            raise InterruptedError
        return np.sqrt(counts**2 @ (levels + 3))


def checkpointed(f, file):
    walk = tl.Walk(22, 0.3, lambda level: 0.25 + level / 64, start=1, floor=-2, ceiling=9)
    return walk.expect(f, end=2, workers=1, checkpoint=file)
