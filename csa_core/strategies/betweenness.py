"""Rank by betweenness before any removal, and keep that order."""

from csa_core.kernels.jit import Array
from csa_core.measures.betweenness import (
    MIN_SOURCES,
    VISITS_PER_SECOND,
    betweenness,
    search_costs,
)
from csa_core.measures.highest import TIE, rank_once
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.plan import Plan

EXACT_VISITS = 1.5e9
"""The work, a few seconds' worth, beyond which sources are sampled."""


def plan(problem: Problem) -> Plan:
    network = problem.network
    scores, n_sampled = betweenness(
        network.indptr, network.indices, EXACT_VISITS, problem.seed, problem.of_edges
    )
    note = sampling_note("Betweenness", n_sampled, problem)
    return Plan(most_between(scores, problem.allowed, problem.k), note=note)


def sampling_note(score: str, n_sampled: int, problem: Problem) -> str:
    note = (
        f"{score} is estimated from {n_sampled:,} of {problem.network.n_nodes:,} starting nodes, "
        f"sampled with seed {problem.seed}."
    )
    return note if n_sampled else ""


def most_between(scores: Array, allowed: Array, k: int) -> Array:
    """Rank on scores scaled to at most 1, where the tolerance for ties exceeds rounding."""
    return rank_once(scores, allowed, k, TIE * max(1.0, scores.max()))


def estimate_seconds(network: Network, k: int) -> float:
    costs = search_costs(network.indptr, network.indices)
    visits = min(costs.sum(), max(EXACT_VISITS, MIN_SOURCES * costs.mean()))
    slowdown = min(4.0, 1 + network.n_nodes / 60_000)  # large networks outgrow the CPU's cache
    return float(visits * slowdown / VISITS_PER_SECOND)
