"""Simulated annealing that starts at FAGA's set and keeps the best set it meets."""

from dataclasses import replace

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.measures.replay import replay
from csa_core.measures.residual import new_residual
from csa_core.network import Network
from csa_core.search.anneal import WORK_PER_SECOND, Found, anneal, planned_work
from csa_core.search.deadline import Deadline
from csa_core.search.reversible import without_idle
from csa_core.strategies import fast_greedy
from csa_core.strategies.base import Plan, Request
from csa_core.work.progress import pause

_CUT_SHORT = "The time limit cut the search short, so a longer one may find a better set."


def plan(request: Request) -> Plan:
    deadline = Deadline(request.time_limit)
    start, fee = greedy_start(request)
    found, in_full = improve(request, start, fee, deadline)
    return Plan(ordered(request, found), note="" if in_full else _CUT_SHORT)


def estimate_seconds(network: Network, k: int) -> float:
    return planned_work(network, k) / WORK_PER_SECOND


def greedy_start(request: Request) -> tuple[Found, float]:
    """FAGA's best prefix, and how much its last few removals each lower the sum of LCCs."""
    network = request.network
    with pause():
        order = fast_greedy.plan(request).order
        state = new_residual(network.indptr, network.indices, network.degrees, network.triangles)
        curves = replay(state, network.lcc, network.n_wedges, order)
    alcc, n_removed = curves.alcc, curves.lowest_step
    losses = -np.diff(alcc * (network.n_nodes - np.arange(len(alcc))))
    fee = max(float(losses[len(losses) * 9 // 10 :].mean()), float(alcc[n_removed]))
    return Found(order[:n_removed], float(alcc[n_removed])), fee


def improve(request: Request, start: Found, fee: float, deadline: Deadline) -> tuple[Found, bool]:
    """Anneal from ``start``; also tell whether there was time for all of the work."""
    network, k, allowed = request.network, request.k, request.allowed
    if start.alcc == 0 or k == 1 or not network.lcc[allowed].any():  # nothing beats FAGA here
        return start, True
    if deadline.passed:
        return start, False
    found, in_full = anneal(network, k, allowed, start, fee, request.seed, deadline)
    with pause(at=1.0):
        return _topped_up(request, found), in_full


def ordered(request: Request, found: Found) -> Array:
    """The nodes that the set needs, each step taking the one that lowers ALCC most."""
    with pause(at=1.0):
        needed = without_idle(request.network, found.removed)
        allowed = np.zeros(request.network.n_nodes, bool)
        allowed[needed] = True
        return fast_greedy.plan(replace(request, k=len(needed), allowed=allowed)).order


def _topped_up(request: Request, found: Found) -> Found:
    """Let FAGA spend the removals that a short walk left unused or spent on idle nodes."""
    needed = without_idle(request.network, found.removed)
    if len(needed) == request.k or found.alcc == 0:
        return found
    rest, kept = request.network.without(needed), np.delete(np.arange(len(request.allowed)), needed)
    more, _ = greedy_start(Request(rest, request.k - len(needed), request.allowed[kept]))
    return Found(np.concatenate((needed, kept[more.removed])), more.alcc)
