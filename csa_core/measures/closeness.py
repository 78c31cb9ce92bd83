"""Closeness centrality, exact or from sampled starting nodes."""

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel
from csa_core.measures.betweenness import MIN_SOURCES, search_costs
from csa_core.measures.components import component_labels
from csa_core.work.threads import map_slices


def closeness(indptr: Array, indices: Array, budget: float, seed: int) -> tuple[Array, int]:
    """Each node's closeness, and the number of starting nodes if they were sampled, else 0.

    A node that reaches r others at a total distance D scores (r / D) · r / (N − 1), as in
    NetworkX, so that the centre of a small component does not come first.
    """
    labels, costs = component_labels(indptr, indices), search_costs(indptr, indices)
    n_nodes, sizes = len(labels), np.bincount(labels)[labels]
    # Every component gives the same share of its nodes, and a small one gives them all.
    quota = np.maximum(MIN_SOURCES, sizes * min(1.0, budget / costs.sum()))
    grouped = np.lexsort((np.random.default_rng(seed).random(n_nodes), labels))
    places = np.arange(n_nodes) - np.searchsorted(labels[grouped], labels[grouped])
    sources = grouped[places < quota[grouped]].astype(np.uint32)

    spent = np.cumsum(costs[sources]) // max(SLICE_WORK, 8 * n_nodes)
    slices = np.split(sources, np.flatnonzero(np.diff(spent)) + 1)
    row_starts, neighbours = indptr.astype(np.uint32), indices.view(np.uint32)

    def search(part: Array) -> Array:
        totals, depth = np.zeros(n_nodes), np.zeros(n_nodes, np.int32)
        _add_distances(row_starts, neighbours, part, depth, np.empty(n_nodes, np.uint32), totals)
        return totals

    totals = sum(map_slices(search, slices), np.zeros(n_nodes))
    n_others = np.bincount(labels[sources])[labels]
    n_others[sources] -= 1
    scores = n_others / np.maximum(totals, 1) * (sizes - 1) / max(n_nodes - 1, 1)
    return scores, len(sources) if len(sources) < n_nodes else 0


@kernel
def _add_distances(
    indptr: Array, indices: Array, sources: Array, depth: Array, queue: Array, totals: Array
) -> None:
    for source in sources:
        queue[0], depth[source] = source, 1
        head, tail = 0, 1
        while head < tail:
            u = queue[np.uint32(head)]
            head += 1
            for entry in range(indptr[u], indptr[u + 1]):
                v = indices[entry]
                if not depth[v]:
                    depth[v], queue[np.uint32(tail)] = depth[u] + 1, v
                    tail += 1
        for u in queue[:tail]:
            totals[u] += depth[u] - 1
            depth[u] = 0
