import random

import networkx as nx

from tests.oracles import random_graph


def small_case(seed):
    """A graph that brute force can solve, a k, and for odd seeds some protected nodes."""
    rng = random.Random(seed)
    graph = random_graph(seed, 9) if seed % 3 else nx.powerlaw_cluster_graph(10, 2, 0.9, seed)
    protected = rng.sample(list(graph), rng.randint(1, len(graph) - 1)) if seed % 2 else []
    return graph, rng.randint(1, min(4, len(graph))), protected
