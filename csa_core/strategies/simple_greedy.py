"""Rank by loss before any removal, and keep that order."""

from csa_core.kernels.jit import Array
from csa_core.measures.highest import rank_once
from csa_core.measures.loss import intact_losses
from csa_core.measures.move_losses import first_losses
from csa_core.problem import Problem
from csa_core.strategies.plan import Plan


def plan(problem: Problem) -> Plan:
    return Plan(rank_once(losses(problem), problem.allowed, problem.k))


def losses(problem: Problem) -> Array:
    """How much each node or edge alone lowers the sum of the local clusterings."""
    if problem.is_plain:
        return intact_losses(problem.network)
    return first_losses(problem.network, problem.clustering, problem.of_edges)


def effects_alone(problem: Problem) -> Array:
    """The change in ALCC if a node or edge is the only one to fail."""
    n_left = problem.network.n_nodes - (not problem.of_edges)
    return (problem.lcc.sum() - losses(problem)) / max(n_left, 1) - problem.alcc
