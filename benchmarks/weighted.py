"""A whole attack under each weighted or directed coefficient, beside igraph's one Barrat figure."""

import math
from dataclasses import replace
from functools import partial
from statistics import geometric_mean

import igraph
import numpy as np

import csa_core as csa
from benchmarks.common import fastest, header, networks, row
from benchmarks.engine import FILES
from csa_core.network.arcs import Arcs
from csa_core.network.weights import Weights

CLUSTERINGS = ("weighted", "barrat", "directed", "directed_weighted")


def with_seeded_weights(net: csa.Network) -> csa.Network:
    rng = np.random.default_rng(0)
    weights = Weights(net.edge_array(), rng.lognormal(0, 1, net.n_edges))
    return replace(net, weights=weights, arcs=Arcs(rng.integers(1, 4, net.n_edges, np.uint8), True))


def whole_attack(net: csa.Network, clustering: str) -> list[float]:
    """On a fresh copy, so that counting and weighing the triangles is paid for too."""
    return csa.attack(replace(net), "10%", clustering=clustering).alcc


def run() -> None:
    header("Network", "igraph's Barrat, ms", *(f"`{name}`, × igraph" for name in CLUSTERINGS))
    ratios = []
    for name, plain in networks(FILES).items():
        net = with_seeded_weights(plain)
        graph = igraph.Graph(net.n_nodes, net.edge_array().tolist())
        local = partial(graph.transitivity_local_undirected, mode="zero")
        barrat = partial(local, weights=net.edge_weights.tolist())
        assert math.isclose(whole_attack(net, "barrat")[0], np.mean(barrat()))
        peer = fastest(barrat)
        ratios.append([fastest(partial(whole_attack, net, one)) / peer for one in CLUSTERINGS])
        row(name, f"{1000 * peer:.1f}", *(f"{ratio:.2f}" for ratio in ratios[-1]))
    row("Geometric mean", "", *(f"{geometric_mean(c):.2f}" for c in zip(*ratios, strict=True)))
