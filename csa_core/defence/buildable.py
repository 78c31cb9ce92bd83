"""Which new edges can really be built."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from csa_core.checks import real_number
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.network.adjacency import adjacency
from csa_core.network.edge_names import find_edges
from csa_core.network.places import EARTH_RADIUS_KM, kilometres, on_the_globe
from csa_core.words import counted


class Buildable(NamedTuple):
    indptr: Array
    indices: Array
    """Rows of partners: the only ones allowed if ``are_listed``, and otherwise those forbidden."""
    are_listed: bool
    points: Array
    """(N, 3) on the globe, or empty if any length will do."""
    longest: float
    """The square of the longest chord."""

    def partners(self, node: int) -> Array:
        """True for each node that these rules let it be linked to."""
        allowed = np.full(len(self.indptr) - 1, not self.are_listed)
        allowed[self.indices[self.indptr[node] : self.indptr[node + 1]]] = self.are_listed
        allowed[node] = False
        if len(self.points):
            allowed &= ((self.points - self.points[node]) ** 2).sum(axis=1) <= self.longest
        return allowed


def buildable(
    network: Network, candidates: Array | None, max_km: float | None, gone: Array, failed: Array
) -> tuple[Buildable, list[str]]:
    """The rules, and sentences on what they leave out. ``gone`` are nodes, and ``failed`` pairs."""
    points, longest, notes = np.empty((0, 3)), 4.0, []
    if max_km is not None:
        max_km = real_number(max_km, "The greatest length")
        if (found := on_the_globe(network)) is None:
            raise InputError(
                "The network has no coordinates, so its edges have no length. Add a node table "
                "with latitude and longitude, or leave out the greatest length."
            )
        points, longest = found, (2 * np.sin(min(max_km / EARTH_RADIUS_KM, np.pi) / 2)) ** 2
        if n_lost := int(np.isnan(points[:, 0]).sum()):
            notes.append(f"With no coordinates, and so no new edge: {counted(n_lost, 'node')}.")
    if candidates is None:
        return Buildable(*adjacency(failed, network.n_nodes), False, points, longest), notes
    if not len(candidates):
        raise InputError("The list of candidates is empty. Give at least one pair, or no list.")
    is_usable, faults = np.ones(len(candidates), bool), []
    for fault, is_bad in {
        "link a node to itself": candidates[:, 0] == candidates[:, 1],
        "are edges of the intact network": find_edges(network, candidates) >= 0,
        "end at a node that has failed": np.isin(candidates, gone).any(axis=1),
        "are too long": ~(kilometres(points, candidates) <= max_km)
        if max_km is not None
        else False,
    }.items():
        if n_bad := int(np.sum(is_bad & is_usable)):
            faults.append(f"{n_bad:,} that {fault}" if n_bad > 1 else f"1 of those that {fault}")
            is_usable &= ~np.asarray(is_bad)
    left_out = f"Left out of {counted(len(candidates), 'candidate')}: {', '.join(faults)}."
    if not is_usable.any():
        raise InputError(f"No candidate can be built. {left_out} Give pairs that are not linked.")
    rows = adjacency(candidates[is_usable], network.n_nodes)
    return Buildable(*rows, True, points, longest), notes + [left_out] * bool(faults)
