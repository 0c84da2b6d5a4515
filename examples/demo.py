"""The main job: list the classes of paths through a trinomial tree, one by one and in bulk."""

import time

import trilattice as tl

classes = tl.profiles(30, 0)
print(f"Depth 30 has {tl.count_paths(30, 0):,} paths that end at 0, in {classes.size:,} classes.")

began, seen = time.perf_counter(), 0
for _ in classes:
    seen += 1
print(f"A for loop saw {seen:,} profiles in {time.perf_counter() - began:.1f} s.")

began = time.perf_counter()
seen = sum(len(batch) for batch in tl.profiles(40, 0).batches())
print(f"Batches held the {seen:,} profiles of depth 40 in {time.perf_counter() - began:.1f} s.")
