"""Numbers as people write them, read exactly."""

from __future__ import annotations

import re
from fractions import Fraction

_LONGEST = 400
_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | {"\u2019": "'"}
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # the full-width forms
)
# The sign stands on either side of a currency, or as accountants have it: (5) or 5-.
_DRESSED = re.compile(
    r"(?P<before>[$€£¥]? ?[-+(]?|[-+(] ?[$€£¥]) ?"
    r"(?P<digits>[0-9.,](?:[-+0-9.,'/eE ]*[0-9.,])?)"
    r" ?(?P<after>[$€£¥%]?[-)]?|[-)] ?[$€£¥])"
)
_FRACTION = re.compile(r"[0-9]+/0*[1-9][0-9]*")
# By decimal mark. The other mark, a space or an apostrophe may set off the thousands.
_DECIMAL = {
    mark: re.compile(
        rf"(?=[{mark}]?[0-9])"
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other} '])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{mark}](?P<part>[0-9]*))?(?P<power>[eE][-+]?[0-9]{{1,3}})?"
    )
    for mark, other in (".,", ",.")
}


def plain(cell: str) -> str:
    """Return `cell` with ASCII for its typographic dashes, spaces and digits."""
    return cell.translate(_PLAIN)


def readings(cell: str) -> dict[str, Fraction]:
    """Return the number in `cell` for each decimal mark that makes it one.

    >>> readings("−2,5")
    {',': Fraction(-5, 2)}
    >>> readings("1.250")
    {'.': Fraction(5, 4), ',': Fraction(1250, 1)}
    >>> readings("n/a")
    {}
    """
    dressed = _DRESSED.fullmatch(plain(cell)) if len(cell) <= _LONGEST else None
    if not dressed:
        return {}
    before, digits, after = dressed.groups()
    units = re.findall("[$€£¥%]", before + after)
    sign = "".join(re.findall("[-+()]", before + after))
    if sign not in ("", "+", "-", "()") or len(units) > 1:
        return {}
    scale = Fraction(1 if sign in ("", "+") else -1, 100 if "%" in after else 1)
    if _FRACTION.fullmatch(digits):
        return dict.fromkeys(_DECIMAL, scale * Fraction(digits))
    found = {}
    for mark, pattern in _DECIMAL.items():
        if (number := pattern.fullmatch(digits)) and not (number["gap"] and number["power"]):
            whole = number["whole"].replace(number["gap"] or " ", "")
            found[mark] = scale * Fraction(f"0{whole}.{number['part'] or 0}{number['power'] or ''}")
    return found
