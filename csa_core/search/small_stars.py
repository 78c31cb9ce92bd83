"""Stars with few members, which try every way to remove them.

A way is a bit mask with one bit per member, and a highest bit for the centre. Its cost is the
centre's LCC, plus a multiplier for each node removed and each edge of which both ends are.
"""

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.network import Network
from csa_core.search.reversible import number_edges, triangle_worth
from csa_core.search.stars import Members, members_of
from csa_core.work.progress import run_in_slices

_WINDOW = 6.0
"""A mask that costs this many blurs more than the cheapest is left out of the mix."""


class _Tables(NamedTuple):
    """The first three have the shape (n_stars,), and each ``ptr`` (n_stars + 1,)."""

    degrees: Array
    removable: Array
    n_members: Array
    table_ptr: Array
    surviving: Array
    """By star and mask of removed members: how many of the centre's triangles remain."""
    term_ptr: Array
    events: Array
    bits: Array
    """(n_terms, 2): the bits of an edge's ends, the higher first; or a node's bit twice."""
    worth: Array
    per_pair: Array
    bit_counts: Array
    """By mask: how many of its bits are set."""


class _Graph(NamedTuple):
    indptr: Array
    indices: Array
    per_entry: Array
    edge_of: Array


class _Scratch(NamedTuple):
    minima: Array
    costs: Array
    increments: Array
    by_bits: Array


class SmallStars:
    def __init__(self, network: Network, is_centre: Array, removable: Array) -> None:
        members = members_of(network, is_centre, removable)
        centres, n_members = members.centres, np.diff(members.ptr)
        n_bits = int(n_members.max(initial=0)) + 1
        table_ptr = np.append(0, np.cumsum(2**n_members))
        most_terms = int(((n_members + 1) * (n_members + 2) // 2).sum())
        tables = self._tables = _Tables(
            network.degrees[centres].astype(np.int64),
            removable[centres],
            n_members,
            table_ptr,
            np.empty(table_ptr[-1], np.int32),
            np.zeros(len(centres) + 1, np.int64),
            np.empty(most_terms, np.uint32),
            np.empty((most_terms, 2), np.uint8),
            np.empty(most_terms),
            triangle_worth(int(network.degrees.max())),
            np.bitwise_count(np.arange(2**n_bits)),
        )
        counts = network.triangles
        tables.surviving[table_ptr[:-1]] = counts.per_node[centres]
        graph = _Graph(network.indptr, network.indices, counts.per_entry, number_edges(network))
        run_in_slices(lambda star: _fill(tables, members, graph, star), len(centres))

        n_terms = tables.term_ptr[-1]
        self.events, self.worth = tables.events[:n_terms], tables.worth[:n_terms]
        self.pace = np.ones(n_terms)
        costs, increments = np.empty((2, 2**n_bits))
        self._scratch = _Scratch(
            np.empty(len(centres)), costs, increments, np.empty((n_bits, n_bits))
        )

    def solve(self, multipliers: Array, choices: Array, blur: float) -> float:
        tables, scratch = self._tables, self._scratch
        run_in_slices(
            lambda star: _solve(tables, scratch, multipliers, choices, blur, star),
            len(scratch.minima),
        )
        return float(scratch.minima.sum())


@kernel
def _fill(tables: _Tables, members: Members, graph: _Graph, star: int) -> int:
    """Write the tables and terms from this star on, for one slice; return the next star."""
    n_nodes, term, work = len(graph.indptr) - 1, tables.term_ptr[star], 0
    while star < len(members.centres) and work < SLICE_WORK:
        entries = members.entries[members.ptr[star] : members.ptr[star + 1]]
        table = tables.surviving[tables.table_ptr[star] : tables.table_ptr[star + 1]]
        top, per_triangle = len(entries), tables.per_pair[tables.degrees[star]]
        if tables.removable[star]:
            term = _add_term(tables, term, members.centres[star], top, top, table[0] * per_triangle)
        for i in range(top):
            u, shared = signed(graph.indices[entries[i]]), graph.per_entry[entries[i]]
            term, linked = _add_term(tables, term, u, i, i, shared * per_triangle), 0
            if tables.removable[star]:
                term = _add_term(tables, term, n_nodes + graph.edge_of[entries[i]], top, i, 0.0)
            for j in range(i):
                edge = _edge_between(graph, u, graph.indices[entries[j]])
                if edge >= 0:
                    linked |= 1 << j
                    term = _add_term(tables, term, n_nodes + edge, i, j, 0.0)
            # Member i takes its triangles along, but for those that the mask has broken already.
            for mask in range(1 << i):
                table[mask + (1 << i)] = table[mask] - shared + tables.bit_counts[mask & linked]
        star += 1
        tables.term_ptr[star] = term
        work += len(table) + 16 * top * top
    return star


@kernel
def _add_term(tables: _Tables, term: int, event: int, high: int, low: int, worth: float) -> int:
    tables.events[term], tables.worth[term] = event, worth
    tables.bits[term, 0], tables.bits[term, 1] = high, low
    return term + 1


@kernel
def _edge_between(graph: _Graph, u: int, w: int) -> int:
    """The number of the edge from ``u`` to ``w``, or −1."""
    low, high = graph.indptr[u], graph.indptr[u + 1]
    while low < high:
        middle = (low + high) >> 1
        if graph.indices[middle] == w:
            return signed(graph.edge_of[middle])
        if graph.indices[middle] < w:
            low = middle + 1
        else:
            high = middle
    return -1


@kernel
def _solve(
    tables: _Tables, scratch: _Scratch, multipliers: Array, choices: Array, blur: float, star: int
) -> int:
    """Solve from this star on, for one slice; return the next star."""
    work, costs, bits = 0, scratch.costs, tables.bits
    while star < len(scratch.minima) and work < SLICE_WORK:
        n_masks = _cost_masks(tables, scratch, multipliers, star)
        lowest = np.inf
        for mask in range(np.uint64(n_masks)):
            lowest = min(lowest, costs[mask])
        scratch.minima[star] = lowest

        first, stop = np.uint64(tables.term_ptr[star]), np.uint64(tables.term_ptr[star + 1])
        for term in range(first, stop):
            choices[term] = 0.0
        total = 0.0
        for mask in range(n_masks):
            excess = costs[np.uint64(mask)] - lowest
            if excess <= _WINDOW * blur:
                weight = np.exp(-excess / blur)
                total += weight
                for term in range(first, stop):
                    choices[term] += weight * (mask >> bits[term, 0] & mask >> bits[term, 1] & 1)
                work += signed(stop - first)
        for term in range(first, stop):
            choices[term] /= total
        work += 2 * n_masks + 16
        star += 1
    return star


@kernel
def _cost_masks(tables: _Tables, scratch: _Scratch, multipliers: Array, star: int) -> int:
    """Fill ``costs`` with every mask's LCC plus multipliers; return the number of masks."""
    costs, increments, by_bits = scratch.costs, scratch.increments, scratch.by_bits
    n_members, degree = tables.n_members[star], tables.degrees[star]
    n_bits = n_members + tables.removable[star]
    for i in range(n_bits):
        for j in range(i + 1):
            by_bits[i, j] = 0.0
    for term in range(tables.term_ptr[star], tables.term_ptr[star + 1]):
        by_bits[tables.bits[term, 0], tables.bits[term, 1]] = multipliers[term]

    # Bit i doubles the list of masks. ``increments`` holds what it adds to each earlier mask.
    costs[0] = 0.0
    for i in range(n_bits):
        increments[0] = by_bits[i, i]
        for j in range(i):
            size, multiplier = np.uint64(1 << j), by_bits[i, j]
            for mask in range(size):
                increments[size + mask] = increments[mask] + multiplier
        size = np.uint64(1 << i)
        for mask in range(size):
            costs[size + mask] = costs[mask] + increments[mask]

    # Only the masks that keep the centre have an LCC.
    table = tables.surviving[tables.table_ptr[star] :]
    for mask in range(np.uint64(1 << n_members)):
        costs[mask] += table[mask] * tables.per_pair[np.uint64(degree - tables.bit_counts[mask])]
    return 1 << n_bits
