"""Degrees and triangle counts of a graph from which nodes are being removed."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel, signed
from csa_core.kernels.prefetch import prefetch, prefetch_row, upcoming
from csa_core.network import Network

LCC_SCALE = float(1 << 60)
"""Turns an LCC into an integer score for ``highest``."""


class Residual(NamedTuple):
    """The mutable state. Counts are relative to the nodes still present."""

    indptr: Array
    indices: Array
    out_indptr: Array
    out_indices: Array
    present: Array
    degrees: Array
    triangles: Array
    marks: Array
    touched: Array
    """After ``remove_node``: the present neighbours of the removed node."""


def new_residual(network: Network) -> Residual:
    """The state of the intact graph."""
    n_nodes, counts = network.n_nodes, network.triangles
    return Residual(
        network.indptr,
        network.indices,
        counts.out_indptr,
        counts.out_indices,
        np.ones(n_nodes, np.uint8),
        network.degrees.astype(np.int64),
        counts.per_node.copy(),
        np.zeros(n_nodes, np.int32),
        np.zeros(n_nodes, np.uint32),
    )


@kernel
def remove_node(state: Residual, u: int) -> tuple[int, int]:
    """Remove ``u``; return how many neighbours are in ``state.touched``, and the work done.

    The counts of ``u`` itself stay as they were just before.
    """
    marks, touched, out_indptr = state.marks, state.touched, state.out_indptr
    state.present[u] = 0
    n_touched = 0
    for entry in range(np.uint32(state.indptr[u]), np.uint32(state.indptr[u + 1])):
        v = np.uint32(state.indices[entry])
        touched[np.uint32(n_touched)] = v
        marks[v] = state.present[v]
        n_touched += state.present[v]
    work = 8 * n_touched + 8
    if state.triangles[u]:
        # A mark is 1 + the triangles that the node shares with u.
        for place, v in enumerate(touched[:n_touched]):
            prefetch(out_indptr, upcoming(touched, place, 12))
            prefetch_row(state.out_indices, out_indptr[upcoming(touched, place, 6)])
            found = 0
            for edge in range(out_indptr[v], out_indptr[v + 1]):
                w = state.out_indices[edge]
                mark = marks[w]
                marks[w] = mark + (mark > 0)
                found += mark > 0
            marks[v] += found
            work += signed(out_indptr[v + 1]) - signed(out_indptr[v])
    for v in touched[:n_touched]:
        state.degrees[v] -= 1
        state.triangles[v] -= marks[v] - 1
        marks[v] = 0
    return n_touched, work
