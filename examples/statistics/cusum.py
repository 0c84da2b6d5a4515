"""The run length of a CUSUM chart for counts: `python examples/statistics/cusum.py [FOLDER]`.

Each day the chart adds the day's defects less an allowance, never falls under 0, and raises an
alarm at a limit. The run length is the day of the first alarm.
"""

import math
import sys
from pathlib import Path

import trilattice as tl
from matplotlib import pyplot

ALLOWANCE, LIMIT = 5, 9
DAYS = 20_000  # so long that a run is almost certain to have ended
RATES = {"in control": 4.0, "slightly worse": 5.0, "much worse": 7.0}


def run_length(rate: float) -> tl.Distribution:
    poisson = {n: math.exp(-rate) * rate**n / math.factorial(n) for n in range(50)}
    jumps = {defects - ALLOWANCE: chance for defects, chance in poisson.items()}
    return tl.Walk(DAYS, jumps=jumps, floor=0, ceiling=LIMIT).first_passage(LIMIT)


print("process         defects a day  mean run  median  alarm within 30 days")
_, ax = pyplot.subplots(figsize=(7, 4), layout="constrained")
days = range(1, 2001)
for name, rate in RATES.items():
    run = run_length(rate)
    print(f"{name:14}  {rate:13}  {run.mean():8.2f}  {run.quantile(0.5):6}  {run.cdf(30):20.2%}")
    ax.step(days, run.cdf(days), where="post", label=f"{name}: {rate:g} a day")
ax.set(xscale="log", xlabel="day", ylabel="chance of an alarm by then")
ax.xaxis.set_major_formatter("{x:,.0f}")
ax.legend(frameon=False, loc="lower right")
pyplot.savefig(Path(sys.argv[1] if len(sys.argv) > 1 else ".") / "cusum.png", dpi=150)
pyplot.close()
