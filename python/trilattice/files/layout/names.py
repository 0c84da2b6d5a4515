"""What the name of a column says: its role and its unit."""

from __future__ import annotations

import re
from fractions import Fraction

from ..._arguments import shown
from ..currencies import SYMBOL_OR_CODE
from ..numerals import plain

ROLES = ("level", "value", "up", "down")
CHANCES = ROLES[2:]

_LONGEST = 100
_NAME = re.compile(r"(?:(?:p|pr|prob|probability|chance) ?(?:of )?)?(level|value|up|down)s?")
_NAME_AFTER = re.compile(r"(up|down) (?:prob|probability|chance)")


def _unit(signs: str, words: str) -> re.Pattern[str]:
    """Match a unit that follows neither a number ("19% VAT") nor "per" ("per thousand")."""
    word = rf"(?<![^\W_])(?:{words})(?![^\W\d_])"
    return re.compile(rf"(?<![\d/])(?<!\d[ ,.'])(?<!per )(?:{signs}|{word})", re.IGNORECASE)


def _money(prefixes: str) -> str:
    """Match multiples of a currency. Without one, an m could be a metre."""
    return rf"(?:{prefixes}) ?{SYMBOL_OR_CODE}|{SYMBOL_OR_CODE}[ _]?(?:{prefixes})"


_PARTS = {
    Fraction(1, 100): _unit(
        "%|百分[比率]|パーセント",
        r"(?:per|pour|por) ?ci?ent\w*|pro[czs]ent\w*|процент\w*|pct|perc|(?<=[(\[])(?:pc|v\. ?H)",
    ),
    Fraction(1, 1000): _unit("‰", "per ?mill?e?|promille"),
    Fraction(1, 10_000): _unit("‱", "bps?|basis[ _]points?"),
}
_MULTIPLES = {
    Fraction(10**3): _unit(
        r"000s?(?!\d)", f"thousands?|tsd|tausend|milliers|teur|(?<=[(\\[])(?-i:k)|{_money('k')}"
    ),
    Fraction(10**6): _unit("(?!)", f"millions?|millionen|mio|mln|mn|{_money('mm?|mn')}"),
    Fraction(10**9): _unit("(?!)", f"billions?|bn|mrd|{_money('bn?')}"),
}
# These say how to read a chance, but describe a value: a cost per 100 is not divided by 100.
_OUT_OF = {
    Fraction(1, 100): re.compile(r"(?:per|of|0 ?-|0 to) ?100(?![\d,.]*\d)|per hundred", re.I),
    Fraction(1, 1000): re.compile(r"(?:per|of) 1[,. ]?000(?![\d,.]*\d)|per thousand", re.I),
    Fraction(1, 10**6): re.compile(r"\bppm\b|per million", re.I),
}
# A factor may have been applied or be still to apply. R makes "Up (%)" into "Up....".
_UNCLEAR = re.compile(
    r"[x×*/] ?10|10\^|1e-?\d|(?:per|of) 10|^(?:up|down)\.{2,}$|\b(?:odds|log|logit|1 in)\b", re.I
)
_UNIT_WORDS = re.compile(
    "|".join(unit.pattern for unit in (_PARTS | _MULTIPLES).values())
    + rf"|(?<![^\W_])(?:in|{SYMBOL_OR_CODE})(?![^\W_])",
    re.IGNORECASE,
)


def bare_role(name: str) -> str | None:
    """Return the role that a name such as "Level", "Value (EUR)" or "P(up)" stands for."""
    if len(name) > _LONGEST:
        return None
    for text in name, re.sub(r"[(\[].*[)\]]$", "", name), re.sub(r"[(\[][^(\[]*[)\]]$", "", name):
        words = " ".join(re.findall(r"[^\W_]+", text.casefold()))
        if match := _NAME.fullmatch(words) or _NAME_AFTER.fullmatch(words):
            return match[1]
    return None


def role_of(name: str) -> str | None:
    """Return the role, also of a name with a unit outside brackets, such as "up_pct"."""
    if len(name) > _LONGEST:
        return None
    return bare_role(name) or bare_role(_UNIT_WORDS.sub(" ", _spaced(name)).strip())


def _spaced(name: str) -> str:
    """Set apart the words of a name such as "upPct"."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name)


def names_a_fraction(text: str) -> bool:
    """Whether `text` gives a unit such as % or bp."""
    return any(unit.search(plain(text)) for unit in _PARTS.values())


def names_a_scale(text: str) -> bool:
    """Whether `text` gives a unit such as %, bp or thousands."""
    return names_a_fraction(text) or any(unit.search(plain(text)) for unit in _MULTIPLES.values())


def scale_of(role: str, name: str) -> Fraction:
    """Return what the numbers under `name` are to be multiplied by.

    >>> [str(scale_of("value", name)) for name in ("Value (bp)", "Cost, $m", "Depth (m)")]
    ['1/10000', '1000000', '1']
    """
    if role == "level":
        return Fraction(1)
    text = _spaced(plain(name))
    units = [*_PARTS.items(), *_MULTIPLES.items(), *(_OUT_OF.items() if role in CHANCES else ())]
    scales = {scale for scale, unit in units if unit.search(text)}
    unclear = role in CHANCES and (max(scales) > 1 if scales else _UNCLEAR.search(text))
    if unclear or len(scales) > 1:
        raise ValueError(
            f"the unit of {shown(name)} is unclear: name the column {role}, or {role} (%) if it"
            " holds percentages"
        )
    return scales.pop() if scales else Fraction(1)
