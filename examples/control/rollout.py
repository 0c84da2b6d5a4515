"""A rollout that improves a simple rule for replacing a machine as it wears."""

import trilattice as tl

BROKEN, PRICE = 10, 25

machine = tl.Control(
    60,
    lambda wear: ["replace"] if wear == BROKEN else ["keep", "replace"],
    {0: 0.5, 1: 0.4, 3: 0.1},
    shift=lambda wear, action: -wear if action == "replace" else 0,
    cost=lambda wear, action: PRICE if action == "replace" else wear,
    floor=0,
    ceiling=BROKEN,
)
policy = machine.evaluate(lambda wear: "replace" if wear == BROKEN else "keep")

print("policy        mean cost  replaces from (week 20)")
for name in ("when broken", "one rollout", "two rollouts"):
    limit = min(wear for wear, action in policy.table()[20].items() if action == "replace")
    print(f"{name:12}  {policy.value:9.2f}  {limit}")
    policy = policy.improved()
print(f"{'best':12}  {machine.minimize_mean().value:9.2f}")
