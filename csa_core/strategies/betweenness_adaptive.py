"""The node of highest betweenness, recomputed after every removal."""

import numpy as np

from csa_core.measures.betweenness import betweenness
from csa_core.network import Network
from csa_core.strategies import betweenness as ranked_once
from csa_core.strategies.base import Plan, Request
from csa_core.work.progress import part


def plan(request: Request) -> Plan:
    intact = request.network
    # The ids of this copy are the positions in the intact network.
    residual = Network(tuple(range(intact.n_nodes)), intact.indptr, intact.indices)
    order, n_estimated = [], 0
    for step in range(request.k):
        with part(step, request.k):
            scores, n_sampled = betweenness(
                residual.indptr, residual.indices, ranked_once.EXACT_VISITS, request.seed + step
            )
        n_estimated += n_sampled > 0
        best = ranked_once.most_between(scores, request.allowed[np.array(residual.nodes)], 1)
        order.append(residual.nodes[best[0]])
        residual = residual.without(best)
    note = f"Betweenness is estimated from starting nodes sampled with seed {request.seed}."
    return Plan(np.array(order), note=note if n_estimated else "")


def estimate_seconds(network: Network, k: int) -> float:
    return k * ranked_once.estimate_seconds(network, 1)
