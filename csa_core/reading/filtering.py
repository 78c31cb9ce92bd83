"""The one route from a whole network to the part of it that is studied."""

from dataclasses import replace

import numpy as np

from csa_core.errors import InputError
from csa_core.measures.components import component_labels
from csa_core.network import Network
from csa_core.network.arcs import BOTH
from csa_core.network.filters import Filters
from csa_core.network.weights import CutOff
from csa_core.words import counted


def filtered(network: Network, filters: Filters) -> Network:
    """What these filters leave of the whole network, whatever others it has been through."""
    whole = network.unfiltered
    if filters.cut_off != whole.cut_off:
        whole = whole.cut(**filters.cut_off.arguments)
    if not filters.switches:
        return whole
    part = whole
    for name, keep in _SWITCHES.items():
        part = keep(part) if name in filters.switches else part
    return replace(part, filtered_from=(whole, filters))


def at_cut_off(network: Network, cut_off: CutOff) -> Network:
    """The network at another cut-off, with its other filters applied afresh."""
    return filtered(network, replace(network.filters, cut_off=cut_off))


def apply_cut_off(network: Network, cut_off: CutOff) -> Network:
    """The network at this cut-off, which must leave an edge."""
    cut = at_cut_off(network, cut_off)
    if cut.n_edges or (weights := cut.unfiltered.weights) is None:
        return cut
    if cut_off.density is not None:
        raise InputError(f"A density of {cut_off.density:g} leaves no edge. Raise it.")
    raise InputError(
        f"No edge has a weight of {cut_off.min_weight:g} or more; the highest is "
        f"{np.fmax.reduce(weights.strengths):g}. Lower the minimum weight."
    )


def _mutual_only(network: Network) -> Network:
    if network.arcs is None:
        note = "The network has no direction, so every pair counts as linked both ways."
        return replace(network, origin=network.origin.noting(note))
    part = network.keep_pairs(network.arcs.ways == BOTH)
    if not len(part.pairs):
        raise InputError(
            "No pair of nodes is linked both ways, so no edge would be left. "
            "Keep the one-way pairs too (leave out mutual_only)."
        )
    lost = counted(network.n_edges - part.n_edges, "one-way edge")
    note = f"Kept only the pairs that are linked both ways, leaving out {lost}. All nodes stay."
    return replace(part, origin=part.origin.noting(note))


def _drop_isolated(network: Network) -> Network:
    if not network.n_edges:
        raise InputError("No node has an edge, so none would be left. Keep the isolated nodes.")
    part = network.subnetwork(network.degrees > 0)
    note = f"Left out {counted(network.n_nodes - part.n_nodes, 'isolated node')}, with no edge."
    return replace(part, origin=part.origin.noting(note))


def _largest_component(network: Network) -> Network:
    """The largest connected part; of equals, the one that appears first."""
    labels = component_labels(network.indptr, network.indices)
    keep = labels == labels[np.bincount(labels)[labels].argmax()]
    part = network.subnetwork(keep)
    note = (
        f"Kept only the largest component, leaving out "
        f"{counted(network.n_nodes - part.n_nodes, 'node')} and "
        f"{counted(network.n_edges - part.n_edges, 'edge')}."
    )
    return replace(part, origin=part.origin.noting(note))


_SWITCHES = {
    "mutual_only": _mutual_only,
    "drop_isolated": _drop_isolated,
    "largest_component": _largest_component,
}
"""In the order in which they apply."""
