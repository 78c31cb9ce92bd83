"""A whole attack beside one ALCC measurement by the peers."""

import math
from functools import partial
from statistics import geometric_mean

import igraph
import networkit
import networkx as nx
import numpy as np

import csa_core as csa
from benchmarks.common import fastest, header, networks, row, seconds

FILES = (
    "hep.txt",
    "ca-GrQc.txt",
    "facebook_combined.txt",
    "socfb-Northwestern25.edges.gz",
    "email-Enron.txt",
)


def whole_attack(net: csa.Network) -> tuple[list[float], list[float]]:
    """On a fresh copy, so that the triangle count is paid for too."""
    result = csa.attack(csa.Network(net.nodes, net.indptr, net.indices), "10%")
    return result.alcc, result.max_lcc


def networkit_alcc(graph: networkit.Graph) -> float:
    return np.mean(networkit.centrality.LocalClusteringCoefficient(graph, True).run().scores())


def attack_table(nets: dict[str, csa.Network]) -> None:
    header("Network", "Edges", "FAGA, ms", "igraph, ms", "× igraph", "× NetworKit", "× NetworkX")
    ratios = []
    for name, net in nets.items():
        edges = net.edge_array().tolist()
        in_igraph, in_networkx = igraph.Graph(net.n_nodes, edges), nx.empty_graph(net.n_nodes)
        in_networkx.add_edges_from(edges)
        in_networkit = networkit.nxadapter.nx2nk(in_networkx)
        igraph_alcc = partial(in_igraph.transitivity_avglocal_undirected, mode="zero")
        assert math.isclose(whole_attack(net)[0][0], igraph_alcc())
        assert math.isclose(net.alcc, networkit_alcc(in_networkit))
        ours = fastest(partial(whole_attack, net), 15)
        peers = (
            fastest(igraph_alcc, 15),
            fastest(partial(networkit_alcc, in_networkit), 15),
            seconds(partial(nx.average_clustering, in_networkx)),
        )
        ratios.append([ours / peer for peer in peers])
        times = (f"{1000 * time:.1f}" for time in (ours, peers[0]))
        row(name, f"{net.n_edges:,}", *times, *(f"{ratio:.3g}" for ratio in ratios[-1]))
    means = (f"{geometric_mean(column):.3g}" for column in zip(*ratios, strict=True))
    row("Geometric mean", "", "", "", *means)


def run() -> None:
    attack_table(networks(FILES))
