"""The greedy on edges beside igraph's one ALCC, beside a hub and beside brute force."""

from dataclasses import replace
from functools import partial
from itertools import combinations
from statistics import geometric_mean

import igraph
import numpy as np

import csa_core as csa
from benchmarks.common import fastest, header, networks, row, seconds
from csa_core.datasets.generators import generate
from csa_core.measures.betweenness import betweenness

FILES = ("hep.txt", "ca-GrQc.txt", "facebook_combined.txt", "email-Enron.txt")


def whole_attack(net: csa.Network, k: str = "1%") -> float:
    """On a fresh copy, so that the triangle count is paid for too."""
    return csa.attack_edges(replace(net), k).alcc[-1]


def speed_table(nets: dict[str, csa.Network]) -> None:
    header("Network", "ALCC after 1%", "Greedy, ms", "× igraph's one ALCC")
    ratios = []
    for name, net in nets.items():
        graph, left = igraph.Graph(net.n_nodes, net.edge_array().tolist()), whole_attack(net)
        ours = fastest(partial(whole_attack, net), 15)
        ratios.append(ours / fastest(partial(graph.transitivity_avglocal_undirected, "zero"), 15))
        row(name, f"{left:.4f}", f"{1000 * ours:.1f}", f"{ratios[-1]:.2f}")
    row("Geometric mean", "", "", f"{geometric_mean(ratios):.2f}")


def betweenness_table(nets: dict[str, csa.Network]) -> None:
    header("Network", "Exact edge betweenness, s", "× igraph")
    for name, net in nets.items():
        graph, scores = igraph.Graph(net.n_nodes, net.edge_array().tolist()), []
        exact = partial(betweenness, net.indptr, net.indices, of_edges=True)
        exact(budget=1)  # compiles
        ours = seconds(lambda: scores.append(exact().scores))  # noqa: B023
        peer = seconds(lambda: scores.append(graph.edge_betweenness()))  # noqa: B023
        assert np.allclose(*scores)
        row(name, f"{ours:.2f}", f"{ours / peer:.2f}")


def hub_table() -> None:
    header("A hub's neighbours", "Windmill, 30% of the edges, s", "Holme–Kim with the hub, 10%, s")
    for size in (25_000, 50_000, 100_000, 200_000):
        spokes = np.column_stack((np.full(size, -1), np.arange(size)))
        rims = np.arange(size).reshape(-1, 2), generate("holme_kim", n=size, m=5).edge_array()
        nets = (csa.Network.from_edges(np.vstack((spokes, rim))) for rim in rims)
        attacks = map(partial, [whole_attack] * 2, nets, ("30%", "10%"))
        row(f"{size:,}", *(f"{fastest(attack, 2):.2f}" for attack in attacks))


def lowest_alcc(net: csa.Network, k: int) -> float:
    """By brute force, over every set of k edges."""
    edges, found = net.edge_array(), net.alcc
    sets = np.array(list(combinations(range(len(edges)), k)))
    for some in np.array_split(sets, len(sets) // 5000 + 1):
        linked = np.zeros((len(some), net.n_nodes, net.n_nodes), np.float32)
        linked[:, edges[:, 0], edges[:, 1]] = 1
        linked[np.arange(len(some))[:, None], edges[some, 0], edges[some, 1]] = 0
        linked += linked.transpose(0, 2, 1).copy()
        degrees, closed = linked.sum(2, float), (linked @ linked * linked).sum(2, float)
        found = min(found, (closed / np.maximum(degrees * (degrees - 1), 1)).mean(axis=1).min())
    return found


def quality_table() -> None:
    header("k, on 200 graphs", "Greedy is optimal", "Mean share of the best fall", "Worst")
    nets = [generate("erdos_renyi", n=14, p=0.35, seed=seed) for seed in range(200)]
    for k in (2, 3, 4):
        falls = [
            (net.alcc - whole_attack(net, str(k)), net.alcc - lowest_alcc(net, k)) for net in nets
        ]
        shares = np.array([greedy / best for greedy, best in falls])
        row(k, f"{np.mean(shares > 1 - 1e-9):.0%}", f"{shares.mean():.1%}", f"{shares.min():.0%}")


def run() -> None:
    nets = {name: net for name, net in networks(FILES).items() if name in FILES}
    for table in (
        partial(speed_table, nets),
        hub_table,
        quality_table,
        partial(betweenness_table, nets),
    ):
        table()
        print()
