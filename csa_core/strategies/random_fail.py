"""Nodes drawn uniformly at random, from the seed."""

import numpy as np

from csa_core.problem import Problem
from csa_core.strategies.plan import Plan


def plan(problem: Problem) -> Plan:
    # A whole permutation, so that a smaller k gives the start of the same order.
    shuffled = np.random.default_rng(problem.seed).permutation(np.flatnonzero(problem.allowed))
    return Plan(shuffled[: problem.k])
