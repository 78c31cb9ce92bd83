"""Count triangles through every node and every edge."""

from itertools import pairwise
from threading import get_ident
from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel
from csa_core.kernels.prefetch import prefetch, prefetch_row, upcoming
from csa_core.work.progress import pause
from csa_core.work.threads import map_slices

_THREADED_EDGES = 60_000
"""With fewer edges, starting threads costs more than it saves."""
_SLICE_EDGES = 100_000


class Triangles(NamedTuple):
    """Triangle counts, and the orientation that found them.

    Each edge points from its end of lower degree to the other. A triangle is then met
    exactly once, and even a hub has few outgoing edges.
    """

    per_node: Array
    per_entry: Array
    """Triangles on each edge, aligned with the network's ``indices``."""
    out_indptr: Array
    out_indices: Array


def count_triangles(indptr: Array, indices: Array, degrees: Array) -> Triangles:
    """Count the triangles of a simple undirected graph whose CSR rows are sorted."""
    n_nodes, n_edges = len(degrees), len(indices) // 2
    out_indptr = np.zeros(n_nodes + 1, np.uint32)
    # Unsigned indices spare Numba its check for negative ones. The extra slot takes the
    # writes that the branch-free orientation discards.
    out_indices, out_entry = np.zeros(n_edges + 1, np.uint32), np.empty(n_edges + 1, np.uint32)
    _orient(indptr, indices, degrees, out_indptr, out_indices, out_entry)
    per_out_edge = _count_on_edges(out_indptr, out_indices)
    per_node, per_entry = np.empty(n_nodes, np.int64), np.zeros(len(indices), np.int32)
    cursor = indptr.astype(np.uint32)
    _spread_counts(indptr, indices, out_entry, per_out_edge, cursor, per_entry, per_node)
    return Triangles(per_node, per_entry, out_indptr, out_indices)


def _count_on_edges(indptr: Array, indices: Array) -> Array:
    """The triangles on each oriented edge. Every thread has counts of its own."""
    n_nodes, n_edges = len(indptr) - 1, int(indptr[-1])
    buffers: dict[int, tuple[Array, Array]] = {}

    def count(nodes: tuple[int, int]) -> None:
        if get_ident() not in buffers:
            buffers[get_ident()] = np.zeros(n_edges, np.int32), np.zeros(n_nodes, np.uint16)
        _count(indptr, indices, *buffers[get_ident()], *nodes)

    n_slices = 1 if n_edges < _THREADED_EDGES else 6 + n_edges // _SLICE_EDGES
    cuts = np.searchsorted(indptr, np.linspace(0, n_edges, n_slices + 1).astype(np.uint32))
    with pause("Counting triangles"):
        list(map_slices(count, list(pairwise(cuts.tolist()))))
    total, *others = (counts for counts, _ in buffers.values())
    for counts in others:
        total += counts
    return total


def local_clustering(degrees: Array, triangles: Array) -> Array:
    """The LCC of every node: 2T / (d(d−1)), and 0 below degree 2.

    >>> local_clustering(np.array([1, 2, 3]), np.array([0, 1, 1])).round(3).tolist()
    [0.0, 1.0, 0.333]
    """
    return 2.0 * triangles / np.maximum(degrees * (degrees - 1.0), 1.0)


@kernel
def lcc_of(degree: int, triangles: int) -> float:
    """The LCC of one node, for use inside kernels."""
    return 2.0 * triangles / (degree * (degree - 1.0)) if degree > 1 else 0.0


@kernel
def _orient(
    indptr: Array,
    indices: Array,
    degrees: Array,
    out_indptr: Array,
    out_indices: Array,
    out_entry: Array,
) -> None:
    size = 0
    for u in range(len(degrees)):
        degree = degrees[u]
        for entry in range(np.uint32(indptr[u]), np.uint32(indptr[u + 1])):
            v = np.uint32(indices[entry])
            out_indices[np.uint32(size)] = v
            out_entry[np.uint32(size)] = entry
            size += degrees[v] + (v > u) > degree
        out_indptr[u + 1] = size


@kernel
def _count(
    indptr: Array, indices: Array, per_edge: Array, marks: Array, first: int, end: int
) -> None:
    """Add the triangles that start at the nodes from ``first`` up to ``end``."""
    for u in range(first, end):
        start, stop = indptr[u], indptr[u + 1]
        if stop - start < 2:
            continue
        # A mark is 1 + the triangles found so far on the edge from u to that node. It fits 16 bits,
        # as no node has more than sqrt(2M) outgoing edges.
        for edge in range(start, stop):
            marks[indices[edge]] = 1
        for edge in range(start, stop):
            prefetch(indptr, upcoming(indices, edge, 32))
            prefetch_row(indices, indptr[upcoming(indices, edge, 16)])
            prefetch_row(per_edge, indptr[upcoming(indices, edge, 16)])
            v = indices[edge]
            found = 0
            for far_edge in range(indptr[v], indptr[v + 1]):
                w = indices[far_edge]
                mark = marks[w]
                closes = mark > 0
                marks[w] = mark + closes
                per_edge[far_edge] += closes
                found += closes
            per_edge[edge] += found
        for edge in range(start, stop):
            per_edge[edge] += marks[indices[edge]] - 1
            marks[indices[edge]] = 0


@kernel
def _spread_counts(
    indptr: Array,
    indices: Array,
    out_entry: Array,
    per_out_edge: Array,
    cursor: Array,
    per_entry: Array,
    per_node: Array,
) -> None:
    for edge in range(len(per_out_edge)):
        per_entry[out_entry[edge]] = per_out_edge[edge]
    for u in range(len(per_node)):
        # Rows are sorted, so u is always the next unvisited entry in a later node's row.
        for entry in range(np.uint32(cursor[u]), np.uint32(indptr[u + 1])):
            prefetch(cursor, upcoming(indices, entry, 24))
            prefetch(per_entry, cursor[upcoming(indices, entry, 12)])
            v = np.uint32(indices[entry])
            mirror = np.uint32(cursor[v])
            cursor[v] += 1
            per_entry[entry] = per_entry[mirror] = per_entry[entry] + per_entry[mirror]
        total = 0
        for entry in range(np.uint32(indptr[u]), np.uint32(indptr[u + 1])):
            total += per_entry[entry]
        per_node[u] = total // 2
