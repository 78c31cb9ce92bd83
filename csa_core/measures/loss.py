"""The loss of a node: how much its removal lowers the sum of all LCCs.

    loss(u) = c(u) + Σ over neighbours v of [ c(d(v), T(v)) − c(d(v) − 1, T(v) − tr(u, v)) ]

A neighbour's term is linear in tr(u, v), so it is kept as ``base[v] + slope[v] * tr(u, v)``.
Losses are fixed-point integers: however many updates they receive, they cannot drift.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel, signed
from csa_core.kernels.prefetch import prefetch, prefetch_row, upcoming
from csa_core.measures.highest import BLOCK_BITS, OUT, lift
from csa_core.network import Network
from csa_core.network.triangles import lcc_of

HUB_DEGREE = 1024
HUB_ERROR = 1e-13
"""The most by which hubs' postponed updates may misjudge the ALCC after a removal."""


class Losses(NamedTuple):
    """The mutable state. Counts are relative to the nodes still present."""

    indptr: Array
    indices: Array
    per_entry: Array
    degrees: Array
    """0 for a removed node, so it also tells which neighbours of a present node remain."""
    triangles: Array
    base: Array
    slope: Array
    loss: Array
    """Exactly ``OUT`` for a node that is removed or protected, and then never updated."""
    most_shared: Array
    """The most triangles on any one edge of the node."""
    marks: Array
    scale: float


def new_losses(network: Network) -> Losses:
    """The state of the intact graph."""
    n_nodes, degrees, counts = network.n_nodes, network.degrees, network.triangles
    # No loss exceeds the degree + 1, so this scale keeps each one within ±2**60.
    scale = 2.0 ** (60 - (int(degrees.max()) + 1).bit_length())
    base, slope, loss = np.empty((3, n_nodes), np.int64)
    state = Losses(
        network.indptr,
        network.indices,
        counts.per_entry.copy(),
        degrees.astype(np.int64),
        counts.per_node.copy(),
        base,
        slope,
        loss,
        np.empty(n_nodes, np.int32),
        np.zeros(n_nodes, np.uint8),
        scale,
    )
    _price_all(state)
    return state


def intact_losses(network: Network) -> Array:
    """Every node's loss in the intact graph. Without u, ALCC is (ΣLCC − loss[u]) / (N − 1)."""
    state = new_losses(network)
    return state.loss / state.scale


@kernel
def _terms(degree: int, triangles: int, scale: float) -> tuple[int, int, int]:
    """A node's own LCC, base and slope, in fixed point."""
    own = lcc_of(degree, triangles)
    slope = 2.0 / ((degree - 1.0) * (degree - 2.0)) if degree > 2 else 0.0
    # The slope's rounding is multiplied by tr(u, v). Pinning the line at the mean of tr cancels
    # that in cliques, where it would otherwise grow large enough to break a tie.
    mean, whole_slope = signed(2.0 * triangles / max(degree, 1)), signed(slope * scale)
    at_mean = signed((own - slope * (triangles - mean)) * scale)
    return signed(own * scale), at_mean - whole_slope * mean, whole_slope


@kernel
def _moved(loss: int, change: int) -> int:
    """A node that is out stays out: the counts on its edges are stale, so its changes are too."""
    return loss if loss == OUT else loss + change


@kernel
def _price_all(state: Losses) -> None:
    base, slope = state.base, state.slope
    for u in range(len(base)):
        state.loss[u], base[u], slope[u] = _terms(state.degrees[u], state.triangles[u], state.scale)
    for u in range(len(base)):
        loss, most = 0, 0
        for entry in range(np.uint32(state.indptr[u]), np.uint32(state.indptr[u + 1])):
            v = np.uint32(state.indices[entry])
            loss += base[v] + slope[v] * state.per_entry[entry]
            most = max(most, state.per_entry[entry])
        state.loss[u] += loss
        state.most_shared[u] = most


@kernel
def remove_and_reprice(state: Losses, tree: Array, u: int, hub_slack: float) -> int:
    """Remove ``u`` and update every loss within two hops; return the work done.

    Losing one neighbour barely changes a hub's terms, and passing that on would cost its
    whole degree. So the change waits until it could move a loss by ``hub_slack``.
    """
    indptr, indices, per_entry = state.indptr, state.indices, state.per_entry
    degrees, loss, marks = state.degrees, state.loss, state.marks
    start, stop = np.uint32(indptr[u]), np.uint32(indptr[u + 1])
    n_leaves = np.uint32(len(tree) // 2)
    work = 16
    loss[u] = OUT
    degrees[u] = 0
    for entry in range(start, stop):
        v = np.uint32(indices[entry])
        marks[v] = degrees[v] > 0

    for entry in range(start, stop):
        _prefetch_neighbours(state, entry)
        v = np.uint32(indices[entry])
        if not marks[v]:
            continue
        shared = per_entry[entry]
        old_own = signed(lcc_of(degrees[v], state.triangles[v]) * state.scale)
        degrees[v] -= 1
        state.triangles[v] -= shared
        own, base, slope = _terms(degrees[v], state.triangles[v], state.scale)
        loss[v] = _moved(loss[v], own - old_own - state.base[u] - state.slope[u] * shared)
        base_change, slope_change = base - state.base[v], slope - state.slope[v]

        if degrees[v] > max(HUB_DEGREE, 16 * (signed(stop) - signed(start))):
            drift = abs(base_change) + abs(slope_change) * float(state.most_shared[v])
            if drift < hub_slack:
                work += _break_hub_triangles(state, signed(v), u)
                continue

        state.base[v], state.slope[v] = base, slope
        work += 8 + indptr[v + 1] - indptr[v]
        for far_entry in range(np.uint32(indptr[v]), np.uint32(indptr[v + 1])):
            w = np.uint32(indices[far_entry])
            before, broken = per_entry[far_entry], marks[w]
            per_entry[far_entry] = before - broken
            value = _moved(loss[w], base_change + slope_change * before - slope * broken)
            loss[w] = value
            # Neighbours of u are still half updated and are announced below; the shift skips them
            # without a branch. Announcing more than the loss spares its next small rises.
            if value > tree[np.uint32(n_leaves + (w >> BLOCK_BITS))] + (signed(broken) << 61):
                lift(tree, signed(w), max(value, (value >> 1) + (tree[1] >> 1)))

    for entry in range(start, stop):
        v = np.uint32(indices[entry])
        marks[v] = 0
        lift(tree, signed(v), loss[v])
    return work


@kernel
def _prefetch_neighbours(state: Losses, entry: int) -> None:
    later, soon = upcoming(state.indices, entry, 6), upcoming(state.indices, entry, 3)
    for column in (state.triangles, state.loss, state.base, state.slope):
        prefetch(column, later)
    prefetch(state.indptr, later)
    prefetch_row(state.indices, state.indptr[soon])
    prefetch_row(state.per_entry, state.indptr[soon])


@kernel
def _break_hub_triangles(state: Losses, hub: int, u: int) -> int:
    """Take the triangles through ``u`` off the hub's edges, found by bisecting its row."""
    indptr, indices = state.indptr, state.indices
    low, end = indptr[hub], indptr[hub + 1]
    for w in indices[indptr[u] : indptr[u + 1]]:
        high = end
        while low < high:
            middle = (low + high) >> 1
            if indices[middle] < w:
                low = middle + 1
            else:
                high = middle
        if state.marks[w] and low < end and indices[low] == w:
            state.per_entry[low] -= 1
            state.loss[w] = _moved(state.loss[w], -state.slope[hub])
    return 32 * (indptr[u + 1] - indptr[u])
