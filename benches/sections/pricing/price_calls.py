"""Every product, and Greeks

The calls are those of `tests/pricing/reference_prices.json`, at the default tolerance, and each is
checked against the independent value there. A row shows the slowest call of its kind. Greeks are
timed on the first contract there of each function.
"""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

from harness import ROOT, Figure, Ratio, Result, best_times, check
from trilattice import pricing

REFERENCES = ROOT / "tests/pricing/reference_prices.json"


def measure() -> Iterator[Result]:
    """Yield the rows."""
    seconds: dict[str, list[float]] = defaultdict(list)
    greeks: dict[str, partial[Any]] = {}
    for row in json.loads(REFERENCES.read_text("utf-8")):
        terms: dict[str, Any] = {
            k: pricing.Curve(**v) if isinstance(v, dict) else v for k, v in row["args"].items()
        }
        function = [getattr(pricing, terms.pop("function"))] if "function" in terms else []
        call = partial(getattr(pricing, row["call"]), *function, **terms)
        check(is_right(call(), row), f"{row['call']} of {row['args']}")
        kind = f"`{row['call']}`" + (", American" if "exercise" in terms else "")
        seconds[kind] += best_times(call, repeats=2)
        if row["call"] == "greeks":
            greeks.setdefault(function[0].__name__, call)
    for kind, times in seconds.items():
        yield Figure(f"{kind}: the slowest of {len(times)}", max(times), must=10, goal=0.1)
    for name, call in greeks.items():
        five, one = best_times(call, partial(call.args[0], **call.keywords), repeats=100)
        yield Ratio(f"all five Greeks of `{name}`", "its price", five, one, must=8, goal=3)


def is_right(found: Any, row: dict[str, Any]) -> bool:
    if row["call"] == "greeks":
        return all(abs(getattr(found, name) / it - 1) <= 1e-3 for name, it in row["value"].items())
    if row["call"] == "implied_vol":
        return bool(abs(found - row["value"]) <= 5e-5)
    miss = abs(found.value - row["value"]) - row["good_to"]
    return bool(miss <= found.error <= 1e-5 * row["args"]["spot"])
