"""Checks of the numbers and switches that users pass."""

import math
from contextlib import suppress
from numbers import Integral, Real

from csa_core.errors import InputError
from csa_core.words import shortened


def whole_number(value: object, name: str, low: int = 0, high: int | None = None) -> int:
    """Return ``value`` as an int, or say what ``name`` must be instead."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= low and (high is None or number <= high):
            return number
    span = f"of at least {low:,}" if high is None else f"from {low:,} to {high:,}"
    raise InputError(f"{name} is {shown(value)}. Give a whole number {span}.")


def real_number(value: object, name: str, low: float = 0.0, high: float = math.inf) -> float:
    """Return ``value`` as a float, or say what ``name`` must be instead."""
    with suppress(OverflowError):
        if isinstance(value, Real) and not isinstance(value, bool) and low <= float(value) <= high:
            return float(value)
    span = f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
    wanted = "a number" if (low, high) == (-math.inf, math.inf) else f"a number {span}"
    raise InputError(f"{name} is {shown(value)}. Give {wanted}.")


def true_or_false(value: object, name: str) -> bool:
    """Return ``value`` as a bool, or say what ``name`` must be instead."""
    with suppress(TypeError, ValueError):  # an array or a missing value has no truth
        if value in (True, False):
            return bool(value)
    raise InputError(f"{name} is {shown(value)}. Give True or False.")


def shown(value: object) -> str:
    """A bad value as a message quotes it: on one line, and short however large it is."""
    return shortened(" ".join(repr(value).splitlines()), 80)
