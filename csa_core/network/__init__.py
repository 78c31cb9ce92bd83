"""The immutable ``Network``: its adjacency, ids, names, weights and attributes."""

from csa_core.network.graph import Network, Origin, build_network, require_network

__all__ = ["Network", "Origin", "build_network", "require_network"]
