"""A service rate for the mean, and for CVaR: `python examples/control/queue_risk.py [FILE]`."""

import sys

import trilattice as tl

ARRIVAL, PRICES = 0.3, {0.2: 0, 0.35: 2, 0.6: 7}

queue = tl.Control(
    50,
    list(PRICES),
    lambda jobs, rate: {1: ARRIVAL, -1: rate, 0: 1 - ARRIVAL - rate},
    cost=lambda jobs, rate: jobs + PRICES[rate],
    floor=0,
    ceiling=10,
)
costs = {
    "least mean": queue.minimize_mean().total().distribution(),
    "least 99% CVaR": queue.minimize_cvar(0.99).total().distribution(),
}

print("policy            mean  99% CVaR")
for name, cost in costs.items():
    print(f"{name:14}  {cost.mean():6.2f}  {cost.cvar(0.99):8.2f}")

if len(sys.argv) > 1:
    from matplotlib import pyplot

    _, (body, tail) = pyplot.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
    for name, cost in costs.items():
        body.hist(cost.values, range(0, 500, 10), weights=cost.probabilities, alpha=0.5, label=name)
        tail.semilogy(cost.values, cost.sf(cost.values))
    body.set(xlabel="total cost", ylabel="probability per bin of 10")
    tail.set(
        xlabel="total cost", ylabel="chance of a greater cost", xlim=(0, 600), ylim=(1e-5, 1.5)
    )
    body.legend(frameon=False)
    pyplot.savefig(sys.argv[1], dpi=150)
