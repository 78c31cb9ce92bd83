"""Turn the lists of ids and of pairs that users pass into positions.

Python orders a set of text differently in every process, and order decides ties and random
draws. So whatever comes as a set is sorted.
"""

import os
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from csa_core.checks import shown
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.words import listed


def find_ids(ids: Any, position_of: Mapping[Hashable, int], what: str) -> Array:
    """The positions of these ids, each once; ``what`` names the list in an error."""
    example = next(iter(position_of), "a")
    # Iterating a data frame would give its column names.
    if not _is_collection(ids) or getattr(ids, "ndim", 1) != 1:
        raise InputError(f"The {what} are {shown(ids)}. Give a list of ids, such as [{example!r}].")
    found, unknown = [], []
    for node in ids:
        if isinstance(node, bool | np.bool_) and not isinstance(example, bool | np.bool_):
            raise InputError(  # they would pass for the ids 1 and 0
                f"The {what} hold True or False. Give their ids, not a mask, such as [{example!r}]."
            )
        try:
            found.append(position_of[node])
        except (KeyError, TypeError):
            unknown.append(shown(node.item() if isinstance(node, np.generic) else node))
    if unknown:
        raise InputError(
            f"Among the {what}, the network has no {listed(unknown)}. "
            f"Give a list of ids as they are in the network, such as [{example!r}]."
        )
    if isinstance(ids, set | frozenset):
        found.sort()
    return np.array(list(dict.fromkeys(found)), np.int32)


def index_pairs(pairs: Any) -> tuple[list[Hashable], Array]:
    """The ids by first appearance, and the position of each end of each pair among them."""
    # Iterating a graph would give its nodes, and a sparse matrix its rows.
    if hasattr(pairs, "is_directed") or hasattr(pairs, "tocsr") or hasattr(pairs, "read"):
        raise wrong_type("pairs of nodes", pairs)
    if hasattr(pairs, "to_numpy"):
        table, pairs = pairs, pairs.to_numpy()
        if pairs.dtype.kind == "f" and hasattr(table, "itertuples"):
            pairs = table.astype(object).to_numpy()  # one float type for all would merge long ids
    if isinstance(pairs, np.ndarray):
        holds_tuples = pairs.ndim == 1 and pairs.dtype == object
        if pairs.size and pairs.shape[1:] != (2,) and not holds_tuples:
            raise InputError(
                f"The array has shape {pairs.shape}. Give one row of two per edge, "
                "or use Network.from_matrix for an adjacency matrix."
            )
        if pairs.dtype.kind in "iu":
            import pandas as pd

            codes, ids = pd.factorize(np.asarray(pairs, pairs.dtype.newbyteorder("=")).ravel())
            return ids.tolist(), codes
        pairs = pairs.tolist()
    if not _is_collection(pairs):
        raise wrong_type("pairs of nodes", pairs)
    if isinstance(pairs, set | frozenset):
        pairs = sorted(map(_in_order, pairs), key=repr)
    position: dict[Hashable, int] = {}
    ends = []
    for number, pair in enumerate(pairs, 1):
        try:
            u, v = pair if isinstance(pair, tuple | list) else _ends_of(pair)
            ends += [position.setdefault(u, len(position)), position.setdefault(v, len(position))]
            if u is None or v is None or u != u or v != v:
                raise ValueError
        except (TypeError, ValueError):
            raise InputError(
                f"Edge {number} is {shown(pair)}. "
                "Give each edge as two node ids, such as ('a', 'b')."
            ) from None
    return list(position), np.array(ends, np.int32)


def lookalike_ids_note(ids: Collection[Hashable]) -> tuple[str, ...]:
    """A note if different ids print alike, as happens when one column was read as text."""
    if len(set(map(type, ids))) < 2:
        return ()
    by_text = defaultdict(list)
    for node in ids:
        is_whole = isinstance(node, float) and node.is_integer()
        by_text[str(node).removesuffix(".0" if is_whole else "")].append(node)
    alike = [" and ".join(map(shown, group)) for group in by_text.values() if len(group) > 1]
    note = (
        f"Some ids look alike but are of different types, so they are separate nodes: "
        f"{listed(alike, 3)}. To merge them, make all ids text or all ids numbers."
    )
    return (note,) if alike else ()


def wrong_type(expected: str, value: object) -> InputError:
    """The error for an argument of the wrong type, naming the call that takes such a value."""
    shape: tuple[int, ...] = getattr(value, "shape", ())
    if hasattr(value, "is_directed"):
        remedy = "For a graph, use Network.from_networkx."
    elif hasattr(value, "tocsr") or (len(shape) == 2 and shape[0] == shape[1] > 2):
        remedy = "For an adjacency matrix, use Network.from_matrix."
    elif isinstance(value, str | bytes | os.PathLike) or hasattr(value, "read"):
        remedy = "To read a file, use read_network."
    elif hasattr(value, "n_edges"):
        remedy = "A Network needs no converting: pass it to attack as it is."
    elif hasattr(value, "residual"):
        remedy = "For the network that an attack leaves, use result.residual."
    elif _is_collection(value):
        remedy = "For pairs of nodes, use Network.from_edges."
    else:
        remedy = "Make a network with read_network, Network.from_networkx or Network.from_edges."
    return InputError(f"Expected {expected}, not {type(value).__name__}. {remedy}")


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _ends_of(pair: Any) -> Any:
    """Nothing for text or a record, which would unpack into letters or field names."""
    return _in_order(pair) if _is_collection(pair) and not isinstance(pair, Mapping) else ()


def _in_order(pair: Any) -> Any:
    return tuple(sorted(pair, key=repr)) if isinstance(pair, set | frozenset) else pair
