"""The most visited level: `python examples/statistics/most_visited.py [FOLDER]`."""

import sys
from pathlib import Path

import trilattice as tl
from matplotlib import pyplot

walk = tl.Walk(100, up=0.3, down=0.25)
cases = {"any end": walk.most_visits(), "back at the start": walk.most_visits(end=0)}

print("visits to the most visited level   mean  median  99% quantile  P(over 80)")
_, axes = pyplot.subplots(2, sharex=True, figsize=(7, 5), layout="constrained")
for (name, visits), ax in zip(cases.items(), axes, strict=True):
    print(
        f"{name:32}  {visits.mean():5.2f}  {visits.quantile(0.5):6}  {visits.quantile(0.99):12}"
        f"  {visits.sf(80):10.2e}"
    )
    visits.plot(ax).set(xlim=(5, 45), xlabel="")
    ax.set_title(name, loc="left")
axes[-1].set_xlabel("visits to the most visited level in 100 steps")
pyplot.savefig(Path(sys.argv[1] if len(sys.argv) > 1 else ".") / "most_visited.png", dpi=150)
pyplot.close()
