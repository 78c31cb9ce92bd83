"""Find nodes by what users call them: a label or an id."""

import csv
import re
from collections.abc import Iterable
from weakref import WeakKeyDictionary

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.kernels.jit import Array
from csa_core.network import Network

_columns: WeakKeyDictionary[Network, list[pa.Array]] = WeakKeyDictionary()


def _name_columns(network: Network) -> list[pa.Array]:
    """The ids, then any labels, as Arrow text, which is searched without holding the GIL."""
    if network not in _columns:
        columns = [map(str, network.nodes), *([network.labels] if network.labels else [])]
        _columns[network] = [pa.array(list(column), pa.large_string()) for column in columns]
    return _columns[network]


def full_name(network: Network, node: int) -> str:
    """A node's label with its id, which tells apart nodes of the same label."""
    name, node_id = network.name_of(node), str(network.nodes[node])
    return name if name == node_id else f"{name} ({node_id})"


def containing(network: Network, text: str) -> Array:
    """True for each node whose id or label contains ``text``, in any letter case."""
    found = [pc.match_substring(names, text, ignore_case=True) for names in _name_columns(network)]
    return np.any([np.asarray(mask) for mask in found], axis=0)


def search(network: Network, text: str, most: int) -> list[int]:
    """The nodes that best match ``text``: exact matches, then those of highest degree."""
    exact = [node for nodes in _exact(network, [text]).values() for node in nodes]
    partial = np.flatnonzero(containing(network, text)) if text else np.arange(network.n_nodes)
    busiest = partial[np.argsort(-network.degrees[partial], kind="stable")[:most]]
    return list(dict.fromkeys([*exact, *busiest.tolist()]))[:most]


def resolve_names(network: Network, names: Iterable[str]) -> tuple[list[int], list[str], list[str]]:
    """The positions of these ids or labels, then the unknown names and the ambiguous ones."""
    names = list(dict.fromkeys(names))
    matches = _exact(network, names)
    found = [matches[name][0] for name in names if len(matches.get(name, ())) == 1]
    unknown = [name for name in names if name not in matches]
    ambiguous = [name for name in names if len(matches.get(name, ())) > 1]
    return list(dict.fromkeys(found)), unknown, ambiguous


def split_names(network: Network, text: str) -> list[str]:
    """The names in pasted text: one a line, or several between commas, semicolons or spaces.

    Text that is itself the name of a node is never split.

    >>> net = Network.from_edges([("Smith, J.", "Ann Lee"), ("a", "b")])
    >>> split_names(net, "Smith, J.\\nAnn Lee; nobody here\\na b")
    ['Smith, J.', 'Ann Lee', 'nobody here', 'a', 'b']
    """
    names = [line.strip() for line in text.splitlines()]
    for split in (lambda name: re.split(r"[;\t]", name), _split_at_commas):
        known = _exact(network, names)
        names = [
            part.strip() for name in names for part in ([name] if name in known else split(name))
        ]
    known = _exact(network, [*names, *" ".join(names).split()])
    return [
        word
        for name in filter(None, names)
        for word in (
            name.split() if name not in known and set(name.split()) <= known.keys() else [name]
        )
    ]


def _split_at_commas(text: str) -> list[str]:
    try:
        return next(csv.reader([text], skipinitialspace=True))
    except csv.Error:
        return [text]


def _exact(network: Network, names: list[str]) -> dict[str, list[int]]:
    """The nodes that each name stands for. An id wins over another node's label."""
    # A command line can hold bytes that are not text, which Arrow would refuse.
    wanted = pa.array([name.encode(errors="replace") for name in names if name], pa.large_string())
    matches: dict[str, list[int]] = {}
    for column in reversed(_name_columns(network)):
        nodes = np.flatnonzero(np.asarray(pc.is_in(column, wanted)))
        in_column: dict[str, list[int]] = {}
        for node, name in zip(nodes.tolist(), column.take(nodes).to_pylist(), strict=True):
            in_column.setdefault(name, []).append(node)
        matches |= in_column
    return matches
