"""What can fail in a network: its nodes, or its edges. Either kind is known by its position."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.network import edge_names, names
from csa_core.network.graph import Network
from csa_core.words import counted, listed

Some = Array | Sequence[int]


@dataclass(frozen=True)
class Nodes:
    network: Network
    noun = "node"

    @property
    def count(self) -> int:
        return self.network.n_nodes

    @property
    def degrees(self) -> Array:
        """An edge has those of its two ends together."""
        return self.network.degrees

    def counted(self, number: int, adjective: str = "") -> str:
        return counted(number, f"{adjective} {self.noun}".lstrip())

    def ids(self, items: Some) -> list[Hashable]:
        return self.network.ids(np.asarray(items).tolist())

    def positions(self, ids: Iterable[Any], what: str) -> Array:
        """For a program's list; ``what`` names it in an error."""
        return self.network.positions(ids, what)

    def find(self, ids: Sequence[Any]) -> list[int]:
        """The position of each id, or −1."""
        return [self.network.position_of.get(id, -1) for id in ids]

    def resolve(self, texts: Iterable[str]) -> names.Resolved:
        """For what a user has typed or pasted."""
        return names.resolve_names(self.network, texts)

    def search(self, text: str, most: int) -> list[int]:
        return names.search(self.network, text, most)

    def name_of(self, item: int) -> str:
        return self.network.name_of(item)

    def full_name(self, item: int) -> str:
        return names.full_name(self.network, item)

    def unique_name(self, item: int) -> str:
        """A name without a comma that ``resolve`` cannot mistake."""
        return names.unique_name(self.network, item)

    def list_names(self, items: Some, most: int = 5) -> str:
        first = [self.name_of(item) for item in items[:most]]
        return listed(first + [""] * (len(items) - len(first)), most)

    def nodes_at(self, items: Some) -> Array:
        """The nodes that these are, or end in, each once and in order."""
        return np.asarray(items, np.int32)

    def without(self, items: Some) -> Network:
        return self.network.drop_positions(items)


class Edges(Nodes):
    """An edge's position is its row in ``edge_array``, and its id is the pair of its ends' ids."""

    noun = "edge"

    @property
    def count(self) -> int:
        return self.network.n_edges

    @property
    def degrees(self) -> Array:
        return self.network.degrees[self.network.edge_ends].sum(axis=1)

    def ends(self, items: Some) -> Array:
        return self.network.edge_ends[np.asarray(items, np.int64)]

    def ids(self, items: Some) -> list[Hashable]:
        return [tuple(self.network.ids(pair)) for pair in self.ends(items).tolist()]

    def positions(self, ids: Iterable[Any], what: str) -> Array:
        return edge_names.edge_positions(self.network, ids, what)

    def find(self, ids: Sequence[Any]) -> list[int]:
        ends = super().find([end for pair in ids for end in pair])
        return edge_names.find_edges(self.network, np.array(ends, np.int64).reshape(-1, 2)).tolist()

    def resolve(self, texts: Iterable[str]) -> names.Resolved:
        return edge_names.resolve_edges(self.network, texts)

    def search(self, text: str, most: int) -> list[int]:
        return edge_names.search_edges(self.network, text, most)

    def name_of(self, item: int) -> str:
        return edge_names.pair_name(self.network, self.network.edge_ends[item])

    def full_name(self, item: int) -> str:
        return edge_names.DASH.join(map(super().full_name, self.network.edge_ends[item].tolist()))

    def unique_name(self, item: int) -> str:
        return edge_names.TIE.join(map(super().unique_name, self.network.edge_ends[item].tolist()))

    def nodes_at(self, items: Some) -> Array:
        return np.array(list(dict.fromkeys(self.ends(items).ravel().tolist())), np.int32)

    def at_node(self, node: int) -> Array:
        neighbours = self.network.neighbours(node)
        pairs = np.column_stack((np.full(len(neighbours), node), neighbours))
        return edge_names.find_edges(self.network, pairs)

    def without(self, items: Some) -> Network:
        keep = np.ones(self.count, bool)
        keep[np.asarray(items, np.int64)] = False
        return self.network.keep_edges(keep)


NODES, EDGES = "nodes", "edges"
ITEMS = {NODES: Nodes, EDGES: Edges}
Items = Nodes
"""Either kind."""
