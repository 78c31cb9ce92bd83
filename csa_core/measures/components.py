"""Connected components, before and during an attack."""

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel
from csa_core.problem import Problem
from csa_core.work.progress import blocks


class Components(NamedTuple):
    """One value per step of an attack. An isolated node is a component."""

    largest: Array
    number: Array
    n_nodes: Array


def component_labels(indptr: Array, indices: Array) -> Array:
    """For each node, one node of its component: the same one for the whole component."""
    return labels_among(indptr, indices, None)


def labels_among(indptr: Array, indices: Array, present: Array | None) -> Array:
    """As ``component_labels``, with each node that is not ``present`` on its own."""
    sources = np.repeat(np.arange(len(indptr) - 1, dtype=np.int32), np.diff(indptr))
    is_upper = sources < indices
    if present is not None:
        is_upper &= present[sources] & present[indices]
    parent, _ = _join_all(len(indptr) - 1, np.column_stack((sources[is_upper], indices[is_upper])))
    while not np.array_equal(grandparent := parent[parent], parent):
        parent = grandparent
    return parent


def components_during(problem: Problem, order: Array) -> Components:
    """Components are hard to split and easy to join, so the attack is played backwards."""
    network, steps = problem.network, np.arange(len(order) + 1)
    last_step = np.full(problem.items.count, len(order), np.int32)
    last_step[order] = steps[:-1]
    edges, n_nodes = network.edge_array(), network.n_nodes - steps * (not problem.of_edges)
    if not problem.of_edges:
        last_step = np.minimum(last_step[edges[:, 0]], last_step[edges[:, 1]])
    failing = np.flatnonzero(last_step < len(order))
    failing = failing[np.argsort(-last_step[failing])]
    arrivals = np.concatenate((edges.compress(last_step == len(order), axis=0), edges[failing]))
    _, joined = _join_all(network.n_nodes, arrivals)
    n_edges = np.cumsum(np.bincount(last_step, minlength=len(steps))[::-1])[::-1]
    largest = np.maximum(np.maximum.accumulate(joined)[n_edges], n_nodes > 0)
    return Components(largest, n_nodes - np.cumsum(joined > 0)[n_edges], n_nodes)


def _join_all(n_nodes: int, edges: Array) -> tuple[Array, Array]:
    """Each node's parent, and after a 0 the size of the component that each edge made, if any."""
    parent, sizes = np.arange(n_nodes, dtype=np.int32), np.ones(n_nodes, np.int32)
    joined = np.zeros(len(edges) + 1, np.int32)
    for rows in blocks(len(edges), 2_000_000):
        _join(edges[rows], parent, sizes, joined[1:][rows])
    return parent, joined


@kernel
def _join(edges: Array, parent: Array, sizes: Array, joined: Array) -> None:
    for edge in range(len(edges)):
        u, v = edges[edge, 0], edges[edge, 1]
        while parent[u] != u:
            parent[u] = parent[parent[u]]
            u = parent[u]
        while parent[v] != v:
            parent[v] = parent[parent[v]]
            v = parent[v]
        if u != v:
            small, large = (u, v) if sizes[u] < sizes[v] else (v, u)
            parent[small] = large
            joined[edge] = sizes[large] = sizes[large] + sizes[small]
