"""Graphs with weights and arcs, and all five coefficients straight from their definitions."""

import networkx as nx
import numpy as np

import csa_core as csa

CLUSTERINGS = ("unweighted", "weighted", "barrat", "directed", "directed_weighted")


def arc_matrix(graph, seed, orders=12):
    """The weight of each arc, for random directions on a graph of the nodes 0 to N − 1."""
    rng, linked = np.random.default_rng(seed), nx.to_numpy_array(graph, weight=None) > 0
    way = np.triu(rng.integers(1, 4, linked.shape))
    has_arc = linked & ((way & 1) | (way.T & 2) > 0)
    if not orders:  # few values, so that ties are common
        return has_arc * rng.choice([1.0, 8.0], linked.shape, p=[0.9, 0.1])
    return has_arc * 10 ** rng.uniform(-orders / 2, orders / 2, linked.shape)


def network_of(arcs):
    return csa.Network.from_networkx(nx.from_numpy_array(arcs, create_using=nx.DiGraph))


def local(arcs, clustering, largest):
    """Only sums of positive numbers, so that no digit is lost."""
    weights = np.maximum(arcs, arcs.T)
    linked, n_arcs = (weights > 0) * 1.0, (arcs > 0) * 1.0 + (arcs.T > 0)
    degrees = linked.sum(axis=1)
    if clustering == "barrat":
        above, below = (weights * (linked @ linked)).sum(1), weights.sum(1) * (degrees - 1)
    else:
        factors = {
            "unweighted": lambda: linked,
            "weighted": lambda: np.cbrt(weights / largest),
            "directed": lambda: n_arcs,
            "directed_weighted": lambda: np.cbrt(arcs / largest) + np.cbrt(arcs.T / largest),
        }[clustering]()
        above, below = (factors * (factors @ factors)).sum(axis=1), degrees * (degrees - 1)
        if "directed" in clustering:
            below = 2 * (n_arcs.sum(axis=1) ** 2 - (n_arcs**2).sum(axis=1))
    return np.divide(above, below, out=np.zeros(len(arcs)), where=degrees > 1)


def without(arcs, item):
    """A node keeps its place, and loses its arcs."""
    left = arcs.copy()
    if isinstance(item, tuple):
        left[item] = left[item[::-1]] = 0
    else:
        left[item] = left[:, item] = 0
    return left


def edges_of(arcs):
    return [(int(u), int(v)) for u, v in np.argwhere(np.triu(arcs + arcs.T))]


def run(arcs, fails, *arguments, **options):
    attack = csa.attack_edges if fails == "edges" else csa.attack
    return attack(network_of(arcs), *arguments, **options)
