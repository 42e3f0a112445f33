"""Answers as students type them. What cannot be read raises an `InputError` that says why."""

import math
import re
from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np

from relkit.errors import InputError
from relkit.i18n import _

_POWER_OF_TEN = re.compile(r"[*·×xх]10(?:\^|\*\*)\(?([-+]?\d+)\)?")
_SEPARATORS = re.compile(r"[\s,;\-–{}()\[\]]+")


def is_blank(value: Any) -> bool:
    if isinstance(value, list | tuple | set):
        return any(item is Ellipsis for item in value)
    return value is None or value is Ellipsis or (isinstance(value, str) and not value.strip(". "))


def _typed_number(text: str) -> float:
    text = "".join(text.split()).replace(",", ".").replace("−", "-").replace("е", "e")
    text = _POWER_OF_TEN.sub(r"e\1", text)
    if text.endswith("%"):
        return float(text[:-1]) / 100
    top, slash, bottom = text.partition("/")
    return float(top) / float(bottom) if slash else float(text)


def number(value: Any) -> float:
    """From 0.95, "0,95", "95%", "19/20", "9.5·10^-1", or a numpy or sympy number."""
    # Python makes a pair of 0,95 typed without quotes.
    if isinstance(value, tuple) and [type(part) for part in value] == [int, int]:
        value = f"{value[0]}.{value[1]}"
    try:
        if isinstance(value, bool | np.bool_) or np.iscomplexobj(value):
            raise TypeError
        if isinstance(value, np.ndarray):
            value = value.item()
        result = _typed_number(value) if isinstance(value, str) else float(value)
    except (TypeError, ValueError, ArithmeticError):
        result = math.nan
    if math.isnan(result):
        raise InputError(_("Give one number, such as 0.25, with a dot and no unit."))
    return result


def _unpacked(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray) else value


def word(value: Any) -> str:
    """In lower case; True is "yes", and 3, 3.0 and "x3" are all "3"."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    text = " ".join(str(value).casefold().split()).strip(".")
    return re.sub(r"^[xх](?=\d+$)", "", {"да": "yes", "нет": "no"}.get(text, text))


def words(value: Any) -> list[str]:
    """From a list, or from text such as "1-3-5" or "1, 3, 5"."""
    value = _unpacked(value)
    if isinstance(value, str):
        return [word(piece) for piece in _SEPARATORS.split(value) if piece]
    if isinstance(value, Integral):
        return [word(value)]
    if not isinstance(value, Iterable):
        raise InputError(_("Give a list, such as [1, 2, 3]."))
    return [word(item) for item in value]


def sets(value: Any) -> set[frozenset[str]]:
    """From a list of lists, or from text such as "1-4, 2-5" or "{1, 4}, {2, 5}"."""
    value = _unpacked(value)
    if isinstance(value, str):
        bracketed = re.findall(r"[{(\[]([^{}()\[\]]*)[})\]]", value)
        value = bracketed or re.split(";" if ";" in value else ",", value)
    if not isinstance(value, Iterable):
        raise InputError(_('Give the sets in quotes, such as "1-2, 3-4".'))
    found = {frozenset(words(group)) for group in value} - {frozenset()}
    # Python subtracts in [1-4, 2-5] typed without quotes.
    if any(name.startswith("-") for group in found for name in group):
        raise InputError(_('Give the sets in quotes, such as "1-2, 3-4".'))
    return found
