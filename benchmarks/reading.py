"""Reading GraphML and GML beside igraph: ``python -m benchmarks.reading``.

Times are CPU seconds, the lowest of three. Ours include building the network.
"""

import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import igraph
import networkx as nx
import numpy as np

import csa_core as csa
from benchmarks.common import header, row
from csa_core.datasets.generators import generate

N_EDGES = 300_000
PEERS = {"graphml": igraph.Graph.Read_GraphML, "gml": igraph.Graph.Read_GML}


def cpu_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def graphs() -> dict[str, nx.Graph]:
    """One network: bare, with a weight on every edge, and with one on a random half of them."""
    edges = generate("holme_kim", n=N_EDGES // 10, m=10, p=0.5).edge_array().tolist()
    weights = np.random.default_rng(0).random(len(edges)).round(4).tolist()
    return {
        name: nx.Graph(
            (u, v, {"weight": w} if w < share else {})
            for (u, v), w in zip(edges, weights, strict=True)
        )
        for name, share in (("None", 0), ("All", 2), ("Half", 0.5))
    }


def run() -> None:
    print(f"{N_EDGES:,} edges, written by NetworkX; a ratio below 1 means ours is faster.\n")
    header("Format", "Edges with a weight", "Ours, s", "igraph, s", "Ratio")
    warnings.simplefilter("ignore", RuntimeWarning)  # igraph's, about node ids
    with tempfile.TemporaryDirectory() as folder:
        for name, graph in graphs().items():
            for suffix, peer in PEERS.items():
                path = str(Path(folder, f"network.{suffix}"))
                getattr(nx, f"write_{suffix}")(graph, path)
                assert csa.read_network(path).n_edges == graph.number_of_edges()
                ours, theirs = (cpu_seconds(partial(f, path)) for f in (csa.read_network, peer))
                row(suffix, name, f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.1f}")


if __name__ == "__main__":
    run()
