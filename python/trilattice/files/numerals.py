"""Numbers as people write them, read exactly."""

from __future__ import annotations

import re
from fractions import Fraction

from .currencies import CURRENCY

_LONGEST = 400
_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | dict.fromkeys("\u2019\u066c", "'")
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # the full-width forms
    | {"\uffe1": "£", "\uffe5": "¥", "\uffe6": "₩"}
    | {chr(zero + digit): str(digit) for zero in (0x660, 0x6F0) for digit in range(10)}  # Arabic
    | {"\u066b": ".", "\u066a": "%"}
)
_SCALES = {
    "%": Fraction(1, 100),
    "‰": Fraction(1, 1000),
    **dict.fromkeys(("bp", "bps", "‱"), Fraction(1, 10_000)),
    "k": Fraction(1000),
}
# A sign stands on either side of a unit, or as accountants have it: (5) or 5-. In 5,- the dash is
# no sign, but stands for no cents.
_SIGNED = re.compile(
    rf"(?P<open>[-+(]?) *+(?P<before>{CURRENCY}|%)? *+(?P<sign>[-+(]?) *+"
    r"(?P<digits>[0-9.,](?:[-+0-9.,'/eE ]*[0-9.,])?)(?:(?<=[0-9][.,])--?)?"
    rf" *+(?P<trail>[-)]?) *+(?P<after>{CURRENCY}|{'|'.join(_SCALES)})? *+(?P<close>[-)]?)"
)
_ACCOUNTING_ZERO = re.compile(rf"{CURRENCY} *-|- *{CURRENCY}")
_SIMPLE = re.compile(r"-?[0-9]{1,30}(?:[.,][0-9]{1,30}|/[1-9][0-9]{0,30})?(?:%| ?€)?")
_FRACTION = re.compile(r"[0-9]+/0*[1-9][0-9]*")
# By decimal mark. The other mark, a space or an apostrophe may set off the thousands, and in India
# a comma sets off pairs of digits before them.
_DECIMAL = {
    mark: re.compile(
        rf"(?=[{mark}]?[0-9])"
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other} '])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
        rf"{indian})(?:[{mark}](?P<part>[0-9]*))?(?P<power>[eE][-+]?[0-9]{{1,3}})?"
    )
    for mark, other, indian in ((".", ",", "|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"), (",", ".", ""))
}


def plain(cell: str) -> str:
    """Return `cell` with ASCII for its typographic dashes, spaces and digits."""
    return cell.translate(_PLAIN)


def has_scale(cell: str) -> bool:
    """Whether the number in `cell` has a scale of its own, such as %."""
    return _unit(cell) in _SCALES


def currency(cell: str) -> str | None:
    """Return the currency of the number in `cell`."""
    return None if has_scale(cell) else _unit(cell)


def is_number(cell: str) -> bool:
    """Whether `cell` has any reading."""
    # The search for the table asks about each cell several times, so plain ones take a short way.
    return bool(_SIMPLE.fullmatch(cell) or (cell and readings(cell)))


def readings(cell: str) -> dict[str, Fraction]:
    """Return the number in `cell` for each decimal mark that makes it one.

    >>> readings("−2,5")
    {',': Fraction(-5, 2)}
    >>> readings("1.250")
    {'.': Fraction(5, 4), ',': Fraction(1250, 1)}
    >>> readings("n/a")
    {}
    """
    if len(cell) > _LONGEST:
        return {}
    if not (parts := _SIGNED.fullmatch(text := plain(cell))):
        return dict.fromkeys(_DECIMAL, Fraction(0)) if _ACCOUNTING_ZERO.fullmatch(text) else {}
    sign = "".join(parts.group("open", "sign", "trail", "close"))
    if sign not in ("", "+", "-", "()") or (parts["before"] and parts["after"]):
        return {}
    scale = _SCALES.get(parts["before"] or parts["after"], 1) * (1 if sign in ("", "+") else -1)
    if _FRACTION.fullmatch(digits := parts["digits"]):
        return dict.fromkeys(_DECIMAL, scale * Fraction(digits))
    found = {}
    for mark, pattern in _DECIMAL.items():
        if number := pattern.fullmatch(digits):
            whole = re.sub("[^0-9]", "", number["whole"])
            if whole == number["whole"] or not number["power"]:
                exact = Fraction(f"0{whole}.{number['part'] or 0}{number['power'] or ''}")
                found[mark] = scale * exact
    return found


def _unit(cell: str) -> str | None:
    parts = _SIGNED.fullmatch(plain(cell)) if len(cell) <= _LONGEST else None
    return (parts["before"] or parts["after"]) if parts else None
