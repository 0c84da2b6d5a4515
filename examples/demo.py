"""A few results from each part of trilattice. `make demo` runs this."""

import time
from typing import Any

import trilattice as tl
from trilattice import pricing


def show(question: str, answer: str) -> None:
    print(f"  {question:<58}{answer}", flush=True)


def enumeration() -> None:
    print(
        "Paths that return to 0 by steps of -1, 0 and +1, in classes by their visits to each level"
    )
    classes = tl.profiles(30, 0)
    show("depth 30", f"{tl.count_paths(30, 0):,} paths")

    began, seen = time.perf_counter(), 0
    for _ in classes:
        seen += 1
    show("a for loop over their classes", f"saw {seen:,} profiles in {since(began)}")

    began = time.perf_counter()
    seen = sum(len(batch) for batch in tl.profiles(40, 0).batches())
    show("depth 40, in NumPy batches", f"the {seen:,} profiles in {since(began)}")

    deep = tl.profiles(170, 0)
    show("depth 170", f"{deep.size:.2e} classes")
    show("the class of rank 10^36 among them", f"{deep.multiplicity(deep[10**36]):.2e} paths")


def since(began: float) -> str:
    return f"{time.perf_counter() - began:.1f} s"


def walks() -> None:
    print("\nA queue with room for 10, over 200 steps: one job leaves (50%) or two arrive (20%)")
    queue = tl.Walk(200, jumps={-1: 0.5, 0: 0.3, 2: 0.2}, floor=0, ceiling=10)
    lost = queue.total(per_jump=lambda jobs, jump: max(jobs + jump - 10, 0))
    waiting = queue.total(lambda jobs: jobs).distribution()
    show("the chance that it ever fills", f"{queue.first_passage(10).cdf(200):.2%}")
    show("jobs turned away", f"{lost.mean():.2f} on average, {lost.greatest()[0]} at worst")
    show("steps that jobs wait, in all", f"{waiting.mean():.1f} on average")
    show("their 99% quantile", f"{waiting.quantile(0.99)}")


def control() -> None:
    print("\nA queue that pays for its waiting jobs, and for faster service, over 50 steps")
    price = {0.2: 0, 0.35: 1, 0.5: 3}
    queue = tl.Control(
        50,
        list(price),
        lambda jobs, served: {1: 0.3, -1: served, 0: 0.7 - served},
        cost=lambda jobs, served: jobs + price[served],
        floor=0,
        ceiling=10,
    )
    best, careful = queue.minimize_mean(), queue.minimize_cvar(0.95)
    rates = ", ".join(str(best.action(jobs, time=10)) for jobs in range(4))
    show("the best chance of service with 0, 1, 2 or 3 jobs", rates)
    for aim, policy in ("the mean", best), ("the worst 5%", careful):
        cost = policy.total().distribution()
        show(
            f"the policy for {aim} costs",
            f"{cost.mean():.2f}, or {cost.cvar(0.95):.2f} in the worst 5%",
        )


def options() -> None:
    print("\nOptions for a year, with spot and strike 100, a rate of 5% and a volatility of 20%")
    terms: dict[str, Any] = {"spot": 100, "strike": 100, "rate": 0.05, "vol": 0.2, "maturity": 1}
    put = pricing.greeks(pricing.american, **terms, right="put")
    parisian = pricing.parisian(**terms, barrier=90, kind="down-out", window=1 / 12)
    asian = pricing.asian(**terms, depth=30)
    show("an American put", f"{put.price:.4f}, with a delta of {put.delta:.4f}")
    show(
        "a Parisian call that ends after a month under 90",
        f"{parisian:.4f} +/- {parisian.error:.4f}",
    )
    show("an Asian call, exactly over the 3^30 paths of a tree", f"{asian:.9f}")


enumeration()
walks()
control()
options()
