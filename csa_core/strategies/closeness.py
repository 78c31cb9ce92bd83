"""Rank by closeness before any removal, and keep that order."""

from csa_core.measures.closeness import closeness
from csa_core.measures.highest import rank_once
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies import betweenness
from csa_core.strategies.plan import Plan


def plan(problem: Problem) -> Plan:
    network, seed = problem.network, problem.seed
    scores, n_sampled = closeness(network.indptr, network.indices, betweenness.EXACT_VISITS, seed)
    note = betweenness.sampling_note("Closeness", n_sampled, problem)
    return Plan(rank_once(scores, problem.allowed, problem.k), note=note)


def estimate_seconds(network: Network, k: int) -> float:
    return betweenness.estimate_seconds(network, k)  # the same searches
