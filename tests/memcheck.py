"""Reaches every `unsafe` block, for `make valgrind`: tuples, the `next` slot, AVX2, huge pages."""

import gc
import pickle

import trilattice as tl

SEQUENCES = [
    tl.profiles(0, 0),
    tl.paths(0, steps=True),
    tl.paths(3, 9),
    tl.flips((500, 501, 500, 499) * 9),
    *(tl.profiles(depth, 1) for depth in (12, 31, 32, 63, 70)),
    *(tl.paths(depth, 10**6, start=10**6) for depth in (9, 31, 32, 70)),
    *(tl.paths(30, 1, order=order) for order in ("gray", "lex", "flip")),
]

checked = 0
for whole in SEQUENCES:
    for sequence in (whole[:700], whole[::-3][:300]):
        rows, kept = sequence.to_numpy("i8").tolist(), {}
        assert sequence.to_numpy().tolist() == rows
        iterator, index = iter(sequence), 0
        for item in iterator:
            assert list(item) == rows[index]
            if index % 7 == 3:
                kept[index] = item
            if index == 100:
                iterator.__setstate__(101)
                assert list(next(pickle.loads(pickle.dumps(iterator)))) == rows[101]
                gc.collect()
            index += 1
        assert all(list(item) == rows[index] for index, item in kept.items())
        checked += index

total = tl.Walk(14).expect(lambda counts, levels, end: counts.sum(axis=1))
assert abs(total - 15) < 1e-12
assert abs(tl.Walk(90).sum_of(lambda level: level).mean()) < 1e-9
print(f"{checked} items checked")
