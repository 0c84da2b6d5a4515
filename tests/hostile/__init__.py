"""Throws bad values at each argument of each public call, and prints what went wrong.

Run it as `python -m hostile TOPIC` from tests/. Each other module of this package is a topic:

- `GOOD` has a good value for each argument that has no default.
- `CALLS` lists pairs: some calls, and values of their own, which also go to optional arguments.
- `BLAMED_FOR` may map an argument to another, which a refusal may name when the two clash.
- `LONG_BUT_FINITE` may list `(call, argument, value)` that are valid, and too slow to run.
"""

import inspect
import pkgutil


def topics():
    return [module.name for module in pkgutil.iter_modules(__path__) if module.name[0] != "_"]


def methods(instance, without=()):
    names = [name for name in dir(instance) if name[0] != "_" or name == "__getitem__"]
    names = [name for name in names if name not in without]
    return [method for name in names if inspect.ismethod(method := getattr(instance, name))]


def functions(module):
    return [found for name in module.__all__ if inspect.isfunction(found := getattr(module, name))]


def visits_at_top(counts, *_):
    return counts[:, -1]
