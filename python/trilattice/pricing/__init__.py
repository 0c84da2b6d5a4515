"""Option prices on the trinomial tree, and in its Black-Scholes limit.

Every product takes these keywords, and returns a `Price`:

- `spot`: the price of the underlying now.
- `rate`, `dividend`, `vol`: fractions per year, continuously compounded: 0.05 is 5%.
  `european`, `american`, `bermudan`, `barrier` and `double_barrier` also take a `Curve` for each.
- `maturity`: the years to expiry.
- `right`: "call" or "put".
- `depth`: if given, the result is the price on the tree of that many steps, with sure bounds.
  If not, it is extrapolated from trees that the library picks to the Black-Scholes limit.
- `tolerance`: the error allowed, in money; 1e-5 × spot by default. A `ToleranceWarning` says
  when it was not met.

`greeks` and `implied_vol` take one of these functions, and its keywords.
"""

from .asians.option import asian
from .barriers.functions import barrier, double_barrier
from .barriers.lookback import lookback
from .curve import Curve
from .price import Price, ToleranceWarning
from .risk.greeks import Greeks, greeks
from .risk.implied_vol import implied_vol
from .time_spent.occupation import occupation
from .time_spent.parisian import parisian
from .time_spent.quantile import quantile
from .time_spent.range_accrual import range_accrual
from .time_spent.step import step
from .vanilla.functions import american, bermudan, european

__all__ = [
    "Curve",
    "Greeks",
    "Price",
    "ToleranceWarning",
    "american",
    "asian",
    "barrier",
    "bermudan",
    "double_barrier",
    "european",
    "greeks",
    "implied_vol",
    "lookback",
    "occupation",
    "parisian",
    "quantile",
    "range_accrual",
    "step",
]
