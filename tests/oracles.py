"""Slow, obviously right answers from NetworkX and exact fractions."""

import random
from fractions import Fraction
from itertools import combinations

import networkx as nx


def graph_of(text):
    """A graph from text such as "0-1 1-2", with its nodes in numeric order."""
    edges = [tuple(map(int, edge.split("-"))) for edge in text.split()]
    graph = nx.Graph()
    graph.add_nodes_from(sorted({node for edge in edges for node in edge}))
    graph.add_edges_from(edges)
    return graph


def random_graph(seed, most_nodes=14):
    rng = random.Random(seed)
    return nx.gnp_random_graph(rng.randint(3, most_nodes), rng.uniform(0.15, 0.85), seed=seed)


def without(graph, removed):
    residual = graph.copy()
    residual.remove_nodes_from(removed)
    return residual


def exact_lcc(graph):
    return {
        node: Fraction(2 * count, max(1, graph.degree(node) * (graph.degree(node) - 1)))
        for node, count in nx.triangles(graph).items()
    }


def exact_alcc(graph, removed=()):
    lcc = exact_lcc(without(graph, removed))
    return sum(lcc.values(), Fraction(0)) / max(1, len(lcc))


def brute_force_alcc(graph, k, protected=()):
    """The lowest ALCC that removing at most k unprotected nodes can reach."""
    allowed = [node for node in graph if node not in protected]
    return min(
        exact_alcc(graph, removed)
        for size in range(k + 1)
        for removed in combinations(allowed, size)
    )
