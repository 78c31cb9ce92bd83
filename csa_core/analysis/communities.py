"""Communities by the Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre, 2008).

NetworkX has it too, but in plain Python, which would hold up every user's page for seconds.
"""

from __future__ import annotations

import numpy as np
import scipy  # loads scipy.sparse on first use, which keeps it out of the dashboard's start

from csa_core.kernels.jit import SLICE_WORK, Array, kernel
from csa_core.network import Network
from csa_core.work.progress import checkpoint

_MOST_SWEEPS = 20


def find_communities(network: Network) -> Array:
    """Each node's community, numbered from 0 for the largest. The same on every call.

    >>> two_triangles = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)])
    >>> found = find_communities(two_triangles).tolist()
    >>> len(set(found[:3])), len(set(found[3:])), len(set(found))
    (1, 1, 2)
    """
    ones, community = np.ones(len(network.indices)), np.arange(network.n_nodes)
    graph = scipy.sparse.csr_array((ones, network.indices, network.indptr), (network.n_nodes,) * 2)
    while graph.nnz:
        n_nodes = graph.shape[0]
        kept, merged = np.unique(_regroup(graph, 1 - graph.nnz / len(ones)), return_inverse=True)
        if len(kept) == n_nodes:
            break
        member_of = scipy.sparse.csr_array((np.ones(n_nodes), merged, np.arange(n_nodes + 1)))
        graph, community = (member_of.T @ graph @ member_of).tocsr(), merged[community]
    return np.argsort(np.argsort(-np.bincount(community), kind="stable"))[community]


def _regroup(graph: scipy.sparse.csr_array, progress: float) -> Array:
    """Move each node to the neighbouring community that gains most modularity, until few move."""
    n_nodes, strengths = graph.shape[0], graph.sum(axis=1)
    community, totals, total = np.arange(n_nodes), strengths.copy(), strengths.sum()
    arrays = graph.indptr.astype(np.int64), graph.indices.astype(np.int32), graph.data
    order, ties = np.random.default_rng(0).permutation(n_nodes), np.zeros(n_nodes)
    for _ in range(_MOST_SWEEPS):
        before = community.copy()
        for nodes in np.array_split(order, 1 + 4 * graph.nnz // SLICE_WORK):
            _sweep(*arrays, nodes, strengths, total, community, totals, ties)
            checkpoint(progress)
        if np.count_nonzero(community != before) <= n_nodes // 1000:
            break
    return community


@kernel
def _sweep(
    indptr: Array,
    indices: Array,
    weights: Array,
    nodes: Array,
    strengths: Array,
    total: float,
    community: Array,
    totals: Array,
    ties: Array,
) -> None:
    for u in nodes:
        best, share = community[u], strengths[u] / total
        totals[best] -= strengths[u]
        for entry in range(indptr[u], indptr[u + 1]):
            if indices[entry] != u:
                ties[community[indices[entry]]] += weights[entry]
        most = ties[best] - share * totals[best]
        for v in indices[indptr[u] : indptr[u + 1]]:
            other = community[v]
            gain = ties[other] - share * totals[other]
            if ties[other] and gain > most + 1e-9:
                best, most = other, gain
            ties[other] = 0
        community[u] = best
        totals[best] += strengths[u]
