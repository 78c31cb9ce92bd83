"""Simulated annealing that starts at FAGA's set and keeps the best set it meets."""

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.replay import replay
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.search.anneal import WORK_PER_SECOND, Found, anneal, planned_work
from csa_core.search.deadline import Deadline
from csa_core.search.reversible import without_idle
from csa_core.strategies import fast_greedy
from csa_core.strategies.plan import Plan
from csa_core.work.progress import pause

_CUT_SHORT = "The time limit cut the search short, so a longer one may find a better set."
_NO_NODES = np.empty(0, np.int32)


def plan(problem: Problem) -> Plan:
    deadline = Deadline(problem.time_limit)
    start, penalty = greedy_start(problem)
    found, in_full = improve(problem, start, penalty, deadline)
    return Plan(ordered(problem, found), note="" if in_full else _CUT_SHORT)


def estimate_seconds(network: Network, k: int) -> float:
    return planned_work(network, k) / WORK_PER_SECOND


def greedy_start(problem: Problem, given: Array = _NO_NODES) -> tuple[Found, float]:
    """FAGA's best prefix, and how much its last few removals each lower the sum of LCCs.

    The ``given`` nodes are removed first.
    """
    network = problem.network
    with pause():
        order = fast_greedy.order_after(problem, given)
        curves = replay(problem, order)
    alcc, n_removed = curves.alcc, curves.lowest_step
    losses = -np.diff(alcc * (network.n_nodes - np.arange(len(alcc))))
    penalty = max(float(losses[len(losses) * 9 // 10 :].mean()), float(alcc[n_removed]))
    return Found(order[:n_removed], float(alcc[n_removed])), penalty


def improve(
    problem: Problem, start: Found, penalty: float, deadline: Deadline
) -> tuple[Found, bool]:
    """Anneal from ``start``; also tell whether there was time for all of the work."""
    network, k, allowed = problem.network, problem.k, problem.allowed
    if start.alcc == 0 or k == 1 or not network.lcc[allowed].any():  # nothing beats FAGA here
        return start, True
    if deadline.passed:
        return start, False
    rival = _stranding_attack(problem) or start
    found, in_full = anneal(problem, start, penalty, deadline)
    with pause(at=1.0):
        found = _topped_up(problem, found)
    return (rival if rival.alcc < found.alcc - TIE else found), in_full


def ordered(problem: Problem, found: Found) -> Array:
    """The nodes that the set needs, each step taking the one that lowers ALCC most."""
    with pause(at=1.0):
        needed = without_idle(problem.network, found.removed)
        allowed = np.zeros(problem.network.n_nodes, bool)
        allowed[needed] = True
        return fast_greedy.plan(problem.allowing_only(allowed)).order


def _stranding_attack(problem: Problem) -> Found | None:
    """Strand the node that loses most LCC per removal, and let FAGA go on from there.

    In a clique only the last of these removals lowers ALCC, so single steps do not find them.
    """
    network, allowed = problem.network, problem.allowed
    beside_safe = network.indices[np.repeat(~allowed, network.degrees)]
    n_safe = np.bincount(beside_safe, minlength=network.n_nodes)
    costs = np.maximum(network.degrees - 1, 1)
    gains = np.where((n_safe < 2) & (costs <= problem.k), network.lcc / costs, 0)
    if not gains.any():
        return None
    neighbours = network.neighbours(node := int(gains.argmax()))
    return greedy_start(problem, neighbours[allowed[neighbours]][: costs[node]])[0]


def _topped_up(problem: Problem, found: Found) -> Found:
    """Let FAGA spend the removals that a short walk left unused or spent on idle nodes."""
    needed = without_idle(problem.network, found.removed)
    if len(needed) == problem.k or found.alcc == 0:
        return found
    return greedy_start(problem, needed)[0]
