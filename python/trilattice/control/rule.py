"""Reads a policy that the user has written."""

from __future__ import annotations

from typing import Any

from .._arguments import shown
from .._native import control as native
from ..walk.model.inputs import called
from .problem import Problem


def evaluate(problem: Problem, rule: Any) -> tuple[float, native.Table]:
    """Return the mean total under `rule`, and its table.

    It is asked wherever some actions lead, since `Policy.improved` needs its cost from there too.
    But it may fail where it does not itself lead: that only leaves a gap in the table.
    """
    if not callable(rule):
        raise TypeError(f"rule must be a function of level or (level, time), not {shown(rule)}")
    source, origin = called("rule", rule), problem.frame.origin
    numbers = {action: number for number, action in enumerate(problem.actions)}
    # What the rule returned or raised. Of a rule that sees the time, only the failures are kept.
    answers: dict[tuple[int, int], Any] = {}

    def key(level: int, time: int) -> tuple[int, int]:
        return level, time if source.by_time else 0

    def ask(level: int, time: int) -> Any:
        try:
            return source.at(origin + level, time)
        except Exception as error:
            return error

    def slot(level: int, time: int, allowed: list[int]) -> int | None:
        place = key(level, time)
        answer = answers[place] if place in answers else ask(level, time)
        try:
            found = allowed.index(numbers[answer])
        except (KeyError, TypeError, ValueError):
            found = None
        if found is None or not source.by_time:
            answers[place] = answer
        return found

    try:
        return problem.native.evaluate(slot, source.by_time)
    except native.NoActionError as gap:
        level, time = gap.args
    if isinstance(answer := answers[key(level, time)], Exception):
        raise answer
    raise ValueError(
        f"rule chooses action {shown(answer)} at level {origin + level} and time {time},"
        " which is not among the actions there"
    )
