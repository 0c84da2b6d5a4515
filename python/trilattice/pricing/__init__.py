"""Option prices on the trinomial tree, and in its Black-Scholes limit.

Every function takes these keywords, and returns a `Price`:

- `spot`: the price of the underlying now.
- `rate`, `dividend`, `vol`: fractions per year, continuously compounded: 0.05 is 5%.
- `maturity`: the years to expiry.
- `right`: "call" or "put".
- `depth`: if given, the result is the price on the tree of that many steps, with sure bounds.
  If not, it is extrapolated from trees that the library picks to the Black-Scholes limit.
- `tolerance`: the error allowed, in money; 1e-5 × spot by default. A `ToleranceWarning` says
  when it was not met.
"""

from .asians.option import asian
from .barriers.lookback import lookback
from .barriers.single import barrier
from .curve import Curve
from .price import Price, ToleranceWarning
from .time_spent.occupation import occupation
from .time_spent.parisian import parisian
from .time_spent.quantile import quantile
from .time_spent.range_accrual import range_accrual
from .time_spent.step import step
from .vanilla.options import american, european

__all__ = [
    "Curve",
    "Price",
    "ToleranceWarning",
    "american",
    "asian",
    "barrier",
    "european",
    "lookback",
    "occupation",
    "parisian",
    "quantile",
    "range_accrual",
    "step",
]
