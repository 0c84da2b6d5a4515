"""The arguments of a walk as its `repr` shows them."""

from __future__ import annotations

from typing import Any

from ..._arguments import real, shown
from .chances import checked_jumps
from .inputs import called, reader

_MOST_JUMPS = 8


def shown_chances(up: Any, down: Any, jumps: Any, absorbing: Any) -> str:
    """Return the arguments that give the chances, which have been checked."""
    text = f"up={_chance(up)}, down={_chance(down)}" if jumps is None else f"jumps={_jumps(jumps)}"
    if absorbing is None:
        return text
    return f"{text}, absorbing={'<by level>' if callable(absorbing) else shown(absorbing)}"


def _chance(source: Any) -> str:
    if type(source) is not float and (chance := reader("chance", source, 0)).by_level:
        return _varying(chance.by_time)
    return f"{real('chance', source):.6g}"


def _jumps(source: Any) -> str:
    if not hasattr(source, "keys"):
        return _varying(called("jumps", source).by_time)
    if len(pairs := checked_jumps(source, "jumps")) > _MOST_JUMPS:
        return f"<{len(pairs):,} from {min(pairs)[0]} to {max(pairs)[0]}>"
    return "{" + ", ".join(f"{jump}: {chance:.6g}" for jump, chance in pairs) + "}"


def _varying(by_time: bool) -> str:
    return "<by level and time>" if by_time else "<by level>"
