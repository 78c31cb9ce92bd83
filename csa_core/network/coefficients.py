"""All five clustering coefficients as one formula, in a form that survives removals.

Each edge has a *factor* f and an *amount* a. A triangle v, j, h gives node v

    f(vj) f(vh) f(jh) · 2     over  (Σa)² − Σa²,   or by strength
    a(vj) + a(vh)             over  Σa · (degree − 1),

where the sums run over the edges of v. Edges are numbered as ``Triangles`` orients them. Edge e
has the *halves* 2e, at its tail, and 2e + 1, at its head.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from csa_core.clusterings import Clustering
from csa_core.kernels.jit import SLICE_WORK, Array, kernel
from csa_core.network.arcs import BOTH
from csa_core.network.triangles import Triangles
from csa_core.network.weights import Weights
from csa_core.work.progress import pause, run_in_slices


class Halves(NamedTuple):
    of_entry: Array
    """(2M,) For each entry of the network's ``indices``, the half at that row's node."""
    entries: Array
    """(2M,) The entry of each half."""
    owners: Array
    """(2M,) The node at each half."""
    rows: Array
    """(M,) Each edge's row in the network's ``edge_array``."""
    edges: Array
    """(M,) The edge in each such row."""


class Sums(NamedTuple):
    """From ``shares`` on, it changes as edges go."""

    indptr: Array
    indices: Array
    out_indptr: Array
    out_indices: Array
    halves: Array
    owners: Array
    factors: Array
    amounts: Array
    by_strength: bool
    is_unweighted: bool
    shares: Array
    """(2M,) What a half's owner gets from the triangles on that edge."""
    alive: Array
    """(M,)"""
    numerators: Array
    """(N,), as are the rest."""
    totals: Array
    squares: Array
    degrees: Array
    triangles: Array


def split_in_halves(indptr: Array, indices: Array, degrees: Array, out_indptr: Array) -> Halves:
    size = len(indices)
    halves = Halves(*np.empty((3, size), np.uint32), *np.empty((2, size // 2), np.uint32))
    _split(indptr, indices, degrees, indptr.copy(), out_indptr.copy(), halves)
    return halves


def edge_figures(
    kind: Clustering, weights: Weights | None, ways: Array | None
) -> tuple[Array, Array]:
    """The factors and amounts of the rows of ``edge_array``."""
    if weights and kind.uses_weights:
        is_by_arc = kind.uses_direction and weights.of_arcs is not None
        scaled = np.abs(weights.on_arcs(ways) if is_by_arc else weights.values[weights.kept])
        scaled /= scaled.max(initial=0)
        if not kind.uses_direction:
            return (scaled, scaled) if kind.by_strength else (np.cbrt(scaled), np.ones(len(scaled)))
    factors = n_arcs = np.where(ways == BOTH, 2.0, 1.0)
    if kind.uses_weights:
        roots = np.cbrt(scaled, out=scaled)
        factors = roots[:, 0] + roots[:, 1] if is_by_arc else n_arcs * roots
    return factors / np.cbrt(2), n_arcs  # a directed triangle counts half


def sum_triangles(
    rows: tuple[Array, Array],
    triangles: Triangles,
    halves: Halves,
    figures: tuple[Array, Array] | None,
    by_strength: bool,
) -> Sums:
    """The sums of an intact network, from its ``edge_figures``; none stand for all ones."""
    n_nodes, n_edges = len(triangles.per_node), len(halves.rows)
    factors, amounts = (
        [one.take(halves.rows) for one in figures] if figures else [np.ones(n_edges)] * 2
    )
    sums = Sums(
        *rows,
        triangles.out_indptr,
        triangles.out_indices,
        halves.of_entry,
        halves.owners,
        factors,
        amounts,
        by_strength,
        not figures,
        np.zeros(2 * n_edges),
        np.ones(n_edges, np.uint8),
        np.zeros(n_nodes),
        np.zeros(n_nodes),
        np.zeros(n_nodes),
        np.diff(rows[0]),
        triangles.per_node,
    )
    if figures:
        _over_triangles(sums, np.empty(0), sums.shares)
    else:
        np.multiply(triangles.per_entry.take(halves.entries), 2.0, out=sums.shares)
    _add_up(sums)
    return sums


def divisors(sums: Sums) -> Array:
    """Infinite where a node has too few neighbours to be clustered."""
    totals = sums.totals
    found = totals * (sums.degrees - 1) if sums.by_strength else totals * totals - sums.squares
    return np.where((sums.degrees > 1) & (found > 0), found, np.inf)


def local_values(sums: Sums) -> Array:
    return np.where(sums.triangles > 0, sums.numerators / divisors(sums), 0).clip(0, 1)


def opposite_sums(sums: Sums, multipliers: Array) -> Array:
    """For each edge, Σ over its triangles of what the third node gets, times its multiplier."""
    found = np.zeros(len(sums.alive))
    _over_triangles(sums, multipliers, found)
    return found


def _over_triangles(sums: Sums, multipliers: Array, found: Array) -> None:
    n_nodes = len(sums.degrees)
    marks, hits = np.zeros(n_nodes, np.uint32), np.empty(n_nodes + 1, np.uint32)
    with pause("Weighing triangles"):
        run_in_slices(lambda done: _visit(sums, multipliers, found, marks, hits, done), n_nodes)


@kernel
def share_at(sums: Sums, one: int, other: int, opposite: int) -> float:
    """What the triangle of these edges gives the node at which the first two meet."""
    if sums.is_unweighted:  # spares the loads
        return 2.0
    a, b, c = np.uint32(one), np.uint32(other), np.uint32(opposite)
    if sums.by_strength:
        return sums.amounts[a] + sums.amounts[b]
    return 2 * sums.factors[a] * sums.factors[b] * sums.factors[c]


@kernel
def _split(
    indptr: Array, indices: Array, degrees: Array, cursor: Array, next_out: Array, halves: Halves
) -> None:
    row = 0
    for u in range(len(degrees)):
        # Rows are sorted, so u is always the next unvisited entry in a later node's row.
        for entry in range(np.uint32(cursor[u]), np.uint32(indptr[u + 1])):
            v = np.uint32(indices[entry])
            is_head = degrees[v] < degrees[u]
            tail = np.uint32(v if is_head else u)
            edge = next_out[tail]
            next_out[tail] += 1
            at_u, at_v = np.uint32(2 * edge + is_head), np.uint32(2 * edge + 1 - is_head)
            halves.of_entry[entry], halves.of_entry[np.uint32(cursor[v])] = at_u, at_v
            halves.entries[at_u], halves.entries[at_v] = entry, cursor[v]
            halves.owners[at_u], halves.owners[at_v] = u, v
            halves.rows[edge], halves.edges[np.uint32(row)] = row, edge
            cursor[v] += 1
            row += 1


@kernel
def _add_up(sums: Sums) -> None:
    for half in range(len(sums.owners)):
        node, amount = sums.owners[half], sums.amounts[half >> 1]
        sums.numerators[node] += sums.shares[half] / 2
        sums.totals[node] += amount
        sums.squares[node] += amount * amount


@kernel
def _visit(sums: Sums, multipliers: Array, found: Array, marks: Array, hits: Array, u: int) -> int:
    """Meet each triangle once. Fill ``found`` per edge if there are multipliers, else per half."""
    indptr, heads, work, one = sums.out_indptr, sums.out_indices, 0, np.uint32(1)
    while u < len(marks) and work < SLICE_WORK:
        for uw in range(indptr[u], indptr[u + 1]):
            marks[heads[uw]] = uw + 1
        for uv in range(indptr[u], indptr[u + 1]):
            v, n_hits, for_u, for_v = heads[uv], 0, 0.0, 0.0
            for vw in range(indptr[v], indptr[v + 1]):  # gathered first, which needs no branch
                hits[np.uint32(n_hits)] = vw
                n_hits += marks[heads[vw]] > 0
            work += 4 + 4 * n_hits + (indptr[v + 1] - indptr[v] >> 1)
            for vw in hits[:n_hits]:
                uw = marks[heads[vw]] - one
                at_u, at_v = share_at(sums, uv, uw, vw), share_at(sums, uv, vw, uw)
                at_w = share_at(sums, uw, vw, uv)
                if len(multipliers):
                    found[vw] += at_u * multipliers[u]
                    found[uw] += at_v * multipliers[v]
                    for_u += at_w * multipliers[heads[vw]]
                else:
                    for_u, for_v = for_u + at_u, for_v + at_v
                    found[uw << one] += at_u
                    found[(uw << one) + one] += at_w
                    found[vw << one] += at_v
                    found[(vw << one) + one] += at_w
            if len(multipliers):
                found[uv] += for_u
            else:
                found[2 * uv] += for_u
                found[2 * uv + 1] += for_v
        for uw in range(indptr[u], indptr[u + 1]):
            marks[heads[uw]] = 0
        u += 1
    return u
