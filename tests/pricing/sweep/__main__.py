"""Print the worst ratio of true error to `.error` in each family, and fail if one reaches 1."""

import argparse
import time

from pricing.sweep import all_families, outcomes

parser = argparse.ArgumentParser(prog="python -m pricing.sweep", description=__doc__)
parser.add_argument("names", metavar="FAMILY", nargs="*", help=", ".join(all_families()))
parser.add_argument("--size", type=int, default=25, help="contracts in each family")
arguments = parser.parse_args()
if unknown := set(arguments.names) - set(all_families()):
    parser.error(f"no such family: {', '.join(sorted(unknown))}")

print(f"{'family':32}{'prices':>8}{'warned':>8}{'worst':>8}{'seconds':>9}")
failures = []
for name in arguments.names or all_families():
    began = time.process_time()
    found = list(outcomes(name, arguments.size))
    warned = sum(not outcome.met_tolerance for outcome in found)
    worst, seconds = max(outcome.ratio for outcome in found), time.process_time() - began
    print(f"{name:32}{len(found):8}{warned:8}{worst:8.2f}{seconds:9.1f}", flush=True)
    failures += [f"{name}: {o.ratio:.2f} at {o.terms}" for o in found if o.ratio >= 1]
raise SystemExit("\n".join(failures) or None)
