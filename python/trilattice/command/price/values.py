"""How the numbers of a contract are written."""

from __future__ import annotations

import argparse
import re
from typing import NamedTuple

from ..._arguments import shown


class Knots(NamedTuple):
    """The arguments of a `Curve`."""

    times: list[float]
    values: list[float]


def number(text: str) -> float:
    """Read a decimal, or a quotient such as 1/12."""
    top, slash, bottom = text.replace("−", "-").partition("/")
    try:
        return float(top) / float(bottom) if slash else float(top)
    except (ValueError, ZeroDivisionError):
        hint = (
            ": use a decimal point, and spaces between numbers" if re.search(r"\d,", text) else ""
        )
        raise argparse.ArgumentTypeError(f"{shown(text)} is not a number{hint}") from None


def fraction(text: str) -> float:
    """Read a number, or a percentage."""
    return number(text[:-1]) / 100 if text.endswith("%") else number(text)


def fraction_or_curve(text: str) -> float | Knots:
    """Read one fraction, or a curve such as 0.5:2%,1:3%."""
    if ":" not in text:
        return fraction(text)
    pairs = [_pair(part, "UNTIL:VALUE") for part in text.split(",")]
    return Knots([number(time) for time, _ in pairs], [fraction(value) for _, value in pairs])


def payment(text: str) -> tuple[float, float]:
    """Read a time and an amount, such as 6/12:1.5."""
    time, amount = _pair(text, "YEARS:AMOUNT")
    return number(time), number(amount)


def count_or_time(text: str) -> int | float:
    """Read a number, as an int if it is written as one."""
    return int(text) if re.fullmatch(r"[0-9]{1,18}", text) else number(text)


def _pair(text: str, form: str) -> tuple[str, str]:
    first, colon, second = text.partition(":")
    if not colon:
        raise argparse.ArgumentTypeError(f"{shown(text)} is not of the form {form}")
    return first, second
