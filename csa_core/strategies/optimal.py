"""The best possible set, by branch and bound from the refined search's set."""

import math

from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.search.deadline import Deadline
from csa_core.search.exact import QUICK_SLICES, branch_and_bound
from csa_core.strategies import refined
from csa_core.strategies.plan import Plan
from csa_core.work.progress import pause, stage

DEFAULT_TIME_LIMIT = 60.0
"""Seconds allowed when no limit is given, since a proof can take for ever. ``inf`` lifts it."""
_SLOW_TO_REFINE = 0.2
"""Above these seconds, a quick try at a proof may save the refined search."""
_SETS_PER_SECOND = 1e11
"""Most sets are ruled out without being visited."""


def plan(problem: Problem) -> Plan:
    limit = DEFAULT_TIME_LIMIT if problem.time_limit is None else problem.time_limit
    deadline = Deadline(limit)
    start, penalty = refined.greedy_start(problem)
    found, proved = start, False
    if refined.estimate_seconds(problem.network, problem.k) > _SLOW_TO_REFINE:
        with pause():
            found, proved = branch_and_bound(problem, start, deadline, QUICK_SLICES)
    if not proved:
        with stage(0.0, 0.1):
            annealed, _ = refined.improve(problem, start, penalty, deadline)
        with stage(0.1, 1.0):
            best = min(annealed, found, key=lambda candidate: candidate.alcc)
            found, proved = branch_and_bound(problem, best, deadline)
    note = (
        f"The search stopped at its time limit of {limit:g} s. "
        "This is the best set found; a better one may exist."
    )
    return Plan(
        refined.ordered(problem, found), found.alcc if proved else None, "" if proved else note
    )


def estimate_seconds(network: Network, k: int) -> float:
    """A guess from the number of sets, at most the default time limit."""
    n_candidates = int((network.lcc > 0).sum())
    size = min(k, n_candidates // 2, 40)  # 40 is already far past the limit
    return min(math.comb(n_candidates, size) / _SETS_PER_SECOND, DEFAULT_TIME_LIMIT)
