"""The sum of LCCs, split into one small problem per node: its star.

A star decides for itself which of its members are removed. Its centre and a few *tracked*
neighbours are the bits of a mask, and every mask is tried with its true degree. Any other
neighbour is *loose*: it is credited with all of its triangles and lowers no degree, which
can only understate the LCC.

An *event* is the removal of a node, or of both ends of an edge. A *term* is one star's view
of one event.
"""

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.network import Network
from csa_core.search.reversible import number_edges, triangle_worth
from csa_core.work.progress import checkpoint, run_in_slices

LOOSE = 255


class Stars(NamedTuple):
    """One star per node that is in a triangle. The centre is the highest bit of a mask."""

    degrees: Array
    removable: Array
    n_tracked: Array
    table_ptr: Array
    surviving: Array
    """By star and mask of removed tracked neighbours: the centre's triangles that remain."""
    term_ptr: Array
    events: Array
    """By term: a node's position, or the node count plus an edge's number."""
    bits: Array
    """By term: its higher and lower bit, equal for a node. Loose terms come last in a star."""
    shared: Array
    """By term of a node: the centre's triangles that it is in."""
    per_pair: Array
    bit_counts: Array
    """By mask: how many of its bits are set."""


class _Members(NamedTuple):
    """Each star's removable neighbours, as entries of ``indices``, the tracked ones first."""

    centres: Array
    ptr: Array
    entries: Array
    indptr: Array
    indices: Array
    per_entry: Array
    edge_of: Array


def star_work(network: Network, width: int) -> int:
    """About how many steps it takes to solve every star once; memory grows likewise."""
    degrees = network.degrees[network.lcc > 0].astype(np.int64)
    n_tracked = np.minimum(degrees, width)
    return int((2 * 2**n_tracked + (8 + n_tracked) * degrees).sum())


def build_stars(network: Network, removable: Array, width: int, priority: Array) -> Stars:
    """Stars that each track up to ``width`` removable neighbours, by positive ``priority``."""
    members = _rank_members(network, removable, priority)
    centres, n_members = members.centres, np.diff(members.ptr)
    n_tracked = np.minimum(n_members, width)
    table_ptr = np.append(0, np.cumsum(2**n_tracked))
    most_terms = int((1 + n_members + n_tracked * (n_tracked + 1) // 2).sum())
    stars = Stars(
        network.degrees[centres].astype(np.int64),
        removable[centres],
        n_tracked,
        table_ptr,
        np.empty(table_ptr[-1], np.int32),
        np.zeros(len(centres) + 1, np.int64),
        np.empty(most_terms, np.uint32),
        np.empty((most_terms, 2), np.uint8),
        np.empty(most_terms, np.int64),
        triangle_worth(int(network.degrees.max())),
        np.bitwise_count(np.arange(2**width)),
    )
    stars.surviving[table_ptr[:-1]] = network.triangles.per_node[centres]
    run_in_slices(lambda done: _fill(stars, members, done), len(centres))
    n_terms = stars.term_ptr[-1]
    return stars._replace(
        events=stars.events[:n_terms], bits=stars.bits[:n_terms], shared=stars.shared[:n_terms]
    )


def _rank_members(network: Network, removable: Array, priority: Array) -> _Members:
    in_triangles, per_entry = network.lcc > 0, network.triangles.per_entry
    owners = np.repeat(np.arange(network.n_nodes), network.degrees)
    entries = np.flatnonzero(in_triangles[owners] & removable[network.indices])
    owners = owners[entries]
    urgency = priority[network.indices[entries]] * (per_entry[entries] + 0.5)
    checkpoint(0.0)
    # The fraction orders the entries within a star without mixing up the stars.
    entries = entries[np.argsort(owners - urgency / (2 * urgency.max()), kind="stable")]
    checkpoint(0.0)
    centres = np.flatnonzero(in_triangles)
    ptr = np.searchsorted(owners, np.append(centres, network.n_nodes))
    return _Members(
        centres, ptr, entries, network.indptr, network.indices, per_entry, number_edges(network)
    )


@kernel
def _fill(stars: Stars, members: _Members, star: int) -> int:
    """Write the tables and terms from this star on, for one slice; return the next star."""
    n_nodes, term, work = len(members.indptr) - 1, stars.term_ptr[star], 0
    while star < len(members.centres) and work < SLICE_WORK:
        entries = members.entries[members.ptr[star] : members.ptr[star + 1]]
        table = stars.surviving[stars.table_ptr[star] : stars.table_ptr[star + 1]]
        top = stars.n_tracked[star]
        if stars.removable[star]:
            term = _add_term(stars, term, members.centres[star], top, top, signed(table[0]))
        for i in range(len(entries)):
            u = signed(members.indices[entries[i]])
            shared, none = signed(members.per_entry[entries[i]]), signed(0)
            if i >= top:
                if shared:
                    term = _add_term(stars, term, u, signed(LOOSE), signed(LOOSE), shared)
                continue
            term, linked = _add_term(stars, term, u, i, i, shared), 0
            if stars.removable[star]:
                term = _add_term(stars, term, n_nodes + members.edge_of[entries[i]], top, i, none)
            for j in range(i):
                edge = _edge_between(members, u, members.indices[entries[j]])
                if edge >= 0:
                    linked |= 1 << j
                    term = _add_term(stars, term, n_nodes + edge, i, j, none)
            for mask in range(1 << i):
                table[mask + (1 << i)] = table[mask] - shared + stars.bit_counts[mask & linked]
        star += 1
        stars.term_ptr[star] = term
        work += len(table) + len(entries) + 16 * top * top
    return star


@kernel
def _add_term(stars: Stars, term: int, event: int, high: int, low: int, shared: int) -> int:
    stars.events[term], stars.shared[term] = event, shared
    stars.bits[term, 0], stars.bits[term, 1] = high, low
    return term + 1


@kernel
def _edge_between(members: _Members, u: int, w: int) -> int:
    """The number of the edge from ``u`` to ``w``, or −1."""
    low, high = members.indptr[u], members.indptr[u + 1]
    while low < high:
        middle = (low + high) >> 1
        if members.indices[middle] == w:
            return signed(members.edge_of[middle])
        if members.indices[middle] < w:
            low = middle + 1
        else:
            high = middle
    return -1
