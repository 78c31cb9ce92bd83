"""The node with the highest degree, updated after every removal."""

from csa_core.problem import Problem
from csa_core.strategies.highest_first import DEGREE, remove_highest
from csa_core.strategies.plan import Plan


def plan(problem: Problem) -> Plan:
    return remove_highest(problem, DEGREE)
