"""Windows so short, or so near the maturity, that no tree could count their steps.

Call that short time t. The price is smooth in √t, and at t = 0 it is that of a plain barrier
option. So it is interpolated between that and the prices at a few longer times.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from ..common.contract import Contract
from ..common.unit_price import UnitPrice
from .terms import Terms

#: The shortest time, as a share of the maturity, that is counted in steps.
SHORTEST = 1 / 1024
# The gaps between the nodes in √(t / maturity), to be tried in turn. Wide gaps are cheap.
_GAPS, _NODES = (1 / 12, 1 / 32), 6
# The boundary layer, where the price changes fast: this many deviations over t from the barrier.
_LAYER = 6


def lagrange_weights(nodes: Sequence[float], point: float) -> list[float]:
    """Return the weights that read, at `point`, the polynomial through values at `nodes`."""
    return [
        math.prod(((point - other) / (node - other) for other in nodes if other != node), start=1.0)
        for node in nodes
    ]


def from_longer_times(
    contract: Contract, terms: Terms, price: Callable[[Contract, Terms], UnitPrice | None]
) -> UnitPrice | None:
    """Interpolate `price`, or return None if it has none for a node."""
    best = None
    for gap in _GAPS:
        found = _interpolated(contract, terms, price, gap)
        if found is None:
            break
        best = found
        if contract.repeat_choice("nodes are close enough", found.error <= contract.tolerance):
            break
    return best


def _interpolated(
    contract: Contract,
    terms: Terms,
    price: Callable[[Contract, Terms], UnitPrice | None],
    gap: float,
) -> UnitPrice | None:
    share = terms.window / contract.maturity
    is_short = share < 1 / 2
    root = math.sqrt(share if is_short else 1 - share)
    nodes = [gap * index for index in range(_NODES)]
    weights = lagrange_weights(nodes, root)
    # The spot moves with √t, as far as it must to keep its place in the boundary layer or
    # else to stay out of it. A short window leaves no such layer on the side that is not beyond.
    distance, slope = terms.distance, 0.0
    if not is_short or contract.repeat_choice("spot is beyond", distance < 0):
        clear = (_LAYER * contract.deviation * nodes[-1] - abs(distance)) / (nodes[-1] - root)
        slope = math.copysign(min(abs(distance) / root, max(clear, 0.0)), distance)

    prices = []
    for node, weight in zip(nodes, weights, strict=True):
        spot = math.exp(-terms.sign * slope * (node - root))
        # The first node past 0 is at `SHORTEST`, and rounding must not take it under.
        time = node * node * (1 + 1e-9)
        window = contract.maturity * (time if is_short else 1 - time)
        moved = terms._replace(
            strike=terms.strike / spot, barrier=terms.barrier / spot, window=window
        )
        tolerance = contract.tolerance / (2 * _NODES * max(abs(weight), 1e-3) * spot)
        found = price(contract._replace(tolerance=tolerance), moved)
        if found is None:
            return None
        prices.append(UnitPrice(found.value * spot, found.error * spot, found.depth))

    value, rougher = (
        math.fsum(w * found.value for w, found in zip(weighing, prices, strict=False))
        for weighing in (weights, lagrange_weights(nodes[:-1], root))
    )
    carried = sum(abs(w) * found.error for w, found in zip(weights, prices, strict=True))
    return UnitPrice(value, carried + 4 * abs(value - rougher), max(p.depth for p in prices))
