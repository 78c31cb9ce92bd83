"""A small network with fixed places for its nodes, and lists of its nodes in a link."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.network import Network, build_network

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
