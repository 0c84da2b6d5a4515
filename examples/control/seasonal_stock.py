"""An (s, S) policy under seasonal demand: `python examples/control/seasonal_stock.py [FILE]`.

Nothing tells the solver about (s, S). It may order any amount, and finds that it is best to order
up to some S whenever the stock is at most some s.
"""

import functools
import math
import sys

import trilattice as tl

MONTHS, SHELF, MOST_OWED = 24, 60, 20
DELIVERY, HOLDING, OWING = 30, 1, 9


@functools.cache
def demand(month: int) -> dict[int, float]:
    """Each of 20 customers buys one unit, with a chance that peaks in July."""
    p = 0.45 - 0.3 * math.cos(2 * math.pi * (month % 12) / 12)
    return {-n: math.comb(20, n) * p**n * (1 - p) ** (20 - n) for n in range(21)}


def carrying(stock: int) -> int:
    return max(HOLDING * stock, -OWING * stock)


shop = tl.Control(
    MONTHS,
    lambda stock: ["wait", *range(max(stock + 1, 0), SHELF + 1)],  # the stock to order up to
    lambda stock, target, month: demand(month),
    shift=lambda stock, target: 0 if target == "wait" else target - stock,
    cost=lambda stock, target: carrying(stock) + (0 if target == "wait" else DELIVERY),
    final=carrying,
    floor=-MOST_OWED,
    ceiling=SHELF,
)
policy = shop.minimize_mean()

print("month   s   S")
for month, row in list(enumerate(policy.table()))[1:12:2]:
    orders = {stock: target for stock, target in row.items() if target not in (None, "wait")}
    (target,) = set(orders.values())
    print(f"{month:5} {max(orders):3} {target:3}")
cost = policy.total().distribution()
print(f"mean cost {policy.value:.2f}, 99% quantile {cost.quantile(0.99):.0f}")

if len(sys.argv) > 1:
    from matplotlib import pyplot

    policy.plot().set(xlabel="month", ylabel="stock", title="The stock to order up to")
    pyplot.savefig(sys.argv[1], dpi=150)
