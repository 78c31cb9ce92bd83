"""The immutable, simple network that everything else works on."""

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
from csa_core.network.arcs import BOTH, Arcs, merge_ways, ways_of_rows
from csa_core.network.exchange import (
    Parts,
    graph_of_parts,
    parts_of_edges,
    parts_of_graph,
    parts_of_matrix,
)
from csa_core.network.figures import Figures
from csa_core.network.filters import Filters
from csa_core.network.ids import find_ids, lookalike_ids_note, wrong_type
from csa_core.network.origin import Origin
from csa_core.network.weights import (
    CUT_OFF_NOTE,
    SIGN_NOTE,
    UNWEIGHTED_NOTE,
    CutOff,
    Weights,
    merge_weights,
)
from csa_core.notebook import table_html
from csa_core.words import listed

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False, repr=False)
class Network(Figures):
    """A simple network. Make one with ``read_network`` or a ``from_`` method.

    An edge is a linked pair of nodes. Its weight and direction are kept beside it, and count only
    where a weighted or directed ``clustering`` is asked for.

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
    origin: Origin = field(default_factory=Origin)
    weights: Weights | None = None
    """The weighted pairs, of which the edges are those that pass the cut-off."""
    filtered_from: tuple[Network, Filters] | None = None
    """The network with all its nodes, and the filters that left only these."""
    arcs: Arcs | None = None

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
            dropped (the largest weight stays), and ``origin.notes`` says so. For directed
            clustering, each pair is an arc from its first node to its second.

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
            Of any kind. Self-loops and repeated edges are dropped, and direction is kept.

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
            Where a cell differs from its mirror image, the larger is the pair's weight,
            and each is the weight of an arc from its row to its column.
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
    def filters(self) -> Filters:
        return self.filtered_from[1] if self.filtered_from else Filters(self.cut_off)

    @property
    def unfiltered(self) -> Network:
        """The network at this cut-off, with the nodes that its filters left out."""
        return self.filtered_from[0] if self.filtered_from else self

    @lazy
    def digest(self) -> str:
        """A fingerprint of the structure, weights, arcs, ids and labels, for use as a cache key."""
        digest = hashlib.sha256(self.indptr.data)
        digest.update(self.indices.data)
        of_arcs = self.weights.of_arcs if self.weights else None
        for values in (
            self.edge_weights,
            self.edge_ways if self.is_directed_data else None,
            of_arcs,
        ):
            digest.update(b"" if values is None else values.tobytes())
        digest.update(b"absolute" * self.cut_off.absolute)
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

    def keep_edges(self, keep: Array) -> Network:
        """The same nodes, with the rows of ``edge_array`` where the mask ``keep`` is true."""
        if self.weights is None:
            return self.keep_pairs(keep)
        of_pairs = np.ones(len(self.weights.values), bool)
        of_pairs[self.weights.kept] = keep
        return self.keep_pairs(of_pairs)

    def keep_pairs(self, keep: Array) -> Network:
        """The same nodes, with the ``pairs`` where the mask ``keep`` is true."""
        weights = self.weights and self.weights.among(keep)
        edges = weights.pairs[weights.kept] if weights else self.edge_ends.compress(keep, axis=0)
        indptr, indices = adjacency(edges, self.n_nodes)
        arcs = self.arcs and self.arcs.among(keep)
        return replace(
            self, indptr=indptr, indices=indices, weights=weights, arcs=arcs, filtered_from=None
        )

    def subnetwork(self, keep: Array) -> Network:
        """The network on the nodes where the boolean mask ``keep`` is true, in their order."""
        kept = np.flatnonzero(keep).tolist()
        entries = np.repeat(keep, self.degrees) & keep[self.indices]
        before = np.concatenate(([0], np.cumsum(entries, dtype=np.int64)))
        moved = np.cumsum(keep, dtype=np.int32) - 1
        pairs = self.pairs if self.weights or self.arcs else np.empty((0, 2), int)
        inside = keep[pairs[:, 0]] & keep[pairs[:, 1]]
        return Network(
            tuple(self.nodes[i] for i in kept),
            before[self.indptr[[*kept, self.n_nodes]]],
            moved[self.indices[entries]],
            tuple(self.labels[i] for i in kept) if self.labels else None,
            {name: [column[i] for i in kept] for name, column in self.attributes.items()},
            self.origin,
            self.weights and self.weights.among(inside, moved),
            arcs=self.arcs and self.arcs.among(inside),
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
        return replace(
            self, indptr=indptr, indices=indices, origin=origin, weights=weights, filtered_from=None
        )

    def drop(self, ids: Iterable[Hashable]) -> Network:
        """The network that is left once these nodes are gone.

        Parameters
        ----------
        ids : iterable of ids
            Such as ``result.removed``.

        Returns
        -------
        Network
            The other nodes in their order, with their labels, attributes, weights and arcs.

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

    def to_networkx(self, directed: bool = False) -> nx.Graph:
        """The network as a new NetworkX graph.

        Parameters
        ----------
        directed : bool, default False
            Give a DiGraph, with each arc and its own weight.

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
        edges = self.arc_array() if directed else (self.edge_array(), self.edge_weights)
        parts = Parts(self.nodes, *edges, directed)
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
    weights: Weights | None = None,
    ways: Array | None = None,
    directed: bool = False,
) -> Network:
    """Make a network from distinct ids and an (M, 2) array of positions among them.

    The result is simple, and its origin notes what it took to make it so. ``weights`` are those of
    the same edges, from ``merge_weights``, and ``ways`` are from ``ways_of_rows``. Unless the data
    is known to be ``directed``, they count as meant only if some pairs show that they are.
    """
    n_nodes = len(nodes)
    check_size(n_nodes, 0)
    edges = edges.reshape(-1, 2)
    is_link = edges[:, 0] != edges[:, 1]
    links = edges if is_link.all() else edges[is_link]
    indptr, indices = adjacency(links, n_nodes)
    loops, repeats = edges[~is_link, 0], len(links) - len(indices) // 2
    arcs = None
    if ways is not None:
        ways = merge_ways(links, ways[is_link])
        differs = (weights and weights.of_arcs is not None) or (ways != BOTH).any()
        arcs = Arcs(ways, directed or bool(differs and (ways == BOTH).any()))
    return Network(
        tuple(nodes),
        indptr,
        indices,
        tuple(labels) if labels is not None and any(labels) else None,
        dict(attributes or {}),
        (origin or Origin()).simplified(n_nodes, loops, repeats, arcs),
        weights,
        arcs=arcs,
    )


def _assemble(parts: Parts) -> Network:
    check_size(len(parts.nodes), 0)
    notes, weights = (*lookalike_ids_note(parts.nodes), *parts.notes), None
    ways = None if parts.directed is False else ways_of_rows(parts.edges)
    if parts.weights is not None and not np.isnan(parts.weights).all():
        weights = merge_weights(parts.edges, parts.weights, ways=ways)
        notes = (*notes, UNWEIGHTED_NOTE, *weights.sign_notes())
    return build_network(
        parts.nodes,
        parts.edges,
        labels=parts.labels,
        attributes=parts.attributes,
        origin=Origin(notes=notes),
        ways=ways,
        directed=bool(parts.directed),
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
