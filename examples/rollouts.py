"""Profiles as rollout features: two policies compared by a score that is no sum of rewards."""

import numpy as np
import trilattice as tl
from numpy.typing import ArrayLike, NDArray

# The level is the wear of a machine. A policy is the chance of a repair at each level.
POLICIES = {
    "steady": lambda wear: 0.55,
    "reactive": lambda wear: min(0.25 + 0.2 * wear, 0.9),
}


def score(counts: NDArray[np.int64], levels: NDArray[np.int64], end: int) -> ArrayLike:
    """From 0 to 1: falls with the mean wear, and with its spread over the rollout."""
    shares = counts / counts.sum(axis=1, keepdims=True)
    mean = shares @ levels
    spread = np.sqrt(np.maximum(shares @ levels**2 - mean**2, 0))
    return np.asarray(np.exp(-mean - spread))


print("policy    exact, 16 steps  sure bounds, 60 steps  estimate, 1,000 steps")
for name, repair in POLICIES.items():
    short, long, longest = (tl.Walk(steps, 0.1, repair, floor=0) for steps in (16, 60, 1000))
    exact = short.expect(score)
    lower, upper = long.bracket(score, low=0, high=1, tolerance=1e-3)
    guess = longest.estimate(score, n=2000, seed=1)
    bounds, estimate = f"{lower:.4f} to {upper:.4f}", f"{guess.value:.3f} +/- {guess.error:.3f}"
    print(f"{name:8}  {exact:15.6f}  {bounds:>21}  {estimate:>21}")
