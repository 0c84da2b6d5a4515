"""Describes the public names, their signatures, and the command's arguments."""

import argparse
import inspect
from unittest import mock

import trilattice as tl
from trilattice import command, files, plots, pricing

# What Python and its decorators put on a class. No caller relies on these.
MACHINERY = {
    *("__module__", "__doc__", "__dict__", "__weakref__", "__slots__", "__annotations__"),
    *("__abstractmethods__", "__orig_bases__", "__parameters__", "__init__", "__new__"),
    *("__dataclass_fields__", "__dataclass_params__", "__setattr__", "__delattr__"),
    *("__getstate__", "__setstate__", "__reduce__", "__getnewargs__"),
}


def signature(function):
    """Return `name`, `name=default` and `*`, as a definition would list them."""
    words = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        words.append(str(parameter.replace(annotation=parameter.empty)))
    return words


def names():
    """Map each public name to its signature, or to None if it is not called."""
    found = {}
    for module in tl, tl.oracle, files, plots, pricing:
        for name in module.__all__:
            member = getattr(module, name)
            is_warning = inspect.isclass(member) and issubclass(member, Warning)
            is_called = callable(member) and not is_warning
            found[f"{module.__name__}.{name}"] = signature(member) if is_called else None
    for instance in instances():
        for name in members(instance):
            member = getattr(instance, name)
            is_called = callable(member) and not name.startswith("_")
            found[f"{type(instance).__name__}.{name}"] = signature(member) if is_called else None
    return found | {"trilattice.command.main": signature(command.main)}


def instances():
    yield from (tl.profiles(2, 0), tl.paths(2), tl.flips((0, 1, 0)), tl.Walk(2), tl.Walk(2).ends())
    yield from (tl.Estimate(1.0, 0.1, 10), pricing.Price(1.0, 0.1, 10))
    yield files.LevelTable({}, None, None, {})


def members(instance):
    ours = [base for base in type(instance).__mro__ if base.__module__.startswith("trilattice")]
    special = {name for base in ours for name in vars(base) if name.startswith("__")}
    return sorted({name for name in dir(instance) if name[0] != "_"} | special - MACHINERY)


def commands():
    """Map each command to its arguments: flags by their spelling, and the others by position."""
    with mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True) as parse:
        command.main([])
    return dict(_commands("trilattice", parse.call_args.args[0]))


def _commands(name, parser):
    arguments, position = {}, 0
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, subparser in action.choices.items():
                yield from _commands(f"{name} {word}", subparser)
            continue
        position += not action.option_strings
        for spelling in action.option_strings or [f"argument {position}"]:
            arguments[spelling] = {
                "required": action.required,
                "nargs": action.nargs,
                "default": repr(action.default),
                "choices": action.choices and list(action.choices),
            }
    yield name, arguments
