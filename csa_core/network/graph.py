"""The immutable, simple, undirected network that everything else works on."""

from __future__ import annotations

import hashlib
import sys
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.lazy import lazy
from csa_core.network.adjacency import adjacency, check_size
from csa_core.network.exchange import (
    Parts,
    graph_of_parts,
    parts_of_edges,
    parts_of_graph,
    parts_of_matrix,
)
from csa_core.network.filters import Filters
from csa_core.network.ids import find_ids, lookalike_ids_note, wrong_type
from csa_core.network.triangles import Triangles, count_triangles, local_clustering
from csa_core.network.weights import (
    CUT_OFF_NOTE,
    SIGN_NOTE,
    UNWEIGHTED_NOTE,
    CutOff,
    Weights,
    count_pairs,
    merge_weights,
)
from csa_core.notebook import table_html
from csa_core.words import counted, listed

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Origin:
    """Where a network came from and what was done to it on the way, all in plain text."""

    name: str = "network"
    facts: tuple[tuple[str, str], ...] = ()
    """How it was read or made, such as ``("Encoding", "UTF-8")``."""
    notes: tuple[str, ...] = ()
    """Sentences on what was merged, dropped or ignored."""
    credit: str = ""
    self_loops: int = 0
    repeats: int = 0


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A simple undirected network. Make one with ``read_network`` or a ``from_`` method.

    Inside the package a node is its position in ``nodes``. The neighbours of node ``u``
    are ``indices[indptr[u]:indptr[u + 1]]``, in ascending order.

    >>> net = Network.from_edges([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    >>> net.n_nodes, net.n_edges, round(net.alcc, 4)
    (4, 4, 0.5833)
    """

    nodes: tuple[Hashable, ...]
    indptr: Array
    indices: Array
    labels: tuple[str, ...] | None = None
    """One per node; an empty label falls back to the id."""
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """Columns with one text, number, bool or None per node."""
    origin: Origin = Origin()
    weights: Weights | None = None
    """The weighted pairs, of which the edges are those that pass the cut-off."""
    filtered_from: tuple[Network, Filters] | None = None
    """The network with all its nodes, and the filters that left only these."""

    def __post_init__(self) -> None:
        self.indptr.flags.writeable = False
        self.indices.flags.writeable = False

    def __reduce__(self) -> tuple[type[Network], tuple[Any, ...]]:
        # A copy goes through the constructor, or its arrays would come back writable.
        return Network, tuple(getattr(self, one.name) for one in fields(self))

    @classmethod
    def from_edges(cls, pairs: Iterable[Any]) -> Network:
        """Make a network from its edges.

        Parameters
        ----------
        pairs : iterable of pairs of ids, (M, 2) integer array, or data frame
            A frame has two columns for the ends, and may have a third for the weights.
            Among more columns, those called source, target and weight are taken.

        Returns
        -------
        Network
            Its nodes are ordered by first appearance. Self-loops and repeated edges are
            dropped (the largest weight stays), and ``origin.notes`` says so.

        Examples
        --------
        >>> Network.from_edges([("a", "b"), ("b", "a"), ("b", "c")])
        <Network of 3 nodes and 2 edges>
        """
        return _assemble(parts_of_edges(pairs))

    @classmethod
    def from_networkx(cls, graph: nx.Graph) -> Network:
        """Make a network from a NetworkX graph, which is left untouched.

        Parameters
        ----------
        graph : networkx.Graph
            Of any kind. Directions, self-loops and repeated edges are dropped.

        Returns
        -------
        Network
            With the graph's own ids, in its order. Node attributes that are text or numbers
            are kept, and so is the edge attribute ``weight``; of repeated edges, the largest.

        Examples
        --------
        >>> import networkx as nx
        >>> Network.from_networkx(nx.karate_club_graph())
        <Network of 34 nodes and 78 edges>
        """
        return _assemble(parts_of_graph(graph))

    @classmethod
    def from_matrix(
        cls,
        m: Any,
        min_weight: float | None = None,
        density: float | None = None,
        absolute: bool = False,
    ) -> Network:
        """Make a network from a square matrix of weights, such as correlations.

        Parameters
        ----------
        m : NumPy array, SciPy sparse matrix or data frame
            A cell that is 0, missing or infinite is no edge, and the diagonal is dropped.
            Where a cell differs from its mirror image, the larger is the pair's weight.
        min_weight, density, absolute
            The cut-off, as for ``cut``.

        Returns
        -------
        Network
            Its ids are a frame's labels, or else 0, 1, 2 and so on.

        Examples
        --------
        >>> correlations = [[1, 0.9, -0.7], [0.9, 1, 0.1], [-0.7, 0.1, 1]]
        >>> Network.from_matrix(correlations, min_weight=0.5, absolute=True)
        <Network of 3 nodes and 2 edges>
        """
        cut_off = CutOff(min_weight, density, absolute)
        parts = parts_of_matrix(m)
        if not cut_off.is_set and np.all(parts.weights == 1):
            parts.weights = None
        network = _assemble(parts)
        return network.cut(**cut_off.arguments) if network.n_edges else network

    @property
    def n_nodes(self) -> int:
        return len(self.nodes)

    @property
    def n_edges(self) -> int:
        return len(self.indices) // 2

    @property
    def is_complete(self) -> bool:
        """Whether every pair of at least three nodes is linked."""
        return self.n_nodes > 2 and self.n_edges == count_pairs(self.n_nodes)

    @property
    def cut_off(self) -> CutOff:
        return self.weights.cut_off if self.weights else CutOff()

    @property
    def filters(self) -> Filters:
        return self.filtered_from[1] if self.filtered_from else Filters(self.cut_off)

    @property
    def unfiltered(self) -> Network:
        """The network at this cut-off, with the nodes that its filters left out."""
        return self.filtered_from[0] if self.filtered_from else self

    @property
    def edge_weights(self) -> Array | None:
        """The weight of each row of ``edge_array``, if there are weights."""
        return self.weights.values[self.weights.kept] if self.weights else None

    @lazy
    def alcc(self) -> float:
        """The mean LCC of all nodes; a node with fewer than two neighbours counts as 0."""
        return float(self.lcc.mean()) if self.nodes else 0.0

    @lazy
    def degrees(self) -> Array:
        return np.diff(self.indptr).astype(np.int32)

    @lazy
    def triangles(self) -> Triangles:
        return count_triangles(self.indptr, self.indices, self.degrees)

    @lazy
    def lcc(self) -> Array:
        return local_clustering(self.degrees, self.triangles.per_node)

    @lazy
    def n_triangles(self) -> int:
        return int(self.triangles.per_node.sum()) // 3

    @lazy
    def n_wedges(self) -> int:
        """Paths of two edges; transitivity is the share of them that a triangle closes."""
        degrees = self.degrees.astype(np.int64)
        return int(degrees @ (degrees - 1)) // 2

    @property
    def transitivity(self) -> float:
        return 3 * self.n_triangles / max(self.n_wedges, 1)

    @lazy
    def digest(self) -> str:
        """A fingerprint of the structure, ids and labels, for use as a cache key."""
        digest = hashlib.sha256(self.indptr.data)
        digest.update(self.indices.data)
        for column in (self.nodes, self.labels or ()):
            for start in range(0, len(column), 100_000):
                digest.update(ascii(column[start : start + 100_000]).encode())
        return digest.hexdigest()

    @lazy
    def position_of(self) -> dict[Hashable, int]:
        return {node: i for i, node in enumerate(self.nodes)}

    def positions(self, ids: Iterable[Hashable], what: str) -> Array:
        """The positions of these ids, each once; ``what`` names the list in an error."""
        if isinstance(ids, tuple | list) and not ids:  # spares the index of a million ids
            return np.empty(0, np.int32)
        return find_ids(ids, self.position_of, what)

    def ids(self, positions: Iterable[int]) -> list[Hashable]:
        return [self.nodes[node] for node in positions]

    def label_of(self, node: int) -> str:
        """The label of the node at this position, or else its id."""
        return (self.labels[node] if self.labels else "") or str(self.nodes[node])

    def name_of(self, node: int) -> str:
        """What the product calls a node: its label, with its id if others have that label too."""
        label = self.label_of(node)
        return f"{label} ({self.nodes[node]})" if label in self._shared_labels else label

    @lazy
    def _shared_labels(self) -> set[str]:
        counts = Counter(map(self.label_of, range(self.n_nodes)) if self.labels else ())
        return {label for label, count in counts.items() if count > 1}

    def list_names(self, nodes: Array | Sequence[int], most: int = 5) -> str:
        """The names of the first few of these nodes, and how many more there are."""
        names = [self.name_of(node) for node in nodes[:most]]
        return listed(names + [""] * (len(nodes) - len(names)), most)

    def neighbours(self, node: int) -> Array:
        return self.indices[self.indptr[node] : self.indptr[node + 1]]

    def edge_array(self) -> Array:
        """Each edge once, as an (M, 2) array of positions with the smaller one first."""
        sources = np.repeat(np.arange(self.n_nodes, dtype=np.int32), self.degrees)
        upper = sources < self.indices
        return np.column_stack((sources[upper], self.indices[upper]))

    def subnetwork(self, keep: Array) -> Network:
        """The network on the nodes where the boolean mask ``keep`` is true, in their order."""
        kept = np.flatnonzero(keep).tolist()
        entries = np.repeat(keep, self.degrees) & keep[self.indices]
        before = np.concatenate(([0], np.cumsum(entries, dtype=np.int64)))
        return Network(
            tuple(self.nodes[i] for i in kept),
            before[self.indptr[[*kept, self.n_nodes]]],
            (np.cumsum(keep, dtype=np.int32) - 1)[self.indices[entries]],
            tuple(self.labels[i] for i in kept) if self.labels else None,
            {name: [column[i] for i in kept] for name, column in self.attributes.items()},
            self.origin,
            self.weights and self.weights.among(keep),
        )

    def cut(
        self, min_weight: float | None = None, density: float | None = None, absolute: bool = False
    ) -> Network:
        """The same nodes at another cut-off, lower or higher than the present one.

        Parameters
        ----------
        min_weight : float, optional
            Pairs of at least this weight are edges.
        density : float, optional
            The strongest pairs are edges, up to this share of all pairs of nodes, from 0 to 1.
            Pairs that tie with the weakest of them all stay.
        absolute : bool, default False
            Judge a weight by its size, so that -0.8 is as strong as 0.8.

        Returns
        -------
        Network
            With neither ``min_weight`` nor ``density``, every weighted pair is an edge.

        Notes
        -----
        Nodes that ``drop`` or ``largest_component`` left out do not come back.

        Examples
        --------
        >>> net = Network.from_matrix([[0, 3, -4], [3, 0, 2], [-4, 2, 0]], min_weight=3)
        >>> net.n_edges, net.cut(2).n_edges, net.cut(4, absolute=True).n_edges, net.cut().n_edges
        (1, 2, 1, 3)
        """
        cut_off = CutOff(min_weight, density, absolute)
        if not cut_off.is_set and (self.weights is None or cut_off == self.cut_off):
            return self
        if self.weights is None:
            raise InputError(
                "The network has no weights, so there is nothing to cut by. "
                "Leave out the cut-off, or load the network with its weights."
            )
        weights = self.weights.at(cut_off, self.n_nodes)
        indptr, indices = adjacency(weights.pairs[weights.kept], self.n_nodes)
        notes = [n for n in self.origin.notes if not n.startswith((CUT_OFF_NOTE, SIGN_NOTE))]
        notes += weights.sign_notes()
        if cut_off.is_set:
            notes.append(weights.cut_off_note(np.diff(indptr)))
        origin = replace(self.origin, notes=tuple(notes))
        return Network(self.nodes, indptr, indices, self.labels, self.attributes, origin, weights)

    def drop(self, ids: Iterable[Hashable]) -> Network:
        """The network that is left once these nodes are gone.

        Parameters
        ----------
        ids : iterable of ids
            Such as ``result.removed``.

        Returns
        -------
        Network
            The other nodes in their order, with their labels, attributes and weights.

        Examples
        --------
        >>> Network.from_edges([(5, 1), (1, 0), (0, 5)]).drop([0]).nodes
        (5, 1)
        """
        return self.drop_positions(self.positions(ids, "nodes to drop"))

    def drop_positions(self, removed: Array | Sequence[int]) -> Network:
        keep = np.ones(self.n_nodes, bool)
        keep[np.asarray(removed, np.int64)] = False
        return self.subnetwork(keep)

    def without(self, removed: Array | Sequence[int]) -> Network:
        """Deprecated, as it takes positions in ``nodes`` and not ids. Use ``drop``."""
        advice = "Network.without takes positions, not ids. Use net.drop(ids) or result.residual."
        warnings.warn(advice, DeprecationWarning, stacklevel=2)
        try:
            return self.drop_positions(removed)
        except (IndexError, TypeError, ValueError):
            raise InputError(advice) from None

    def to_networkx(self) -> nx.Graph:
        """The network as a new NetworkX graph.

        Returns
        -------
        networkx.Graph
            With the same ids in the same order. Nodes carry their ``label`` and attributes,
            and edges their ``weight``. Pairs below the cut-off are not in it.

        Examples
        --------
        >>> list(Network.from_matrix([[0, 2], [2, 0]]).to_networkx().edges(data=True))
        [(0, 1, {'weight': 2.0})]
        """
        parts = Parts(self.nodes, self.edge_array(), self.edge_weights)
        parts.labels, parts.attributes = list(self.labels or ()), dict(self.attributes)
        return graph_of_parts(parts)

    def _repr_html_(self) -> str:
        row = self.n_nodes, self.n_edges, self.n_triangles, self.alcc, self.transitivity
        head = "Nodes", "Edges", "Triangles", "ALCC", "Transitivity"
        return table_html(self.origin.name, head, [row], *self.origin.notes)

    def __repr__(self) -> str:
        return f"<Network of {self.n_nodes:,} nodes and {self.n_edges:,} edges>"


def build_network(
    nodes: Sequence[Hashable],
    edges: Array,
    *,
    labels: Sequence[str] | None = None,
    attributes: Mapping[str, Sequence[Any]] | None = None,
    origin: Origin | None = None,
    directed: bool = False,
    weights: Weights | None = None,
) -> Network:
    """Make a network from distinct ids and an (M, 2) array of positions among them.

    The result is simple and undirected, and its origin notes what it took to make it so.
    ``weights`` are those of the same edges, from ``merge_weights``.
    """
    n_nodes = len(nodes)
    check_size(n_nodes, 0)
    edges = edges.reshape(-1, 2)
    is_link = edges[:, 0] != edges[:, 1]
    links = edges if is_link.all() else edges[is_link]
    indptr, indices = adjacency(links, n_nodes)
    loops, repeats = edges[~is_link, 0], len(links) - len(indices) // 2
    notes = [f"Ignored the direction of {counted(len(edges), 'edge')}."] * directed
    if len(loops) and not is_full_diagonal(loops, n_nodes):
        notes.append(f"Dropped {counted(len(loops), 'self-loop')} (from a node to itself).")
    if repeats:
        notes.append(f"Merged {counted(repeats, 'repeated edge')} (the same pair, either way).")
    origin = origin or Origin()
    return Network(
        tuple(nodes),
        indptr,
        indices,
        tuple(labels) if labels is not None and any(labels) else None,
        dict(attributes or {}),
        replace(origin, notes=(*origin.notes, *notes), self_loops=len(loops), repeats=repeats),
        weights,
    )


def is_full_diagonal(looped: Array, n_nodes: int) -> bool:
    """Whether each node has one self-loop, as in a matrix of correlations. That is no news."""
    return len(looped) == n_nodes == len(np.unique(looped))


def _assemble(parts: Parts) -> Network:
    check_size(len(parts.nodes), 0)
    notes, weights = (*lookalike_ids_note(parts.nodes), *parts.notes), None
    if parts.weights is not None and not np.isnan(parts.weights).all():
        weights = merge_weights(parts.edges, parts.weights)
        notes = (*notes, UNWEIGHTED_NOTE, *weights.sign_notes())
    return build_network(
        parts.nodes,
        parts.edges,
        labels=parts.labels,
        attributes=parts.attributes,
        origin=Origin(notes=notes),
        directed=parts.directed,
        weights=weights,
    )


def require_network(value: object) -> Network:
    """Return ``value`` as a Network if it is one or a NetworkX graph, or say how to get one."""
    networkx = sys.modules.get("networkx")  # whoever has a graph has imported it
    if networkx and isinstance(value, networkx.Graph):
        return Network.from_networkx(value)
    if not isinstance(value, Network):
        raise wrong_type("a Network", value)
    return value
