"""The sum of LCCs, split into one small problem per node: its star.

A node's LCC depends only on the node itself, the *centre*, and on its neighbours. Those
neighbours that may be removed are the star's *members*. An *event* is the removal of a node, or
of both ends of an edge. Each star chooses its own copy of the events that touch it. Such a copy is
a *term*, and a Lagrange multiplier on each term pushes the copies to agree.
"""

from typing import NamedTuple, Protocol

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.network import Network

ROUNDING = 1e-9
"""Bounds the relative error of a sum of millions of doubles."""


class Stars(Protocol):
    """A group of stars that are solved in the same way. Every array has the shape (n_terms,)."""

    events: Array
    """A node's position, or the node count plus an edge's number."""
    worth: Array
    """Roughly how much the event lowers the star's LCC, from which the first multipliers come."""
    pace: Array
    """How fast the multiplier should move, from 0 to 1."""

    def solve(self, multipliers: Array, choices: Array, blur: float) -> float:
        """Sum, over the stars, a lower bound on the LCC plus the chosen terms' multipliers.

        ``choices`` receives how far each term's event is part of its star's cheapest removal,
        from 0 to 1. Removals that cost within about ``blur`` of the cheapest are mixed in,
        which steadies the ascent.
        """


class Members(NamedTuple):
    """The members of star i are at ``entries[ptr[i] : ptr[i + 1]]`` of the network's indices."""

    centres: Array
    ptr: Array
    entries: Array


def members_of(network: Network, is_centre: Array, removable: Array) -> Members:
    is_member = np.repeat(is_centre, network.degrees) & removable[network.indices]
    centres, entries = np.flatnonzero(is_centre), np.flatnonzero(is_member)
    ptr = np.append(np.searchsorted(entries, network.indptr[centres]), len(entries))
    return Members(centres, ptr, entries)


def count_members(network: Network, removable: Array) -> Array:
    """For every node, how many of its neighbours may be removed."""
    return np.diff(np.append(0, np.cumsum(removable[network.indices]))[network.indptr])
