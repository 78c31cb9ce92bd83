"""Graphs of 30 to 300 nodes that are dense, tied or full of hubs, and a quick oracle for them."""

import os
import random

import networkx as nx
import numpy as np

THOROUGHNESS = int(os.environ.get("CSA_THOROUGHNESS", "1"))
"""Multiplies the number of seeds that the property tests try."""


def separate_cliques(n, draw):
    size = draw.randint(3, n // 2)
    return nx.disjoint_union_all([nx.complete_graph(size)] * -(-n // size))


def overlapping_cliques(n, draw):
    graph = nx.empty_graph(n)
    for _ in range(draw.randint(2, 8)):
        graph.update(nx.complete_graph(draw.sample(range(n), draw.randint(3, n // 2))))
    return graph


def projection(n, draw):
    chance, seed = draw.uniform(0.03, 0.3), draw.randrange(2**31)
    two_mode = nx.bipartite.random_graph(n, draw.randint(5, 40), chance, seed)
    return nx.bipartite.projected_graph(two_mode, range(n))


def hubs(n, draw):
    graph = nx.powerlaw_cluster_graph(n, draw.randint(1, 4), 0.7, draw.randrange(2**31))
    for hub in range(draw.randint(1, 4)):
        graph.add_edges_from((hub, node) for node in range(hub + 1, n) if draw.random() < 0.9)
    return graph


FAMILIES = {
    "clique": lambda n, draw: nx.complete_graph(n),
    "separate cliques": separate_cliques,
    "overlapping cliques": overlapping_cliques,
    "dense random": lambda n, draw: nx.gnp_random_graph(n, draw.uniform(0.6, 0.98), draw),
    "projection": projection,
    "wheel": lambda n, draw: nx.wheel_graph(n),
    "ring lattice": lambda n, draw: nx.circulant_graph(n, range(1, draw.randint(3, n // 3))),
    "triangular lattice": lambda n, draw: nx.triangular_lattice_graph(5, n // 3, periodic=n % 2),
    "hubs": hubs,
}


def dense_case(family, seed, most_nodes=300):
    """A graph on 0 to N − 1 in a shuffled order; on odd seeds some protected nodes; the dice."""
    draw = random.Random(f"{family} {seed}")
    made = FAMILIES[family](round(30 * (most_nodes / 30) ** draw.random() ** 2), draw)
    number = dict(zip(made, draw.sample(range(len(made)), len(made)), strict=True))
    graph = nx.empty_graph(len(made))
    graph.add_edges_from((number[u], number[v]) for u, v in made.edges)
    n_protected = draw.choice([1, 3, len(graph) // 3, len(graph) - 4]) if seed % 2 else 0
    return graph, draw.sample(list(graph), n_protected), draw


class Matrix:
    """A graph's figures straight from their definitions, on its adjacency matrix."""

    def __init__(self, graph):
        self.linked = nx.to_numpy_array(graph, weight=None)
        self.shared = self.linked @ self.linked
        self.present = np.ones(len(graph), bool)

    def remove(self, node):
        self.shared -= np.outer(self.linked[node], self.linked[node])
        self.linked[node] = self.linked[:, node] = 0
        self.present[node] = False

    @property
    def degrees(self):
        return self.linked.sum(axis=1)

    @property
    def triangles(self):
        return np.einsum("ij,ij->i", self.shared, self.linked) / 2

    @property
    def lcc(self):
        return clustering(self.degrees, self.triangles)

    @property
    def alcc(self):
        return self.lcc.sum() / max(self.present.sum(), 1)

    @property
    def losses(self):
        """By node: the sum of all LCCs now, less the sum once that node is gone."""
        after = clustering(self.degrees - self.linked, self.triangles - self.shared * self.linked)
        np.fill_diagonal(after, 0)
        return (self.lcc - after).sum(axis=1)


def clustering(degrees, triangles):
    return 2 * triangles / np.maximum(degrees * (degrees - 1), 1)
