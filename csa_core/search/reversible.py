"""A network whose nodes can be removed and restored in any order.

A removed node goes on counting the present neighbours and triangles that it would have.
The effect of either kind of flip then follows from the node's own row.
"""

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.network import Network
from csa_core.work.progress import run_in_slices

N_REMOVED, N_TRIANGLES = 0, 1
"""The slots of ``Flips.counts``."""


class Flips(NamedTuple):
    """The mutable state. Edges are numbered by their place in ``out_indices``.

    ``present``, ``degrees``, ``triangles`` and ``marks`` have the shape (n_nodes,).
    """

    indptr: Array
    indices: Array
    out_indptr: Array
    out_indices: Array
    edge_of: Array
    """(2 × n_edges,): the edge of each entry of ``indices``."""
    per_pair: Array
    """(highest degree + 2,): what one triangle adds to a node's LCC."""
    present: Array
    degrees: Array
    triangles: Array
    shared: Array
    """(n_edges,): the present nodes that are joined to both of its ends."""
    marks: Array
    counts: Array
    lcc_sum: Array


def new_flips(network: Network, removed: Array) -> Flips:
    """The state in which the nodes at these distinct positions are removed."""
    counts, n_nodes = network.triangles, network.n_nodes
    indptr, indices = network.indptr.astype(np.uint32), network.indices.astype(np.uint32)
    edge_of = number_edges(network)
    shared = np.empty(network.n_edges, np.int32)
    shared[edge_of] = counts.per_entry
    state = Flips(
        indptr,
        indices,
        counts.out_indptr,
        counts.out_indices,
        edge_of,
        triangle_worth(int(network.degrees.max()) + 1),
        np.ones(n_nodes, np.uint8),
        network.degrees.astype(np.uint32),
        counts.per_node.copy(),
        shared,
        np.zeros(n_nodes, np.int32),
        np.array([0, network.n_triangles]),
        np.array([network.lcc.sum()]),
    )
    nodes = removed.astype(np.int64)
    run_in_slices(lambda done: _flip_each(state, nodes, done), len(nodes))
    return state


def triangle_worth(most_degree: int) -> Array:
    """What one triangle adds to the LCC of a node of degree 0, 1, … ``most_degree``.

    >>> triangle_worth(4).round(3).tolist()
    [0.0, 0.0, 1.0, 0.333, 0.167]
    """
    degrees = np.arange(most_degree + 1.0)
    return 2.0 * (degrees > 1) / np.maximum(degrees * (degrees - 1), 1)


def number_edges(network: Network) -> Array:
    """For each entry of the network's ``indices``, its edge's place in the oriented edges."""
    counts, edge_of = network.triangles, np.empty(len(network.indices), np.uint32)
    cursor = network.indptr.copy()
    _number_edges(
        network.indptr, network.indices, counts.out_indptr, counts.out_indices, cursor, edge_of
    )
    return edge_of


def without_idle(network: Network, removed: Array) -> Array:
    """The removed nodes, less those that can come back without closing a triangle.

    Such a node has an LCC of 0 and only dilutes its neighbours, so ALCC cannot rise.
    """
    state, nodes = new_flips(network, removed), removed.astype(np.int64)
    run_in_slices(lambda done: _restore_idle(state, nodes, done), len(nodes))
    return np.flatnonzero(state.present == 0)


def restoring_deltas(network: Network, removed: Array) -> Array:
    """For each removed node, what its return alone would add to the sum of all LCCs."""
    deltas = np.empty(len(removed))
    _fill_deltas(new_flips(network, removed), removed.astype(np.int64), deltas)
    return deltas


@kernel
def flip_delta(state: Flips, u: int) -> float:
    """How much flipping ``u`` would add to the sum of all LCCs."""
    per_pair = state.per_pair
    step = 1 - 2 * signed(state.present[u])
    change = step * state.triangles[u] * per_pair[state.degrees[u]]
    for entry in range(state.indptr[u], state.indptr[u + 1]):
        v = state.indices[entry]
        degree, triangles = state.degrees[v], state.triangles[v]
        after = triangles + step * state.shared[state.edge_of[entry]]
        moved = after * per_pair[np.uint32(degree + step)] - triangles * per_pair[degree]
        change += moved * state.present[v]
    return change


@kernel
def flip(state: Flips, u: int, change: float) -> int:
    """Remove or restore ``u``, whose ``flip_delta`` is ``change``; return the work done."""
    marks, start, stop = state.marks, state.indptr[u], state.indptr[u + 1]
    step = 1 - 2 * signed(state.present[u])
    state.present[u] ^= 1
    state.counts[N_REMOVED] -= step
    state.counts[N_TRIANGLES] += step * state.triangles[u]
    state.lcc_sum[0] += change
    for entry in range(start, stop):
        marks[state.indices[entry]] = step
    work = 8
    for entry in range(start, stop):
        v = state.indices[entry]
        state.degrees[v] += step
        state.triangles[v] += step * state.shared[state.edge_of[entry]]
        for edge in range(state.out_indptr[v], state.out_indptr[v + 1]):
            state.shared[edge] += marks[state.out_indices[edge]]
        work += 8 + signed(state.out_indptr[v + 1]) - signed(state.out_indptr[v])
    for entry in range(start, stop):
        marks[state.indices[entry]] = 0
    return work


@kernel
def alcc_of(state: Flips) -> float:
    """The ALCC of the nodes present, exactly 0 when no triangle is left."""
    if state.counts[N_TRIANGLES] == 0:
        return 0.0
    return state.lcc_sum[0] / (len(state.present) - state.counts[N_REMOVED])


@kernel
def _fill_deltas(state: Flips, nodes: Array, deltas: Array) -> None:
    for i in range(len(nodes)):
        deltas[i] = flip_delta(state, nodes[i])


@kernel
def _flip_each(state: Flips, nodes: Array, done: int) -> int:
    work = 0
    while done < len(nodes) and work < SLICE_WORK:
        work += flip(state, nodes[done], flip_delta(state, nodes[done]))
        done += 1
    return done


@kernel
def _restore_idle(state: Flips, nodes: Array, done: int) -> int:
    work = 0
    while done < len(nodes) and work < SLICE_WORK:
        if state.triangles[nodes[done]] == 0:
            work += flip(state, nodes[done], flip_delta(state, nodes[done]))
        done += 1
    return done


@kernel
def _number_edges(
    indptr: Array,
    indices: Array,
    out_indptr: Array,
    out_indices: Array,
    cursor: Array,
    edge_of: Array,
) -> None:
    for u in range(len(indptr) - 1):
        edge = signed(out_indptr[u])
        for entry in range(indptr[u], indptr[u + 1]):
            # Rows are sorted, so u is always the next unvisited entry in v's row.
            v = indices[entry]
            if edge < out_indptr[u + 1] and out_indices[edge] == v:
                edge_of[entry] = edge_of[cursor[v]] = edge
                edge += 1
            cursor[v] += 1
