"""A patrol that spreads its visits evenly over five posts, though a wind may carry it along."""

from typing import Any

import numpy as np
import trilattice as tl

STEPS, POSTS = 14, 5


def unevenness(counts: Any, levels: Any, end: int) -> Any:
    """The sum of squared differences from an equal share of the visits."""
    return ((counts - (STEPS + 1) / POSTS) ** 2).sum(axis=1)


def best_patrol(ways: Any) -> tl.Policy:
    def jumps(post: int, way: int) -> dict[int, float]:
        return {way: 0.7, 0: 0.2, 2 * way: 0.1}

    patrol = tl.Control(STEPS, ways, jumps, start=2, floor=0, ceiling=POSTS - 1)
    return patrol.minimize_expectation(unevenness)


policy = best_patrol([-1, 1])
to_and_fro = best_patrol(lambda post, time: [1 if (time + 2) // 5 % 2 == 0 else -1])

print(f"to and fro, by the clock: {to_and_fro.value:.3f}")
print(f"seeing its visits:        {policy.value:.3f}")
for visits in ({0: 2, 1: 1, 2: 2}, {2: 2, 3: 1, 4: 2}):
    print(f"at post 2 after {visits}, go {policy.action(2, 4, visits=visits):+}")
print("visits of one path:", np.bincount(policy.sample(1, seed=1)[0], minlength=POSTS))
