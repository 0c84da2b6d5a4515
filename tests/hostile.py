"""Throws bad values at each argument of each public call, and prints what went wrong.

It caps its own memory and the time of each call, so the tests run it as a process of its own.
"""

import inspect
import math
import re
import resource
import signal
import sys
import warnings
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from pathlib import Path

import numpy as np
import trilattice as tl
from trilattice import files, plots, pricing

MEMORY_CAP = 6 * 2**30
CPU_SECONDS_A_CALL = 20
REFUSALS = (TypeError, ValueError, IndexError, MemoryError, OSError)
VALUES = [
    *(None, True, "x", "", b"x", 1j, object(), [], {}, (1, "x"), [[1], [2, 3]]),
    *(0, -1, 2**31, -(2**31), 2**63, -(2**63), 2**64, 10**5000, -(10**5000)),
    *(1.5, -1e-9, 5e-324, 1e308, -1e308, math.inf, math.nan, Fraction(10**400, 3)),
    *(range(10**30), np.array([1, 2]), np.zeros((0, 0)), np.uint64(2**64 - 1), np.float32("nan")),
]
# Two billion samples take minutes in constant memory, as they should.
LONG_BUT_FINITE = ("estimate", "n", 13)
#: Where a value is fine alone, the refusal may name the argument that it clashes with.
BLAMED_FOR = {"start": "item", "stop": "item", "low": "tolerance", "high": "tolerance"}
BLAMED_FOR["dividend"] = "depth"


def visits_at_top(counts, *_):
    return counts[:, -1]


CLASS, WALK = (0, 1, 3, 1, 0), tl.Walk(4)
TABLE = min(Path(__file__).parent.parent.glob("examples/*.csv"))
SEQUENCES = [tl.profiles(4, 0), tl.paths(4)[5:], tl.flips((0, 1, 0))]
#: A good value for each argument that has no default.
GOOD = {
    **{"depth": 4, "end": 0, "path": (0, 1, 0, -1, 0), "profile": CLASS},
    **{"index": 0, "n": 200, "batch": np.array([CLASS]), "file": "rows.csv"},
    **{"values": abs, "threshold": 2, "f": visits_at_top, "low": 0, "high": 5, "tolerance": 0.1},
    **{"x": 0, "q": 0.5, "probabilities": [0.5, 0.5], "paths": [(0, 1, 0)], "items": tl.paths(2)},
    **{"spot": 100, "strike": 100, "rate": 0.05, "vol": 0.2, "maturity": 1, "barrier": 120},
    **{"kind": "up-out", "payoff": visits_at_top},
}


def methods(instance):
    names = [name for name in dir(instance) if name[0] != "_" or name == "__getitem__"]
    return [method for name in names if inspect.ismethod(method := getattr(instance, name))]


def functions(module):
    return [found for name in module.__all__ if inspect.isfunction(found := getattr(module, name))]


#: Each group of calls, with the good values that are its own.
GROUPS = {
    "sequences": [
        ([tl.Profiles, tl.Paths, tl.Flips, *functions(tl), *functions(tl.oracle)], {}),
        *((methods(sequence), {"item": sequence[0]}) for sequence in SEQUENCES),
    ],
    "walks": [
        ([tl.Walk, *methods(WALK), *methods(WALK.ends())], {}),
        ([tl.Distribution], {"values": [1, 2]}),
    ],
    "prices": [(functions(pricing), {"depth": 4}), (functions(pricing), {"tolerance": 0.5})],
    "files and plots": [
        (functions(plots), {"values": [1, 2]}),
        ([files.read_table], {"file": TABLE}),
    ],
}


class Hang(BaseException):
    pass


def hang(*_):
    raise Hang


def fault(call, arguments, names):
    """What is wrong with how `call` takes `arguments`. A refusal must hold one of `names`."""
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS_A_CALL)
    try:
        result = call(**arguments)
    except REFUSALS as error:
        text = " ".join([str(error), *getattr(error, "__notes__", [])])
        named = set(re.findall(r"\w+", text)) & names or isinstance(error, OSError | MemoryError)
        return None if named and "integer string conversion" not in text else repr(error)[:200]
    except BaseException as error:
        return repr(error)[:200]
    else:
        if isinstance(result, Iterator):
            list(islice(result, 3))
        return "NaN" if re.search(r"\bnan\b", repr(result)[:200]) else None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def main(group):
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    signal.signal(signal.SIGPROF, hang)
    warnings.simplefilter("ignore")
    tried = 0
    for calls, own in GROUPS[group]:
        for call in calls:
            parameters = inspect.signature(call).parameters
            required = [name for name, p in parameters.items() if p.default is p.empty]
            good = {name: GOOD[name] for name in required if name not in own}
            good |= {name: value for name, value in own.items() if name in parameters}
            call(**good)
            for name in parameters:
                for number, value in enumerate(VALUES):
                    if (call.__name__, name, number) == LONG_BUT_FINITE:
                        continue
                    tried += 1
                    names = {name, BLAMED_FOR.get(name)}
                    if found := fault(call, {**good, name: value}, names):
                        print(f"{call.__qualname__}({name}=VALUES[{number}]): {found}", flush=True)
    print(f"{tried} calls")


if __name__ == "__main__":
    main(sys.argv[1])
