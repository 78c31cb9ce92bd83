"""The immutable ``Network``: its adjacency, ids, names, weights and attributes."""

from csa_core.network.graph import Network, build_network, require_network
from csa_core.network.origin import Origin

__all__ = ["Network", "Origin", "build_network", "require_network"]
