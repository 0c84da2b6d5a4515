"""A finite buffer with holding costs: the chance of overflow, the worst case and CVaR."""

import trilattice as tl

SLOTS = 200  # in each, a job arrives, or one is finished, or nothing changes
ARRIVAL, SERVICE = 0.30, 0.38


def holding_cost(jobs: int) -> float:
    """Each waiting job costs 0.25 a slot, and those past the sixth 0.50 more."""
    return 0.25 * jobs + 0.50 * max(jobs - 6, 0)


print("size  overflow  mean cost  99% quantile  99% CVaR  worst case")
for size in (8, 12, 16, 20):
    # Until its first overflow, the buffer moves like one with a place more.
    roomier = tl.Walk(SLOTS, ARRIVAL, SERVICE, floor=0, ceiling=size + 1)
    overflow = 1 - roomier.maximum().cdf(size)
    cost = tl.Walk(SLOTS, ARRIVAL, SERVICE, floor=0, ceiling=size).sum_of(holding_cost)
    print(
        f"{size:4}  {overflow:8.2%}  {cost.mean():9.2f}  {cost.quantile(0.99):12.2f}"
        f"  {cost.cvar(0.99):8.2f}  {cost.values[-1]:10.2f}"
    )
