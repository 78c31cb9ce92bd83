"""Node attributes as text, as numbers and as groups of nodes."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import islice
from math import isfinite, nan

import numpy as np

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.lazy import lazy
from csa_core.network.graph import Network
from csa_core.words import listed, shortened

NO_VALUE = "(no value)"


@dataclass(frozen=True, eq=False)
class Grouping:
    """A split of the nodes into groups, the largest first."""

    title: str
    names: tuple[str, ...]
    group_of: Array
    """For each node, its group's place in ``names``."""

    @lazy
    def sizes(self) -> Array:
        return np.bincount(self.group_of, minlength=len(self.names))

    def members(self, group: int) -> list[int]:
        return np.flatnonzero(self.group_of == group).tolist()


def value_text(value: object) -> str:
    """An attribute's value as users see it; empty if there is none.

    >>> value_text(3.0), value_text(0.25), value_text(" TX"), value_text(None)
    ('3', '0.25', 'TX', '')
    """
    if isinstance(value, float):
        return "" if value != value else str(value).removesuffix(".0")
    return "" if value is None else " ".join(str(value).split())


def attributes_of(network: Network, node: int) -> list[tuple[str, str]]:
    """The name and text of each attribute that a node has a value for."""
    texts = ((name, value_text(column[node])) for name, column in network.attributes.items())
    return [(name, text) for name, text in texts if text]


def numbers_of(network: Network, attribute: str, or_ordered: bool = False) -> Array | None:
    """An attribute as numbers, with NaN where a node has none; None if it is mostly text.

    With ``or_ordered``, true and false count too, and so do dates such as 2019-03-04.
    """
    column = network.attributes[attribute]
    numbers = np.array([(_as_ordered if or_ordered else _as_number)(value) for value in column])
    n_given = sum(value is not None and value != "" for value in column)
    return numbers if 2 * np.count_nonzero(~np.isnan(numbers)) > n_given else None


def can_rank(network: Network, attribute: str) -> bool:
    """A quick guess at whether ``numbers_of`` finds an order in an attribute."""
    given = [
        *islice((value for value in network.attributes[attribute][:5000] if value is not None), 20)
    ]
    return 2 * sum(isfinite(_as_ordered(value)) for value in given) > len(given)


def _as_ordered(value: object) -> float:
    if isinstance(value, str) and value[4:5] == "-":
        with suppress(ValueError):
            return (
                datetime.fromisoformat(value).replace(tzinfo=None) - datetime.min
            ).total_seconds()
    return float(value) if isinstance(value, bool) else _as_number(value)


def _as_number(value: object) -> float:
    try:
        number = nan if isinstance(value, bool) else float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return nan
    return number if isfinite(number) else nan


def grouping_by(network: Network, attribute: str) -> Grouping:
    """One group for each value of an attribute."""
    places: dict[str, int] = {}
    texts = (value_text(value) or NO_VALUE for value in network.attributes[attribute])
    groups = np.array([places.setdefault(text, len(places)) for text in texts])
    order, names = np.argsort(-np.bincount(groups), kind="stable"), list(places)
    return Grouping(attribute, tuple(names[group] for group in order), np.argsort(order)[groups])


def named_group(network: Network, text: str) -> list[int] | None:
    """The nodes that ``attribute=value`` selects; None if the text names no attribute.

    Letter case is ignored unless it tells two attributes, or two values, apart.
    """
    name, sign, value = (part.strip() for part in text.partition("="))
    if not sign or not (attributes := _matches(name, list(network.attributes))):
        return None
    grouping = grouping_by(network, list(network.attributes)[attributes[0]])
    if not (groups := _matches(value_text(value) or NO_VALUE, list(grouping.names))):
        values = listed([shortened(name, 40) for name in grouping.names], 10)
        raise InputError(f"No node has {grouping.title} “{value}”. Its values are {values}.")
    return np.flatnonzero(np.isin(grouping.group_of, groups)).tolist()


def _matches(wanted: str, texts: list[str]) -> list[int]:
    if wanted in texts:
        return [texts.index(wanted)]
    return [place for place, text in enumerate(texts) if text.casefold() == wanted.casefold()]
