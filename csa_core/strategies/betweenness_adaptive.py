"""The node or edge of highest betweenness, recomputed after every removal."""

import numpy as np

from csa_core.measures.betweenness import VISITS_PER_SECOND, betweenness
from csa_core.network import Network
from csa_core.network.items import ITEMS
from csa_core.problem import Problem
from csa_core.search.deadline import Deadline
from csa_core.strategies import betweenness as ranked_once
from csa_core.strategies.plan import Plan
from csa_core.work.progress import part


def plan(problem: Problem) -> Plan:
    intact, deadline = problem.network, Deadline(problem.time_limit)
    left = np.arange(problem.items.count)  # the positions that those left had at first
    residual = Network(tuple(range(intact.n_nodes)), intact.indptr, intact.indices)
    order: list[int] = []
    is_estimated, n_recomputed = False, 0
    while len(order) < problem.k:
        visits = min(ranked_once.EXACT_VISITS, deadline.left * VISITS_PER_SECOND)
        with part(n_recomputed, problem.k):
            scores, n_sampled = betweenness(
                residual.indptr,
                residual.indices,
                visits,
                problem.seed + n_recomputed,
                problem.of_edges,
            )
        is_estimated, n_recomputed = is_estimated or n_sampled > 0, n_recomputed + 1
        n_taken = problem.k - len(order) if deadline.passed else 1
        best = ranked_once.most_between(scores, problem.allowed[left], n_taken)
        order += left[best].tolist()
        residual, left = ITEMS[problem.fails](residual).without(best), np.delete(left, best)
    notes = [f"Betweenness is estimated from starting nodes sampled with seed {problem.seed}."]
    notes *= is_estimated
    if n_recomputed < problem.k:
        notes.append(
            f"Time ran out at removal {n_recomputed:,}, so the rest follow the ranking made then."
        )
    return Plan(np.array(order), note=" ".join(notes))


def estimate_seconds(network: Network, k: int) -> float:
    return k * ranked_once.estimate_seconds(network, 1)
