"""Checks of the numbers that users pass."""

import math
from numbers import Integral, Real

from csa_core.errors import InputError


def whole_number(value: object, name: str, low: int = 0, high: int | None = None) -> int:
    """Return ``value`` as an int, or say what ``name`` must be instead."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= low and (high is None or number <= high):
            return number
    span = f"of at least {low:,}" if high is None else f"from {low:,} to {high:,}"
    raise InputError(f"{name} is {value!r}. Give a whole number {span}.")


def real_number(value: object, name: str, low: float = 0.0, high: float = math.inf) -> float:
    """Return ``value`` as a float, or say what ``name`` must be instead."""
    if isinstance(value, Real) and not isinstance(value, bool) and low <= float(value) <= high:
        return float(value)
    span = f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
    raise InputError(f"{name} is {value!r}. Give a number {span}.")
