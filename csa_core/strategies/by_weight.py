"""Rank the edges by weight, before any removal. One without a weight comes last."""

import numpy as np

from csa_core.problem import Problem
from csa_core.strategies.plan import Plan


def plan(problem: Problem, sign: int) -> Plan:
    weights, edges = problem.network.weights, np.flatnonzero(problem.allowed)
    assert weights
    ranked = np.argsort(-sign * weights.strengths[weights.kept][edges], kind="stable")
    return Plan(edges[ranked[: problem.k]])
