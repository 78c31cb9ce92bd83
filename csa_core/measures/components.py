"""Connected components, before and during an attack."""

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel
from csa_core.work.progress import run_in_slices


def component_labels(indptr: Array, indices: Array) -> Array:
    """For each node, one node of its component: the same one for the whole component."""
    parent, _ = _join_all(indptr, indices, np.arange(len(indptr) - 1))
    while not np.array_equal(grandparent := parent[parent], parent):
        parent = grandparent
    return parent


def largest_component_sizes(indptr: Array, indices: Array, order: Array) -> Array:
    """The number of nodes in the largest component, at each step of ``order``.

    Components are hard to split and easy to join, so the attack is played backwards.
    """
    n_nodes = len(indptr) - 1
    survives = np.ones(n_nodes, bool)
    survives[order] = False
    _, largest = _join_all(indptr, indices, np.concatenate((np.flatnonzero(survives), order[::-1])))
    return largest[n_nodes - np.arange(len(order) + 1)]


def _join_all(indptr: Array, indices: Array, arrivals: Array) -> tuple[Array, Array]:
    n_nodes = len(arrivals)
    parent, sizes = np.full(n_nodes, -1, np.int32), np.ones(n_nodes, np.int32)
    largest, arrivals = np.zeros(n_nodes + 1, np.int32), arrivals.astype(np.int32)
    run_in_slices(
        lambda done: _join(indptr, indices, arrivals, parent, sizes, largest, done), n_nodes
    )
    return parent, largest


@kernel
def _join(
    indptr: Array,
    indices: Array,
    arrivals: Array,
    parent: Array,
    sizes: Array,
    largest: Array,
    done: int,
) -> int:
    work = 0
    while done < len(arrivals) and work < SLICE_WORK:
        u = root = arrivals[done]
        parent[u] = u
        for v in indices[indptr[u] : indptr[u + 1]]:
            work += 4
            if parent[v] < 0:
                continue
            while parent[v] != v:
                parent[v] = parent[parent[v]]
                v = parent[v]
            if v != root:
                if sizes[v] > sizes[root]:
                    v, root = root, v
                parent[v] = root
                sizes[root] += sizes[v]
        done += 1
        largest[done] = max(largest[done - 1], sizes[root])
    return done
