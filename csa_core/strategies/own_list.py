"""The nodes or edges that the user names, in the user's order."""

import numpy as np

from csa_core.problem import Problem
from csa_core.strategies.plan import Plan


def plan(problem: Problem, *nodes: int) -> Plan:
    order = np.array(nodes, np.int32)
    skipped = order[~problem.allowed[order]]
    note = f"Protected, so not removed: {problem.items.list_names(skipped)}."
    return Plan(order[problem.allowed[order]][: problem.k], note=note if len(skipped) else "")
