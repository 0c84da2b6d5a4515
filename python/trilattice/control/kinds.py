"""What differs between the kinds of policy: what each sees, and how it is stored."""

from __future__ import annotations

import zlib
from typing import Any, TypeAlias

from .._arguments import integer, real, rounding_unit, shown
from .._memory import available_memory
from .._native import control as native
from .problem import Problem

Choices: TypeAlias = native.Table | native.BudgetPolicy | native.ProfilePolicy

#: What each kind sees besides the level and the time.
SEES = {native.Table: None, native.BudgetPolicy: "spent", native.ProfilePolicy: "visits"}

# A cost that the user has added up may miss the grid by this share of a tick, which is
# one step of the grid, besides rounding.
_SLACK = 1e-6


def action_number(
    problem: Problem, choices: Choices, level: int, time: int, spent: Any, visits: Any
) -> int:
    """Return the number of the action at a reachable level and time, or -1 if it is absorbed."""
    place, where = (level - problem.frame.origin, time), f"level {level} and time {time}"
    if isinstance(choices, native.Table):
        found = choices.action(*place)
        refusal = f"the rule has no action at {where}, which it never reaches"
    elif (spent if isinstance(choices, native.BudgetPolicy) else visits) is None:
        raise TypeError(f"this policy needs {SEES[type(choices)]}= to choose an action at {where}")
    elif isinstance(choices, native.BudgetPolicy):
        least, most = choices.spent(*place) or (0, 0)
        ticks = _ticks(spent, choices.tick, least, most, problem.unit)
        found = None if ticks is None else choices.action(*place, ticks)
        refusal = (
            f"spent cannot be {shown(spent)} at {where}: it is a multiple of {choices.tick:g}"
            f" from {least * choices.tick:.12g} to {most * choices.tick:.12g}"
        )
    else:
        profile = _profile(visits, problem)
        found = None if profile is None else choices.action(*place, profile)
        refusal = (
            f"no path has the visits {shown(visits)} at {where}: they include the start and"
            f" this visit, {time + 1} in all"
        )
    if found is None:
        raise ValueError(refusal)
    return found


def _ticks(spent: Any, tick: float, least: int, most: int, unit: float) -> int | None:
    ticks = real("spent", spent) / tick
    if not least - 0.5 < ticks < most + 0.5:
        return None
    slack = _SLACK + 8 * max(unit, rounding_unit(spent)) * max(-least, most)
    return round(ticks) if abs(ticks - round(ticks)) <= slack else None


def _profile(visits: Any, problem: Problem) -> list[tuple[int, int]] | None:
    if not hasattr(visits, "items"):
        raise TypeError(f"visits must be a mapping from level to count, not {shown(visits)}")
    pairs = [
        (integer("each level of visits", level), integer("each count of visits", count, least=0))
        for level, count in visits.items()
    ]
    if any(n and (x not in problem.levels or n > problem.frame.depth) for x, n in pairs):
        return None
    return [(level - problem.frame.origin, count) for level, count in pairs if count]


def to_state(choices: Choices) -> tuple[str | None, Any]:
    """Return what the policy sees, and its choices as plain data."""
    # Stored pickles hold this layout: another needs a new version, and both must open.
    if isinstance(choices, native.ProfilePolicy):
        return "visits", [zlib.compress(part, 1) for part in choices.parts()]
    return SEES[type(choices)], choices.parts()


def from_state(problem: Problem, sees: str | None, parts: Any) -> Choices:
    """Undo `to_state`."""
    if sees == "visits":
        slots = [zlib.decompress(part) for part in parts]
        return native.ProfilePolicy(problem.native, slots, available_memory())
    return (native.BudgetPolicy if sees else native.Table)(problem.native, parts)
