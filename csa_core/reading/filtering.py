"""Keep only the heavier edges, or only the largest component."""

from dataclasses import replace

import numpy as np

from csa_core.errors import InputError
from csa_core.measures.components import component_labels
from csa_core.network import Network
from csa_core.network.weights import CutOff
from csa_core.words import counted


def apply_cut_off(network: Network, cut_off: CutOff) -> Network:
    """The network at this cut-off, which must leave an edge."""
    cut = network.cut(**cut_off.arguments)
    if cut.n_edges or cut.weights is None:
        return cut
    if cut_off.density is not None:
        raise InputError(f"A density of {cut_off.density:g} leaves no edge. Raise it.")
    raise InputError(
        f"No edge has a weight of {cut_off.min_weight:g} or more; the highest is "
        f"{np.fmax.reduce(cut.weights.strengths):g}. Lower the minimum weight."
    )


def largest_component(network: Network) -> Network:
    """The largest connected part; of equals, the one that appears first."""
    labels = component_labels(network.indptr, network.indices)
    keep = labels == labels[np.bincount(labels)[labels].argmax()]
    part = network.subnetwork(keep)
    note = (
        f"Kept only the largest component, leaving out "
        f"{counted(network.n_nodes - part.n_nodes, 'node')} and "
        f"{counted(network.n_edges - part.n_edges, 'edge')}."
    )
    return replace(part, origin=replace(part.origin, notes=(*part.origin.notes, note)))
