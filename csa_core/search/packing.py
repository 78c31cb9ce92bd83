"""A lower bound on the sum of LCCs from groups of triangles that share no removable node.

Each group needs removals of its own. If there are more needs than removals, the lightest
stay unmet. This is the bound that bites when an attack can break nearly every triangle.
"""

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel, signed
from csa_core.network import Network
from csa_core.search.reversible import Flips

MOST_TRIANGLES = 5000
"""Beyond this the bound costs more than it saves, and no triangle is listed."""


class Packing(NamedTuple):
    corners: Array
    """(n_triangles, 3): the nodes of each triangle."""
    sides: Array
    """(n_triangles, 3): the edges of each triangle."""
    targets: Array
    """(n_triangles, 4): the corners worth removing to break it; a count, then the nodes."""
    weights: Array
    side_weights: Array
    """(n_edges,): the heaviest triangle whose targets are exactly the edge's ends."""
    used: Array


def new_packing(network: Network, state: Flips) -> Packing:
    n_listed = network.n_triangles if network.n_triangles <= MOST_TRIANGLES else 0
    packing = Packing(
        np.empty((n_listed, 3), np.uint32),
        np.empty((n_listed, 3), np.uint32),
        np.empty((n_listed, 4), np.uint32),
        np.empty(n_listed),
        np.zeros(network.n_edges if n_listed else 0),
        np.zeros(network.n_nodes, np.uint8),
    )
    if n_listed:
        _list_triangles(state, packing)
    return packing


@kernel
def pack(state: Flips, packing: Packing, free: Array, needs: Array) -> tuple[float, int]:
    """Return the weight of the unbreakable triangles, and how many ``needs`` were filled in.

    Each need is a weight that stays in the sum of LCCs unless one removal is spent on it.
    """
    targets, weights, used = packing.targets, packing.weights, packing.used
    certain, n_needs = _find_targets(state, packing, free), signed(0)
    for size in range(1, 4):
        if size == 2:
            n_needs = _pack_rings(packing, needs, n_needs)
        for t in range(len(weights)):
            if targets[t, 0] != size:
                continue
            taken = 0
            for i in range(1, size + 1):
                taken += used[targets[t, i]]
            if not taken:
                for i in range(1, size + 1):
                    used[targets[t, i]] = 1
                needs[n_needs] = weights[t]
                n_needs += 1
    for t in range(len(weights)):
        for i in range(3):
            used[packing.corners[t, i]] = 0
            packing.side_weights[packing.sides[t, i]] = 0.0
    return certain, n_needs


@kernel
def _find_targets(state: Flips, packing: Packing, free: Array) -> float:
    corners, targets, certain = packing.corners, packing.targets, 0.0
    for t in range(len(corners)):
        targets[t, 0] = 0
        a, b, c = corners[t, 0], corners[t, 1], corners[t, 2]
        if not (state.present[a] & state.present[b] & state.present[c]):
            continue
        weight, size, spare, left_out = 0.0, 0, -1, 0
        for i in range(3):
            u = corners[t, i]
            weight += state.per_pair[state.degrees[u]]
            # A corner in no other triangle is never a better target than another corner.
            if free[u] and state.triangles[u] > 1:
                size += 1
                targets[t, size] = u
            else:
                left_out = i
                if free[u]:
                    spare = signed(u)
        if size == 0 and spare >= 0:
            size, targets[t, 1] = 1, spare
        targets[t, 0], packing.weights[t] = size, weight
        if size == 0:
            certain += weight
        elif size == 2:
            side = packing.sides[t, left_out]
            packing.side_weights[side] = max(packing.side_weights[side], weight)
    return certain


@kernel
def _pack_rings(packing: Packing, needs: Array, n_needs: int) -> int:
    """Three nodes, each pair of which is the target of some triangle, need two removals."""
    used, by_side = packing.used, packing.side_weights
    for t in range(len(packing.corners)):
        a, b, c = packing.corners[t, 0], packing.corners[t, 1], packing.corners[t, 2]
        sides = packing.sides[t]
        weight = min(by_side[sides[0]], by_side[sides[1]], by_side[sides[2]])
        if weight > 0 and not (used[a] | used[b] | used[c]):
            used[a] = used[b] = used[c] = 1
            needs[n_needs] = needs[n_needs + 1] = weight
            n_needs += 2
    return n_needs


@kernel
def _list_triangles(state: Flips, packing: Packing) -> None:
    """Side i of a triangle lies opposite its corner i."""
    indptr, indices, marks = state.out_indptr, state.out_indices, state.marks
    corners, sides, t = packing.corners, packing.sides, 0
    for u in range(len(marks)):
        for edge in range(indptr[u], indptr[u + 1]):
            marks[indices[edge]] = edge + 1
        for edge in range(indptr[u], indptr[u + 1]):
            v = indices[edge]
            for far_edge in range(indptr[v], indptr[v + 1]):
                w = indices[far_edge]
                if marks[w]:
                    corners[t, 0], corners[t, 1], corners[t, 2] = u, v, w
                    sides[t, 0], sides[t, 1], sides[t, 2] = far_edge, marks[w] - 1, edge
                    t += 1
        for edge in range(indptr[u], indptr[u + 1]):
            marks[indices[edge]] = 0
