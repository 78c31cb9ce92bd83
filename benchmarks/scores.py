"""Each score beside igraph's, and one file split into many networks."""

import tempfile
import warnings
from functools import partial
from pathlib import Path

import igraph
import numpy as np
import pandas as pd

import csa_core as csa
from benchmarks.common import fastest, header, networks, row, write_edge_csv
from csa_core.measures import centrality
from csa_core.network.weights import Weights
from csa_core.problem import Problem

FILES = ("hep.txt", "ca-GrQc.txt", "facebook_combined.txt", "email-Enron.txt")
PEERS = {
    "degree": lambda graph: graph.degree(),
    "strength": lambda graph: graph.strength(weights="weight"),
    "triangles": lambda graph: graph.transitivity_local_undirected(),
    "lcc": lambda graph: graph.transitivity_local_undirected(),
    "core": lambda graph: graph.coreness(),
    "pagerank": lambda graph: graph.pagerank(),
    "eigenvector": lambda graph: graph.eigenvector_centrality(),
    "closeness": lambda graph: graph.closeness(),
    "betweenness": lambda graph: graph.betweenness(),
}
SLOW = ("closeness", "betweenness")


def score(name: str, net: csa.Network) -> np.ndarray:
    """Exact, and on a fresh copy, so that nothing is known beforehand."""
    fresh = csa.Network(net.nodes, net.indptr, net.indices, weights=net.weights)
    return getattr(centrality, name)(Problem(fresh, 1), centrality.Sample())


def score_table() -> None:
    header("× igraph's time", *PEERS)
    for title, net in networks(FILES).items():
        values = np.random.default_rng(0).random(net.n_edges)
        net = csa.Network(
            net.nodes, net.indptr, net.indices, weights=Weights(net.edge_ends, values)
        )
        graph = igraph.Graph(
            net.n_nodes, net.edge_ends.tolist(), edge_attrs={"weight": values.tolist()}
        )
        cells = []
        for name, peer in PEERS.items():
            if name in SLOW and net.n_nodes > 20_000:  # igraph takes minutes
                cells.append("–")
                continue
            score(name, csa.Network.from_matrix([[0, 2], [2, 0]]))  # compiles
            repeats = 1 if name in SLOW else 7
            ours, theirs = (
                fastest(work, repeats) for work in (partial(score, name, net), partial(peer, graph))
            )
            cells.append(f"{ours / theirs:.2f}")
        row(title, *cells)


def split_table() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_edge_csv(path := Path(folder, "years.csv"), 1_000_000)
        table = pd.read_csv(path)
        table["year"] = np.random.default_rng(0).integers(1970, 2020, len(table))
        table.to_csv(path, index=False)
        whole = fastest(partial(csa.read_network, path), 3)
        split = fastest(partial(csa.read_networks, path, "year"), 3)
    header("A million rows", "As one network, s", "Split into 50, s", "Ratio")
    row("CSV", f"{whole:.2f}", f"{split:.2f}", f"{split / whole:.1f}")


def run() -> None:
    warnings.filterwarnings("ignore", "Some eigenvector")  # igraph's, on several components
    score_table()
    print()
    split_table()
