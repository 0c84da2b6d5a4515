"""Checks the chances of a step, and those of a start."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any, SupportsFloat, TypeAlias

from ..._arguments import integer, real, rounding_unit, shown
from .inputs import Input, NoEntryError, Varying, called, place, reader

Chance: TypeAlias = Varying
Chances: TypeAlias = Mapping[int, SupportsFloat]
Jumps: TypeAlias = Chances | Callable[[int], Chances] | Callable[[int, int], Chances]
#: Jumps or levels, each with its chance.
Pairs: TypeAlias = list[tuple[int, float]]

# A chance this close to 0 is rounding: 1 - 0.7 - 0.3 is 6e-17, yet that walk never stays.
_ROUNDING = 1e-14
_SUM_TOLERANCE = 1e-9
_LONGEST_JUMP = 2**29


def checked_jumps(source: Any, where: str, key: str = "jump", most: int = _LONGEST_JUMP) -> Pairs:
    """Return the pairs of a mapping from jump to chance, rescaled to add up to 1.

    Errors name `where` it comes from, and call each of its keys a `key`.
    """
    if not hasattr(source, "keys") or hasattr(source, "columns"):
        raise TypeError(f"{where} must be a mapping from {key} to chance, not {shown(source)}")
    pairs, unit = [], 0.0
    for label in source.keys():  # noqa: SIM118 (a Series iterates over its values)
        jump, chance = label, source[label]
        if not (type(jump) is int and abs(jump) <= most):
            jump = integer(f"each {key} of {where}", label, -most, most)
        if not (isinstance(chance, float) and 0 <= chance <= 1):
            unit = max(unit, rounding_unit(chance))
            chance = _chance(f"the chance of {key} {jump} in {where}", chance)
        pairs.append((jump, float(chance)))
    total = math.fsum(chance for _, chance in pairs)
    if abs(total - 1) > max(_SUM_TOLERANCE, 2 * unit):
        raise ValueError(f"the chances of {where} must add up to 1, not {total:.12g}")
    return pairs if total == 1 else [(jump, chance / total) for jump, chance in pairs]


def of_jumps(source: Any) -> Input:
    """Return the pairs at each place, from the argument `jumps`."""
    if hasattr(source, "keys") or not callable(source):
        pairs = checked_jumps(source, "jumps")
        return Input("jumps", lambda level, time: pairs, by_level=False)
    jumps = called("jumps", source)
    return jumps._replace(at=lambda *at: checked_jumps(jumps.at(*at), jumps.place(*at)))


def of_up_and_down(
    up: Chance, down: Chance, floor: int | None, ceiling: int | None, unstated: set[int]
) -> Input:
    """Return the pairs at each place, from the arguments `up` and `down`.

    A step through a bound is a stay, so its chance may be blank. `unstated` gets such bounds.
    """
    rises, falls = reader("up", up, floor), reader("down", down, floor)
    by_time = rises.by_time or falls.by_time
    if by_time:
        rises, falls = rises.remembered(), falls.remembered()

    def read(source: Input, bound: int | None, level: int, time: int) -> tuple[float, float]:
        """Return a chance, and how far it may be rounded."""
        if level == bound and source.by_level:
            if _is_blank(found := _entry(source, level, time)):
                unstated.add(level)
                return 0.0, _ROUNDING
        else:
            found = source.at(level, time)
        if isinstance(found, float) and 0 <= found <= 1:
            return float(found), _ROUNDING
        return _chance(source.place(level, time), found), 2 * rounding_unit(found)

    def at(level: int, time: int) -> Pairs:
        (rise, rise_unit), (fall, fall_unit) = (
            read(rises, ceiling, level, time),
            read(falls, floor, level, time),
        )
        stay, rounding = 1.0 - rise - fall, max(_ROUNDING, rise_unit, fall_unit)
        if stay < -rounding:
            where = place(level, time if by_time else None)
            raise ValueError(f"up + down at {where} must be at most 1, not {rise + fall}")
        if _ROUNDING < abs(stay) <= rounding:
            rise, fall = rise / (rise + fall), fall / (rise + fall)
        return [(-1, fall), (0, stay if stay > rounding else 0.0), (1, rise)]

    return Input("up and down", at, rises.by_level or falls.by_level, by_time)


def _chance(where: str, source: Any) -> float:
    chance = real(where, source)
    if chance < -max(_ROUNDING, rounding_unit(source)):
        raise ValueError(f"{where} must not be negative, but is {chance}")
    return max(0.0, chance)


def _entry(source: Input, level: int, time: int) -> Any:
    try:
        return source.at(level, time)
    except NoEntryError:
        return None


def _is_blank(entry: Any) -> bool:
    """Whether `entry` is how Python, NumPy or pandas writes an empty cell."""
    if entry is None or type(entry).__name__ in ("NAType", "MaskedConstant"):
        return True
    return getattr(entry, "ndim", 0) == 0 and bool(entry != entry)
