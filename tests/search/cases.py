import random
from itertools import combinations

import networkx as nx
import numpy as np

from tests.oracles import random_graph

# Full of ties, which random graphs seldom have.
SYMMETRIC = (
    nx.complete_graph(6),
    nx.windmill_graph(4, 3),
    nx.wheel_graph(8),
    nx.octahedral_graph(),
    nx.barbell_graph(4, 1),
    nx.triangular_lattice_graph(2, 4),
    nx.disjoint_union_all([nx.complete_graph(size) for size in (3, 3, 3, 1)]),
)


def small_case(seed):
    """A graph that brute force can solve, a k, and for odd seeds some protected nodes."""
    rng = random.Random(seed)
    graph = random_graph(seed, 9) if seed % 3 else nx.powerlaw_cluster_graph(10, 2, 0.9, seed)
    if seed % 8 < 2:
        graph = nx.convert_node_labels_to_integers(SYMMETRIC[seed // 8 % len(SYMMETRIC)])
    protected = rng.sample(list(graph), rng.randint(1, len(graph) - 1)) if seed % 2 else []
    return graph, rng.randint(1, min(4, len(graph))), protected


def every_removal(removable, k):
    """One row for each set of at most k removable nodes, true where a node is removed."""
    nodes = np.flatnonzero(removable).tolist()
    sets = [some for size in range(min(k, len(nodes)) + 1) for some in combinations(nodes, size)]
    removed = np.zeros((len(sets), len(removable)), bool)
    for row, some in enumerate(sets):
        removed[row, list(some)] = True
    return removed
