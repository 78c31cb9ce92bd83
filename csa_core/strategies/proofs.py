"""Prove a lower bound on the ALCC after any attack, by the best method that the time allows."""

from functools import cache

import numpy as np
import scipy  # loads scipy.sparse on first use, which keeps it out of the dashboard's start

from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.search.anneal import Found
from csa_core.search.deadline import Deadline
from csa_core.search.dual_ascent import alcc_bound, ascend
from csa_core.search.exact import QUICK_SLICES, branch_and_bound
from csa_core.search.large_stars import LargeStars
from csa_core.search.reversible import triangle_worth
from csa_core.search.small_stars import SmallStars
from csa_core.search.stars import ROUNDING, Stars, count_members
from csa_core.search.unevenness import slacks
from csa_core.strategies.refined import greedy_start
from csa_core.work.progress import pause, stage

_MOST_EDGES_EXACT = 500_000
_MOST_EDGES_QUICK = 200_000
_SMALL_K, _SMALL_NETWORK = 10, 5000
"""Beyond both, in nodes removed and in edges, a moment of exact search seldom proves anything."""
_MOST_MEMBERS = 14
"""Up to this many, a star tries every set of its members if the time allows."""
_FEWEST_STEPS, _WANTED_STEPS, _MOST_STEPS = 15, 150, 400
_EIGENVALUE_SHARE = 0.3
_COMPILING = "Compiling, on first use only"

# The work of one step, in nanoseconds on the machine of docs/performance.md.
_PER_EDGE, _PER_MEMBER, _PER_MASK, _PER_CASE_AND_MEMBER = 35, 120, 2, 1
_QUICK_WORK = 1.2e9
"""A second, and some room for the error of the estimate."""
_MOST_WORK = 1e9
"""Keeps the memory under about a gigabyte."""


def prove_lower_bound(problem: Problem) -> float:
    """An ALCC that no attack goes below, found within the problem's time limit."""
    network, problem = problem.network, _in_triangles(problem)
    if problem.k == 0:
        return max(0.0, network.alcc - ROUNDING)
    with pause(_COMPILING):
        _compile_exact_search()
    deadline = Deadline(problem.time_limit)
    with pause():
        optimum = easy_optimum(problem, deadline)
    if optimum is not None:
        return max(0.0, optimum - ROUNDING)
    seconds_left = deadline.left
    compile_proofs()
    return relaxed_bound(problem, Deadline(seconds_left))


def has_quick_lower_bound(problem: Problem) -> bool:
    """Whether the bound should take under a second. Finding out takes a moment at most."""
    network = problem.network
    if network.n_edges > _MOST_EDGES_QUICK:
        return False
    problem = _in_triangles(problem)
    n_members = count_members(network, problem.allowed)[network.lcc > 0]
    work = _least_work(network, n_members) + _star_work(n_members, problem.k, _MOST_MEMBERS).sum()
    if work * _MOST_STEPS <= _QUICK_WORK:
        return True
    if problem.k > _SMALL_K and network.n_edges > _SMALL_NETWORK:
        return False
    with pause():
        return easy_optimum(problem, Deadline()) is not None


def _in_triangles(problem: Problem) -> Problem:
    """Restoring a node that is in no triangle never raises ALCC, so no best attack needs one."""
    return problem.allowing_only(problem.allowed & (problem.network.lcc > 0))


def relaxed_bound(problem: Problem, deadline: Deadline) -> float:
    """The Lagrangian bound, or from triangle weights alone if there is no time for that.

    The problem allows at least k ≥ 1 nodes, all of them in triangles.
    """
    network, k = problem.network, problem.k
    bound = _weight_bound(problem)
    n_members = count_members(network, problem.allowed)[network.lcc > 0]
    if _least_work(network, n_members) > min(deadline.left * 1e9 / _FEWEST_STEPS, _MOST_WORK):
        return bound
    with stage(0.0, 0.2):
        _, penalty = greedy_start(problem)
        work = min(deadline.left * 1e9 / _WANTED_STEPS, _MOST_WORK)
        widest, most_counted = _affordable(n_members, k, work)
        stars = build_stars(problem, widest, most_counted, deadline.share(_EIGENVALUE_SHARE))
    with stage(0.2, 1.0):
        return max(bound, ascend(network, stars, k, penalty, _MOST_STEPS, deadline))


def build_stars(
    problem: Problem, widest: int, most_counted: int, deadline: Deadline
) -> list[Stars]:
    """Stars of up to ``widest`` members try every set, and up to ``most_counted`` every number."""
    network, removable = problem.network, problem.allowed
    n_members, in_triangles = count_members(network, removable), network.lcc > 0
    is_large, is_counted = in_triangles & (n_members > widest), n_members <= most_counted
    slack = slacks(network, is_large & is_counted, deadline)
    most_removed = np.minimum(n_members, problem.k) * is_counted
    with pause(at=1.0):
        return [
            SmallStars(network, in_triangles & ~is_large, removable),
            LargeStars(network, is_large, removable, most_removed, slack),
        ]


def _least_work(network: Network, n_members: Array) -> int:
    """The nanoseconds that one step spends on the multipliers, however the stars are solved."""
    return _PER_EDGE * network.n_edges + _PER_MEMBER * int(n_members.sum())


def _star_work(n_members: Array, k: int, widest: int) -> Array:
    """By number of members: the nanoseconds that one step spends on the stars of that size."""
    n_stars = np.bincount(n_members, minlength=_MOST_MEMBERS + 1)
    sizes = np.arange(len(n_stars))
    as_sets = _PER_MASK * 2.0 ** np.minimum(sizes + 1, 60)
    as_numbers = _PER_CASE_AND_MEMBER * sizes * np.minimum(sizes, k)
    return n_stars * np.where(sizes <= widest, as_sets, as_numbers)


def _affordable(n_members: Array, k: int, work: float) -> tuple[int, int]:
    """The ``widest`` and ``most_counted`` for which each kind of star takes half of this work."""
    as_sets = _star_work(n_members, k, _MOST_MEMBERS)[: _MOST_MEMBERS + 1]
    widest, most_counted = (
        int(np.count_nonzero(np.cumsum(each) <= work / 2)) - 1
        for each in (as_sets, _star_work(n_members, k, 0))
    )
    return max(widest, 3), most_counted


def _weight_bound(problem: Problem) -> float:
    """No removal gains more than what the node's triangles add to the sum of LCCs."""
    network, k = problem.network, problem.k
    shared = scipy.sparse.csr_array(
        (network.triangles.per_entry, network.indices, network.indptr), (network.n_nodes,) * 2
    )
    per_triangle = triangle_worth(int(network.degrees.max()))[network.degrees]
    weights = (network.lcc + shared @ per_triangle)[problem.allowed]
    penalty = max(float(np.partition(weights, -k)[-k]), network.alcc)
    constant = network.lcc.sum() * (1 - ROUNDING)
    constant -= np.maximum(weights - penalty, 0).sum() * (1 + ROUNDING)
    return alcc_bound(float(constant), penalty, k, network.n_nodes)


def easy_optimum(problem: Problem, deadline: Deadline) -> float | None:
    """The optimum itself, if a moment of exact search proves it."""
    if problem.k == 0 or problem.network.n_triangles == 0:
        return problem.network.alcc
    if problem.network.n_edges > _MOST_EDGES_EXACT:
        return None
    start, _ = greedy_start(problem)
    found, proved = branch_and_bound(problem, start, deadline, QUICK_SLICES)
    return found.alcc if proved else None


def compile_proofs() -> None:
    """Call this before starting a clock, so that compiling does not use up the time limit."""
    with pause(_COMPILING):
        _compile_exact_search()
        _compile_stars()


@cache
def _compile_exact_search() -> None:
    greedy_start(_toy())
    branch_and_bound(_toy(), Found(np.empty(0, int), 1.0), Deadline())


@cache
def _compile_stars() -> None:
    toy = _toy()
    ascend(toy.network, build_stars(toy, 2, 3, Deadline()), 1, 1.0, 1, Deadline())


def _toy() -> Problem:
    return Problem(Network.from_edges([(u, v) for u in range(4) for v in range(u)][:-1]), 1)
