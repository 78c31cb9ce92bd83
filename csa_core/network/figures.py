"""What follows from a network's arrays alone: its sizes, edges, triangles and clustering."""

from __future__ import annotations

import numpy as np

from csa_core.clusterings import CLUSTERINGS, UNWEIGHTED, Clustering, find_clustering
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.lazy import lazy
from csa_core.network.arcs import BOTH, Arcs, listed_arcs
from csa_core.network.coefficients import (
    Halves,
    Sums,
    edge_figures,
    local_values,
    split_in_halves,
    sum_triangles,
)
from csa_core.network.triangles import Triangles, count_triangles, local_clustering
from csa_core.network.weights import (
    CutOff,
    Weights,
    count_pairs,
    unusable_weights,
)


class Figures:
    """The part of ``Network`` that knows no id or name."""

    indptr: Array
    indices: Array
    weights: Weights | None
    arcs: Arcs | None

    @property
    def n_nodes(self) -> int:
        return len(self.indptr) - 1

    @property
    def n_edges(self) -> int:
        return len(self.indices) // 2

    @property
    def is_complete(self) -> bool:
        """Whether every pair of at least three nodes is linked."""
        return self.n_nodes > 2 and self.n_edges == count_pairs(self.n_nodes)

    @lazy
    def degrees(self) -> Array:
        return np.diff(self.indptr).astype(np.int32)

    def neighbours(self, node: int) -> Array:
        return self.indices[self.indptr[node] : self.indptr[node + 1]]

    def edge_array(self) -> Array:
        """Each edge once, as an (M, 2) array of positions with the smaller one first."""
        sources = np.repeat(np.arange(self.n_nodes, dtype=np.int32), self.degrees)
        upper = sources < self.indices
        return np.column_stack((sources[upper], self.indices[upper]))

    @lazy
    def edge_ends(self) -> Array:
        """``edge_array``, kept for naming edges."""
        return self.edge_array()

    @lazy
    def edge_keys(self) -> Array:
        return self.edge_ends[:, 0].astype(np.int64) << 32 | self.edge_ends[:, 1]

    @lazy
    def halves(self) -> Halves:
        return split_in_halves(self.indptr, self.indices, self.degrees, self.triangles.out_indptr)

    @property
    def cut_off(self) -> CutOff:
        return self.weights.cut_off if self.weights else CutOff()

    @property
    def pairs(self) -> Array:
        """The edges, and any weighted pairs below the cut-off."""
        return self.weights.pairs if self.weights else self.edge_array()

    @property
    def edge_weights(self) -> Array | None:
        """The weight of each row of ``edge_array``, if there are weights."""
        return self.weights.values[self.weights.kept] if self.weights else None

    @property
    def edge_ways(self) -> Array | None:
        """Which arcs each row of ``edge_array`` has, if direction is known."""
        if self.arcs is None:
            return None
        return self.arcs.ways[self.weights.kept] if self.weights else self.arcs.ways

    @property
    def is_directed_data(self) -> bool:
        return bool(self.arcs and self.arcs.is_meant)

    def arc_array(self) -> tuple[Array, Array | None]:
        """Each arc as (source, target), with its weight. An edge without direction is two arcs."""
        ways = np.full(self.n_edges, BOTH) if self.edge_ways is None else self.edge_ways
        arcs, places = listed_arcs(self.edge_array(), ways)
        return arcs, self.weights.on_arcs(ways).ravel()[places] if self.weights else None

    @lazy
    def triangles(self) -> Triangles:
        return count_triangles(self.indptr, self.indices, self.degrees)

    @lazy
    def edge_triangles(self) -> Array:
        return self.triangles.per_entry[self.halves.entries[2 * self.halves.edges]]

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
    def lcc(self) -> Array:
        return local_clustering(self.degrees, self.triangles.per_node)

    @lazy
    def alcc(self) -> float:
        """The mean LCC of all nodes; a node with fewer than two neighbours counts as 0."""
        return float(self.lcc.mean()) if self.n_nodes else 0.0

    def average_clustering(self, clustering: str = UNWEIGHTED.name) -> float:
        """The mean of a local clustering coefficient over all nodes.

        Parameters
        ----------
        clustering : {"unweighted", "weighted", "barrat", "directed", "directed_weighted"}
            The coefficient of Watts and Strogatz [1]_, Onnela and others [2]_, Barrat and others
            [3]_, or Fagiolo [4]_ without or with weights.

        Returns
        -------
        float
            A node with fewer than two neighbours counts as 0.

        Raises
        ------
        InputError
            If the network lacks the weights or the direction, or a weight is not above 0.

        Notes
        -----
        Weights are strengths. ``"weighted"`` and ``"directed_weighted"`` divide them by this
        network's largest, as NetworkX does. An attack keeps the intact network's largest instead.

        References
        ----------
        .. [1] D. J. Watts and S. H. Strogatz, Nature 393, 1998.
        .. [2] J.-P. Onnela, J. Saramäki, J. Kertész and K. Kaski, Physical Review E 71, 2005.
        .. [3] A. Barrat, M. Barthélemy, R. Pastor-Satorras and A. Vespignani, PNAS 101, 2004.
        .. [4] G. Fagiolo, Physical Review E 76, 2007.

        Examples
        --------
        >>> from csa_core import Network
        >>> cycle = Network.from_matrix([[0, 8, 0], [0, 0, 1], [1, 0, 0]])
        >>> [round(cycle.average_clustering(c), 3) for c in ("unweighted", "weighted", "directed")]
        [1.0, 0.25, 0.5]
        """
        return float(self.local_clustering(clustering).mean()) if self.n_nodes else 0.0

    def local_clustering(self, clustering: str) -> Array:
        if find_clustering(clustering) is UNWEIGHTED:
            return self.lcc
        if clustering not in self._local_values:
            self._local_values[clustering] = local_values(self.sums(clustering))
        return self._local_values[clustering]

    @lazy
    def _local_values(self) -> dict[str, Array]:
        return {}

    def all_clusterings(self) -> dict[str, float]:
        """The mean of each coefficient that the network can have."""
        had, found = vars(self).get("_sums"), {}
        for one in (one for one in self.clusterings if not self.obstacle(one)):
            is_half = one.name == "directed" and not np.any(self.edge_ways == BOTH)
            found[one.name] = self.alcc / 2 if is_half else self.average_clustering(one.name)
        vars(self)["_sums"] = had
        return found

    def sums(self, name: str) -> Sums:
        """What removals start from. Only the latest is kept, as it is several times the edges."""
        if (found := vars(self).get("_sums")) and found[0] == name:
            return found[1]
        if obstacle := self.obstacle(kind := find_clustering(name)):
            raise InputError(obstacle)
        figures = None if kind is UNWEIGHTED else edge_figures(kind, self.weights, self.edge_ways)
        rows = self.indptr, self.indices
        sums = sum_triangles(rows, self.triangles, self.halves, figures, kind.by_strength)
        vars(self)["_sums"] = name, sums
        return sums

    @lazy
    def clusterings(self) -> list[Clustering]:
        """Those worth offering. Weights that are not above 0 may still be an ``obstacle``."""
        has_arcs = self.arcs and (self.arcs.is_meant or (self.arcs.ways != BOTH).any())
        return [
            one
            for one in CLUSTERINGS.values()
            if (self.weights or not one.uses_weights) and (has_arcs or not one.uses_direction)
        ]

    def obstacle(self, kind: Clustering) -> str:
        """Why the network cannot have this coefficient, with the remedy; empty if it can."""
        if kind.uses_direction and self.arcs is None:
            return (
                f"The network has no direction, so it has no {kind.phrase}. If it is from an "
                "analysis that was saved without direction, read its file again."
            )
        if not kind.uses_weights:
            return ""
        if self.weights is None:
            return (
                f"The network has no weights, so it has no {kind.phrase}. Choose the column with "
                "the weights (weight_column), or count each pair's rows (combine, count)."
            )
        values, noun = self.weights.strengths[self.weights.kept], "edge"
        if kind.uses_direction and self.weights.of_arcs is not None:
            values, noun = np.asarray(self.arc_array()[1]), "arc"
        return unusable_weights(np.abs(values) if self.cut_off.absolute else values, noun)
