"""Shortest-path betweenness by Brandes's algorithm, exact or from sampled sources."""

import math
from typing import NamedTuple

import numpy as np

from csa_core.errors import InputError
from csa_core.kernels.jit import Array, kernel
from csa_core.measures.components import component_labels
from csa_core.work.threads import map_slices

VISITS_PER_SECOND = 4e8
"""A typical rate on two cores, for estimates only: no result depends on the clock."""
MIN_SOURCES = 32
_SLICE_VISITS = 1e7
_ONE_PATH = 2.0**-960  # counting from here, not from 1, leaves room for a large grid's paths


class Betweenness(NamedTuple):
    scores: Array
    n_sampled: int
    """The number of sampled sources; 0 when the scores are exact."""


def search_costs(indptr: Array, indices: Array) -> Array:
    """The array visits of one search from each node, which stays in its component."""
    labels = component_labels(indptr, indices)
    return np.bincount(labels, np.diff(indptr) + 6.0)[labels]


def betweenness(
    indptr: Array, indices: Array, budget: float = math.inf, seed: int = 0, of_edges: bool = False
) -> Betweenness:
    """Unnormalised betweenness of the nodes, or of the rows of ``edge_array``.

    It is sampled from ``seed`` if it would exceed ``budget`` visits.
    """
    costs = search_costs(indptr, indices)
    n_nodes = len(costs)
    size = len(indices) if of_edges else n_nodes
    sources = np.arange(n_nodes, dtype=np.uint32)
    if costs.sum() > budget:
        n_sources = max(MIN_SOURCES, int(budget / costs.mean()))
        sources = np.sort(np.random.default_rng(seed).permutation(sources)[:n_sources])

    spent = np.cumsum(costs[sources]) // max(_SLICE_VISITS, 8 * size)
    slices = np.split(sources, np.flatnonzero(np.diff(spent)) + 1)
    row_starts, neighbours = indptr.astype(np.uint32), indices.view(np.uint32)

    def search(part: Array) -> Array:
        scores, (paths, credit) = np.zeros(size), np.zeros((2, n_nodes))
        queue, ends = np.empty((2, n_nodes + 1), np.uint32)
        depth, children = np.zeros(n_nodes, np.int32), np.empty(len(indices) // 2 + 1, np.uint32)
        buffers = depth, paths, credit, queue, children, ends
        _accumulate(row_starts, neighbours, part, of_edges, *buffers, scores)
        return scores

    scores = sum(map_slices(search, slices), np.zeros(size)) * (n_nodes / len(sources) / 2)
    if of_edges:
        is_upper = np.repeat(np.arange(n_nodes), np.diff(indptr)) < indices
        scores = scores[is_upper] + scores[~is_upper][np.argsort(indices[~is_upper], kind="stable")]
    if not np.isfinite(scores).all():
        raise InputError(
            "This network has too many shortest paths to count. Choose another strategy."
        )
    return Betweenness(scores, len(sources) if len(sources) < n_nodes else 0)


@kernel
def _accumulate(
    indptr: Array,
    indices: Array,
    sources: Array,
    of_edges: bool,
    depth: Array,
    paths: Array,
    credit: Array,
    queue: Array,
    children: Array,
    ends: Array,
    scores: Array,
) -> None:
    for source in sources:
        queue[0], depth[source], paths[source], ends[0] = source, 1, _ONE_PATH, 0
        head, tail, n_children = 0, 1, 0
        while head < tail:
            u = queue[np.uint32(head)]
            below, first_child = depth[u] + 1, n_children
            # Whether a neighbour is one level down is unpredictable, so no branch decides it.
            for entry in range(indptr[u], indptr[u + 1]):
                v = indices[entry]
                children[np.uint32(n_children)] = entry
                n_children += (depth[v] == 0) | (depth[v] == below)
            for slot in range(np.uint32(first_child), np.uint32(n_children)):
                v = indices[children[slot]]
                children[slot] = children[slot] if of_edges else v
                queue[np.uint32(tail)] = v
                tail += depth[v] == 0
                depth[v] = below
                paths[v] += paths[u]
            head += 1
            ends[np.uint32(head)] = n_children
        for place in range(tail - 1, -1, -1):
            u = queue[np.uint32(place)]
            passed_on = 0.0
            first, last = ends[np.uint32(place)], ends[np.uint32(place + 1)]
            if of_edges:
                for entry in children[first:last]:
                    passed_on += credit[indices[entry]]
                    scores[entry] += paths[u] * credit[indices[entry]]
            elif place:
                for slot in range(first, last):
                    passed_on += credit[children[slot]]
                scores[u] += paths[u] * passed_on
            credit[u] = 1.0 / paths[u] + passed_on
            depth[u], paths[u] = 0, 0.0
