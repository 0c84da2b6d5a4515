"""Reads the arguments of a control problem."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeAlias

from .._arguments import integer, shown
from ..walk.model.arguments import Frame
from ..walk.model.chances import Pairs
from ..walk.model.inputs import level_set, reader, takes_time
from . import checks

#: A function, and whether it takes the time last.
Function: TypeAlias = tuple[Callable[..., Any], bool]

_LONGEST_SHIFT = 2**23


class Functions(NamedTuple):
    """A problem as the core reads it. They get the user's levels."""

    actions: Function
    jumps: Function | None
    #: The jumps, if they are no function.
    fixed_jumps: Pairs
    cost: Function | None
    per_jump: Function | None
    shift: Function | None
    final_cost: Callable[[int], float] | None
    is_absorbing: Callable[[int, int], bool] | None
    refuse_shift: Callable[[Any, int, Hashable, int], int]
    #: The core fills it with the number of each action.
    numbers: dict[Hashable, int]
    origin: int

    @classmethod
    def checked(
        cls,
        frame: Frame,
        actions: Any,
        jumps: Any,
        cost: Any,
        per_jump: Any,
        shift: Any,
        final: Any,
        absorbing: Any,
    ) -> Functions:
        """Return the functions, or raise TypeError or ValueError with the argument's name."""

        def refuse_shift(value: Any, level: int, action: Hashable, time: int) -> int:
            where = checks.place("shift", level, time, (action,))
            to = level + integer(where, value)
            if frame.floor is not None and to < frame.floor:
                raise ValueError(f"{where} leads to {shown(to)}, below the floor {frame.floor}")
            if frame.ceiling is not None and to > frame.ceiling:
                raise ValueError(f"{where} leads to {shown(to)}, above the ceiling {frame.ceiling}")
            return integer(where, value, -_LONGEST_SHIFT, _LONGEST_SHIFT)

        is_fixed = hasattr(jumps, "keys") or not callable(jumps)
        return cls(
            _actions(actions),
            None if is_fixed else _function("jumps", jumps, "level, action"),
            checks.jumps("jumps", jumps) if is_fixed else [],
            _function("cost", cost, "level, action"),
            _function("per_jump", per_jump, "level, action, jump"),
            _function("shift", shift, "level, action"),
            None if final is None else _final_cost(final, frame),
            None if absorbing is None else _is_absorbing(absorbing),
            refuse_shift,
            {},
            frame.origin,
        )


def _function(name: str, source: Any, arguments: str) -> Function | None:
    if source is None:
        return None
    if not callable(source):
        raise TypeError(f"{name} must be a function of ({arguments}), not {shown(source)}")
    return source, takes_time(source, len(arguments.split(",")))


def _actions(source: Any) -> Function:
    # An Enum can be called, but stands for its members.
    if callable(source) and not hasattr(source, "__members__"):
        return source, takes_time(source, 1)
    if hasattr(source, "keys"):
        raise TypeError(
            f"actions must be a sequence or a function of the level, not {shown(source)}:"
            " pass the mapping's keys as a list, or its .get"
        )
    fixed = checks.actions("actions", source)
    return (lambda level: fixed), False


def _final_cost(source: Any, frame: Frame) -> Callable[[int], float]:
    final = reader("final", source, frame.floor)

    def at(level: int) -> float:
        where = checks.place("final", level, frame.depth)
        return checks.real(where, final.at(level, frame.depth))

    return at


def _is_absorbing(source: Any) -> Callable[[int, int], bool]:
    stops = level_set("absorbing", source)
    if stops.by_time:
        raise TypeError("absorbing must not depend on the time: give jumps that do instead")
    return stops.remembered().at
