"""Checks of numeric arguments. Each returns the value as floats, or names what is wrong."""

import math
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError
from relkit.i18n import _

Array: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = float | Array


def numbers(name: str, value: Any) -> Array:
    """A number, or an array of them, as a float array. A decimal comma in text is accepted."""
    if isinstance(value, str):
        value = value.replace(",", ".")
    try:
        if value is None or np.iscomplexobj(value):
            raise TypeError
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        message = _("{name} must be a number, not {value!r:.60}.")
        raise InputError(message.format(name=name, value=value)) from None
    if np.isnan(array).any():
        raise InputError(_("{name} must be a number, not NaN.").format(name=name))
    return array


def _within(name: str, value: Any, holds: Callable[[Array], Any], message: str) -> Array:
    array = numbers(name, value)
    wrong = array[~holds(array)]
    if wrong.size:
        raise InputError(message.format(name=name, value=wrong.flat[0]))
    return array


def probability(name: str, value: Any) -> Array:
    message = _("{name} is a probability, so it must lie between 0 and 1, not {value:g}.")
    return _within(name, value, lambda x: (x >= 0) & (x <= 1), message)


def positive(name: str, value: Any) -> Array:
    if type(value) is float and 0 < value < math.inf:  # a large model checks thousands of these
        return np.array(value)
    message = _("{name} must be a finite number above 0, not {value:g}.")
    return _within(name, value, lambda x: (x > 0) & np.isfinite(x), message)


def non_negative(name: str, value: Any) -> Array:
    """Infinity passes: it is a valid time or limit."""
    message = _("{name} must be 0 or more, not {value:g}.")
    return _within(name, value, lambda x: x >= 0, message)


def whole_number(name: str, value: Any, least: int = 0) -> int:
    is_whole = isinstance(value, Integral) or (
        isinstance(value, Real) and float(value).is_integer()
    )
    if isinstance(value, bool) or not is_whole or value < least:
        message = _("{name} must be a whole number, {least} or more, not {value!r:.60}.")
        raise InputError(message.format(name=name, least=least, value=value))
    return int(value)


def single(name: str, array: Array) -> float:
    """The one number in a checked value, for arguments that take no array."""
    if array.ndim:
        raise InputError(_("{name} must be one number, not several.").format(name=name))
    return float(array)


def plain(result: Any) -> Numbers:
    """A float for a single result, so that it prints as one; an array otherwise."""
    array = np.asarray(result, dtype=float)
    return array if array.ndim else float(array)
