"""Draw the pictures of the manual: `python examples/pictures.py [FOLDER]`."""

import sys
from pathlib import Path

import trilattice as tl
from matplotlib import pyplot
from trilattice import plots

folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")


def save(name: str) -> None:
    pyplot.savefig(folder / name, dpi=150)
    pyplot.close()
    print(folder / name)


price = {0.2: 0, 0.35: 1, 0.5: 3}
queue = tl.Control(
    30,
    list(price),
    lambda jobs, served: {1: 0.3, -1: served, 0: 0.7 - served},
    cost=lambda jobs, served: jobs + price[served],
    floor=0,
)
queue.minimize_mean().plot().set(ylabel="jobs", ylim=(-0.5, 8.5))
save("service.png")

classes = tl.profiles(10, 0)
plots.lattice(classes.members((0, 0, 0, 1, 3, 4, 2, 1, 0, 0, 0)))
save("class.png")

plots.heatmap(tl.profiles(7, 2)).set_title("Gray order: one visit moves at each step", loc="left")
save("gray.png")

walk = tl.Walk(20, up=0.35, down=0.3)
ax = walk.sum_of(lambda level: 100 * 1.05**level / 21).plot()
ax.set_xlabel("average price over 20 steps")
save("distribution.png")

rush = tl.Walk(
    200,
    up=lambda jobs, time: 0.55 if 40 <= time < 80 else 0.2,
    down=lambda jobs: 0.12 * min(jobs, 3),
    floor=0,
)
rush.plot().set_ylabel("jobs")
save("walk.png")
