"""A small network with fixed places for its nodes: drawn by hand, or from typed edges."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network import Network, build_network
from csa_core.words import shortened

MOST_NODES = 30
_MOST_CHARACTERS = 10_000
_DASH = r" ?(?:<?--?>?|[–—−]) ?"
Nodes = tuple[int, ...]


class SmallGraph(NamedTuple):
    network: Network
    points: Array | None = None
    """(x, y) for each node, y downwards; None if the nodes have yet to be laid out."""


def placed(edges: str, **places: tuple[float, float]) -> SmallGraph:
    """A graph from edges such as ``"AB BC"`` and the place of each one-letter node."""
    names = list(places)
    ends = np.array([[names.index(name) for name in edge] for edge in edges.split()], int)
    return SmallGraph(build_network(names, ends), np.array(list(places.values()), float))


def nodes_text(nodes: Iterable[int]) -> str:
    return ".".join(map(str, nodes))


def read_nodes(text: str, n_nodes: int, most: int | None = None) -> Nodes:
    """The positions in a ``nodes_text``; with a limit on their number, they must also differ.

    >>> read_nodes(nodes_text([3, 0, 3]), 4)
    (3, 0, 3)
    """
    nodes = tuple(map(int, text.split(".")))
    if not all(0 <= node < n_nodes for node in nodes):
        raise ValueError(text)
    if most is not None and not len(nodes) == len(set(nodes)) <= most:
        raise ValueError(text)
    return nodes


def typed_network(text: str) -> Network:
    """A network from edges as a student types them: ``A-B B-C``, or two names a line.

    >>> typed_network("A-B, B - C; C A").nodes
    ('A', 'B', 'C')
    """
    if len(text) > _MOST_CHARACTERS:
        raise InputError(
            "That is too much text for this lesson. Type a few edges, "
            "or load a large network on the Network page."
        )
    pairs = [
        pair
        for number, line in enumerate(text.splitlines(), 1)
        for entry in line.split(";")
        for pair in _pairs_in(entry, number)
    ]
    if all(u == v for u, v in pairs):
        raise InputError("There are no edges yet. Type some, such as A-B B-C C-A.")
    network = Network.from_edges(pairs)
    if network.n_nodes > MOST_NODES:
        raise InputError(
            f"These edges join {network.n_nodes:,} nodes, and this lesson draws at most "
            f"{MOST_NODES}. Type fewer, or load them on the Network page."
        )
    return network


def _pairs_in(entry: str, line_number: int) -> list[tuple[str, str]]:
    entry = " ".join(entry.split())
    words = re.sub(_DASH, "-", entry).replace(",", " ").split()
    ends = [word.split("-") for word in words]
    if all(len(pair) == 2 and all(pair) for pair in ends):
        return [(u, v) for u, v in ends]
    names = [name.strip() for name in entry.split("," if "," in entry else " ")]
    # With a dash in it, "A-B C" is more likely a slip than a node called "A-B".
    if len(names) == 2 and all(names) and not re.search(_DASH, entry):
        return [(names[0], names[1])]
    raise InputError(
        f"Line {line_number} has “{shortened(entry, 40)}”, which cannot be read as edges. "
        "Join each two names with a dash, as in A-B B-C, or give two names a line."
    )
