"""A two-stage trial (Simon, 1989): `python examples/statistics/two_stage_trial.py [FOLDER]`.

The level is the number of patients who have responded. The trial stops after 13 patients if at most
3 have, and otherwise treats 43 and calls the drug promising if more than 12 have.
"""

import sys
from pathlib import Path

import numpy as np
import trilattice as tl
from matplotlib import pyplot

FIRST_STAGE, FUTILE, PATIENTS, TOO_FEW = 13, 3, 43, 12


def stops(responses: int, treated: int) -> bool:
    return treated == FIRST_STAGE and responses <= FUTILE


def is_promising(so_far: bool, responses: int, now: int, treated_before: int) -> bool:
    treated = treated_before + 1
    return so_far and not stops(now, treated) and (treated < PATIENTS or now > TOO_FEW)


def trial(rate: float) -> tuple[float, float, float]:
    """Return the chance of an early stop, the mean size, and the chance of a promising result."""
    walk = tl.Walk(PATIENTS, up=rate, down=0)
    stop = walk.first_passage(stops)
    size = stop.expect(lambda treated: min(treated, PATIENTS))
    return stop.cdf(FIRST_STAGE), size, walk.track(is_promising, True).mean()


print("response rate  stops early  mean size  promising")
for rate in (0.2, 0.3, 0.4):
    early, size, promising = trial(rate)
    print(f"{rate:13}  {early:11.4f}  {size:9.2f}  {promising:9.4f}")

rates = np.linspace(0, 0.6, 31)
curves = np.array([trial(rate) for rate in rates])
_, (left, right) = pyplot.subplots(1, 2, figsize=(8, 3.6), layout="constrained")
left.plot(rates, curves[:, [0, 2]], label=["stops early", "promising"])
left.set(xlabel="response rate", ylabel="chance")
left.legend(frameon=False, loc="center right")
right.plot(rates, curves[:, 1], color="C2")
right.set(xlabel="response rate", ylabel="mean number of patients", ylim=(0, 45))
pyplot.savefig(Path(sys.argv[1] if len(sys.argv) > 1 else ".") / "two_stage_trial.png", dpi=150)
pyplot.close()
