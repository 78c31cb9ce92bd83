"""Rank by loss before any removal, and keep that order."""

from csa_core.measures.highest import rank_once
from csa_core.measures.loss import intact_losses
from csa_core.problem import Problem
from csa_core.strategies.plan import Plan


def plan(problem: Problem) -> Plan:
    network = problem.network
    losses = intact_losses(network)
    return Plan(rank_once(losses, problem.allowed, problem.k))
