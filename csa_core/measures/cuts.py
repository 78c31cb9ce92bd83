"""The components that the failure of each single node or edge would leave."""

import numpy as np

from csa_core.kernels.jit import Array, kernel
from csa_core.measures.components import Components, component_labels
from csa_core.network.edge_names import find_edges
from csa_core.problem import Problem


def components_without_each(problem: Problem) -> Components:
    """One value for each node or edge, from one depth-first search for cut nodes and bridges."""
    network, n_nodes = problem.network, problem.network.n_nodes
    parent, found, low, below = np.zeros((4, n_nodes), np.int64)
    _search(network.indptr, network.indices, network.indptr[:-1].copy(), parent, found, low, below)
    labels = component_labels(network.indptr, network.indices)
    sizes = np.bincount(labels, minlength=n_nodes + 1)
    own, (second, first) = sizes[labels], np.sort(sizes)[-2:]
    elsewhere = np.where(own == first, second, first)
    n_components, children = np.count_nonzero(sizes), np.flatnonzero(parent >= 0)
    if problem.of_edges:
        cut = children[low[children] > found[parent[children]]]
        bridges = find_edges(network, np.column_stack((cut, parent[cut])))
        largest, number = np.full((2, network.n_edges), [[first], [n_components]])
        largest[bridges] = np.max([elsewhere[cut], below[cut], own[cut] - below[cut]], axis=0)
        number[bridges] += 1
        return Components(largest, number, np.full(network.n_edges, n_nodes))
    cut = children[low[children] >= found[parent[children]]]
    rest = own - 1 - np.bincount(parent[cut], below[cut], n_nodes).astype(int)
    largest = np.maximum(elsewhere, rest)
    np.maximum.at(largest, parent[cut], below[cut])
    number = n_components - 1 + np.bincount(parent[cut], minlength=n_nodes) + (rest > 0)
    return Components(largest, number, np.full(n_nodes, n_nodes - 1))


@kernel
def _search(
    indptr: Array,
    indices: Array,
    cursor: Array,
    parent: Array,
    found: Array,
    low: Array,
    below: Array,
) -> None:
    """When each node is ``found``, the earliest that its subtree reaches back to, and its size."""
    clock = 0
    for root in range(len(parent)):
        u = -1 if found[root] else root
        parent[root] = parent[root] if found[root] else -1
        while u >= 0:
            if not found[u]:
                clock += 1
                found[u], low[u], below[u] = clock, clock, 1
            if cursor[u] < indptr[u + 1]:
                v = indices[cursor[u]]
                cursor[u] += 1
                if not found[v]:
                    parent[v], u = u, v
                elif v != parent[u]:
                    low[u] = min(low[u], found[v])
            else:
                child, u = u, parent[u]
                if u >= 0:
                    low[u] = min(low[u], low[child])
                    below[u] += below[child]
