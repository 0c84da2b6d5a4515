"""An inventory policy chosen by exact risk: the best on average is not the safest."""

import trilattice as tl

DAYS = 60
DEMAND, OUTPUT = 0.45, 0.60  # the daily chances of an order, and of a unit if the line runs


def daily_cost(stock: int) -> float:
    """A unit in stock costs 1.25 a day, and an order that waits costs 9."""
    return 1.25 * stock if stock >= 0 else -9.0 * stock


def season(target: int) -> tl.Distribution:
    """Return the total cost of running the line whenever the stock is under `target`."""

    def output(stock: int) -> float:
        return OUTPUT if stock < target else 0.0

    stock = tl.Walk(
        DAYS,
        up=lambda stock: output(stock) * (1 - DEMAND),
        down=lambda stock: DEMAND * (1 - output(stock)),
        start=target,
    )
    return stock.sum_of(daily_cost)


costs = {target: season(target) for target in range(2, 9)}
print("target  mean cost  95% CVaR  P(cost > 600)")
for target, cost in costs.items():
    print(f"{target:6}  {cost.mean():9.2f}  {cost.cvar(0.95):8.2f}  {1 - cost.cdf(600):13.3%}")
print("least mean:", min(costs, key=lambda target: costs[target].mean()))
print("least CVaR:", min(costs, key=lambda target: costs[target].cvar(0.95)))
