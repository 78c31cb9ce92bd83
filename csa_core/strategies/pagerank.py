"""Rank by PageRank before any removal, and keep that order."""

import numpy as np
from scipy.sparse import csr_array

from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE, rank_once
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.plan import Plan
from csa_core.work.progress import checkpoint

DAMPING = 0.85
_MOST_ROUNDS = 200
"""Each round shrinks the error by the damping, so this many leave only rounding."""


def plan(problem: Problem) -> Plan:
    return Plan(rank_once(pagerank(problem.network), problem.allowed, problem.k))


def pagerank(network: Network) -> Array:
    """Every node's PageRank, as a multiple of the highest."""
    shares = DAMPING / network.degrees[network.indices]
    walk = csr_array((shares, network.indices, network.indptr), (network.n_nodes,) * 2)
    # A walker on a node with no edge jumps anywhere alike, which only scales the result.
    scores = np.ones(network.n_nodes)
    for done in range(_MOST_ROUNDS):
        checkpoint(done / _MOST_ROUNDS)
        earlier, scores = scores, 1 + walk @ scores
        if np.abs(scores - earlier).max() < TIE / 100 * scores.max():
            break
    return scores / scores.max()
