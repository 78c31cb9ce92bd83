"""Keep any coefficient's sums right while nodes or edges fail.

Subtracting a heavy edge from a sum leaves mostly rounding. So a node is counted afresh once its
divisor has shrunk much, and a figure without its one dominant edge is summed and not subtracted.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel, signed
from csa_core.kernels.prefetch import prefetch, prefetch_row, upcoming
from csa_core.network import Network
from csa_core.network.coefficients import Sums, divisors, share_at

RECOUNT_BELOW, SUM_BELOW = 1 / 64, 1 / 1024
"""As shares of the divisor at the node's last count."""


class Scratch(NamedTuple):
    counted_at: Array
    """(N,) Each node's divisor at its last count."""
    marks: Array
    """(N,) During ``gather``: 1 + the edge to each neighbour."""
    hits: Array
    """What ``gather`` found."""
    touched: Array
    """After a failure: the nodes whose sums changed."""
    broken: Array
    """After a failure: the other edges of the broken triangles, by one of their halves."""


def begin(network: Network, clustering: str) -> tuple[Sums, Scratch]:
    """The state of the intact network, to be changed."""
    intact, n_nodes = network.sums(clustering), network.n_nodes
    changing = Sums._fields[Sums._fields.index("shares") :]
    sums = intact._replace(**{name: getattr(intact, name).copy() for name in changing})
    room = 2 * int(sums.triangles.max()) + 2
    marks, touched = np.zeros((2, n_nodes), np.uint32)
    return sums, Scratch(
        divisors(sums), marks, np.empty(room, np.uint32), touched, np.empty(room, np.uint32)
    )


@kernel
def divisor(by_strength: bool, total: float, squares: float, degree: float) -> float:
    found = total * (degree - 1) if by_strength else total * total - squares
    return found if degree > 1 and found > 0 else np.inf


@kernel
def value_of(sums: Sums, v: int) -> float:
    """The local clustering of ``v``."""
    below = divisor(sums.by_strength, sums.totals[v], sums.squares[v], float(sums.degrees[v]))
    return min(max(sums.numerators[v] / below, 0.0), 1.0) if sums.triangles[v] else 0.0


@kernel
def gather(sums: Sums, marks: Array, hits: Array, u: int) -> tuple[int, int]:
    """List the edges opposite ``u`` in its triangles; return their number and the work done.

    The caller must ``unmark``.
    """
    indices, heads, alive, out_indptr = sums.indices, sums.out_indices, sums.alive, sums.out_indptr
    start, stop = np.uint32(sums.indptr[u]), np.uint32(sums.indptr[u + 1])
    for entry in range(start, stop):
        edge = sums.halves[entry] >> np.uint32(1)
        marks[np.uint32(indices[entry])] = (edge + 1) * alive[edge]
    n_hits, work = 0, 8 + 4 * (signed(stop) - signed(start))
    for entry in range(start, stop if sums.triangles[u] else start):
        j = np.uint32(indices[entry])
        prefetch(out_indptr, upcoming(indices, entry, 8))
        prefetch_row(heads, out_indptr[upcoming(indices, entry, 4)])
        if marks[j]:
            for edge in range(out_indptr[j], out_indptr[j + 1]):
                hits[np.uint32(n_hits)] = edge
                n_hits += marks[heads[edge]] > 0
            work += signed(out_indptr[j + 1]) - signed(out_indptr[j])
    n_alive = 0
    for edge in hits[:n_hits]:
        hits[np.uint32(n_alive)] = edge
        n_alive += alive[edge]
    return n_alive, work + 4 * n_hits


@kernel
def unmark(sums: Sums, marks: Array, u: int) -> None:
    for entry in range(np.uint32(sums.indptr[u]), np.uint32(sums.indptr[u + 1])):
        marks[np.uint32(sums.indices[entry])] = 0


@kernel
def tally(sums: Sums, scratch: Scratch, v: int, skipped: int) -> float:
    """The clustering of ``v`` without one of its edges, summed afresh.

    If none is ``skipped`` (−1), the fresh sums replace the node's old ones.
    """
    marks, owners, amounts = scratch.marks, sums.owners, sums.amounts
    numerator, total, squares, degree = 0.0, 0.0, 0.0, 0.0
    for half in sums.halves[sums.indptr[v] : sums.indptr[v + 1]]:
        if skipped < 0:
            sums.shares[half] = 0.0
        if sums.alive[half >> 1] and half >> 1 != skipped:
            total += amounts[half >> 1]
            squares += amounts[half >> 1] ** 2
            degree += 1
    n_hits, _ = gather(sums, marks, scratch.hits, v)
    for edge in scratch.hits[:n_hits]:
        one, other = marks[owners[2 * edge]] - 1, marks[owners[2 * edge + 1]] - 1
        if skipped in (one, other):
            continue
        share = share_at(sums, one, other, edge)
        numerator += share
        if skipped < 0:
            sums.shares[2 * one + (owners[2 * one] != v)] += share
            sums.shares[2 * other + (owners[2 * other] != v)] += share
    unmark(sums, marks, v)
    below = divisor(sums.by_strength, total, squares, degree)
    if skipped < 0:
        sums.numerators[v], sums.totals[v], scratch.counted_at[v] = numerator, total, below
    return numerator / below


@kernel
def _cut(sums: Sums, scratch: Scratch, half: int) -> None:
    """The owner of this half loses its edge, which is no longer alive."""
    v, amount = signed(sums.owners[half]), sums.amounts[half >> 1]
    sums.numerators[v] -= sums.shares[half]
    sums.totals[v] -= amount
    sums.squares[v] -= amount * amount
    sums.degrees[v] -= 1
    below = divisor(sums.by_strength, sums.totals[v], sums.squares[v], float(sums.degrees[v]))
    if sums.degrees[v] > 1 and not RECOUNT_BELOW * scratch.counted_at[v] <= below < np.inf:
        tally(sums, scratch, v, signed(-1))


@kernel
def fail_node(sums: Sums, scratch: Scratch, u: int) -> tuple[int, int, int]:
    """Return how many nodes are ``touched``, how many triangles are ``broken``, and the work."""
    marks, owners = scratch.marks, sums.owners
    n_broken, work = gather(sums, marks, scratch.broken, u)
    one = np.uint32(1)
    for place in range(n_broken):
        edge = scratch.broken[place]
        tail = scratch.broken[place] = edge << one
        j, h = owners[tail], owners[tail + one]
        to_j, to_h = marks[j] - one, marks[h] - one
        sums.shares[tail] -= share_at(sums, edge, to_j, to_h)
        sums.shares[tail + one] -= share_at(sums, edge, to_h, to_j)
        sums.triangles[j] -= 1
        sums.triangles[h] -= 1
    unmark(sums, marks, u)
    n_touched = 0
    for half in sums.halves[sums.indptr[u] : sums.indptr[u + 1]]:
        if sums.alive[half >> 1]:
            sums.alive[half >> 1] = 0
            scratch.touched[n_touched] = owners[half ^ 1]
            n_touched += 1
            _cut(sums, scratch, signed(half ^ 1))
    sums.degrees[u], sums.triangles[u] = 0, 0
    return n_touched, n_broken, work


@kernel
def fail_edge(sums: Sums, scratch: Scratch, edge: int) -> tuple[int, int, int]:
    """As ``fail_node``. Each triangle has two places in ``broken``, for its halves at the ends."""
    indptr, indices, shares = sums.indptr, sums.indices, sums.shares
    # An edge's tail has the shorter row. The head's is bisected, so a hub costs little.
    u, v = sums.owners[2 * edge], sums.owners[2 * edge + 1]
    sums.alive[edge] = 0
    scratch.touched[0], scratch.touched[1] = u, v
    n_broken, low, end = 0, indptr[v], indptr[v + 1]
    for entry in range(indptr[u], indptr[u + 1] if sums.triangles[u] else 0):
        w, size = indices[entry], end - low
        while size > 1:
            low += (size >> 1) * (indices[np.uint32(low + (size >> 1))] <= w)
            size -= size >> 1
        at_u, at_v = sums.halves[entry], sums.halves[low]
        if indices[low] != w or not (sums.alive[at_u >> 1] and sums.alive[at_v >> 1]):
            continue
        for_w = share_at(sums, at_u >> 1, at_v >> 1, edge)
        for side, (half, other) in enumerate(((at_u, at_v), (at_v, at_u))):
            shares[half] -= share_at(sums, edge, half >> 1, other >> 1)
            shares[half ^ 1] -= for_w
            scratch.broken[2 * n_broken + side] = half
        sums.numerators[w] -= for_w
        sums.triangles[w] -= 1
        scratch.touched[2 + n_broken] = w
        n_broken += 1
    for half in range(2 * edge, 2 * edge + 2):
        sums.triangles[sums.owners[half]] -= n_broken
        _cut(sums, scratch, half)
    return 2 + n_broken, n_broken, 16 * (indptr[u + 1] - indptr[u] + 1)
