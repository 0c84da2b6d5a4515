"""The bad values, and the loop. It caps its memory and each call's time, as Linux allows."""

import importlib
import inspect
import math
import re
import signal
import sys
import warnings
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

import numpy as np

MEMORY_CAP = 6 * 2**30
CPU_SECONDS_A_CALL = 20
REFUSALS = (TypeError, ValueError, IndexError, MemoryError, OSError)
VALUES = [
    *(None, True, "x", "", b"x", 1j, object(), [], {}, (1, "x"), [[1], [2, 3]]),
    *(0, -1, 2**31, -(2**31), 2**63, -(2**63), 2**64, 10**5000, -(10**5000)),
    *(1.5, -1e-9, 5e-324, 1e308, -1e308, math.inf, math.nan, Fraction(10**400, 3)),
    *(range(10**30), np.array([1, 2]), np.zeros((0, 0)), np.uint64(2**64 - 1), np.float32("nan")),
]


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
        if isinstance(result, dict):
            # Exact keys may be too long to write out.
            result = [key for key in result if isinstance(key, float)]
        return "NaN" if re.search(r"\bnan\b", repr(result)[:200]) else None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def main(topic):
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    signal.signal(signal.SIGPROF, hang)
    warnings.simplefilter("ignore")
    blamed_for, too_slow = getattr(topic, "BLAMED_FOR", {}), getattr(topic, "LONG_BUT_FINITE", [])
    tried = 0
    for calls, own in topic.CALLS:
        for call in calls:
            parameters = inspect.signature(call).parameters
            required = [name for name, p in parameters.items() if p.default is p.empty]
            good = {name: topic.GOOD[name] for name in required if name not in own}
            good |= {name: value for name, value in own.items() if name in parameters}
            call(**good)
            for name in parameters:
                for number, value in enumerate(VALUES):
                    if isinstance(value, int | float) and (call.__name__, name, value) in too_slow:
                        continue
                    tried += 1
                    names = {name, blamed_for.get(name)}
                    if found := fault(call, {**good, name: value}, names):
                        print(f"{call.__qualname__}({name}=VALUES[{number}]): {found}", flush=True)
    print(f"{tried} calls")


if __name__ == "__main__":
    main(importlib.import_module(f"hostile.{sys.argv[1]}"))
