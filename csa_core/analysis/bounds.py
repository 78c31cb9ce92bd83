"""A proved floor under the ALCC that any attack can reach."""

from collections.abc import Hashable, Iterable
from functools import cache

import numpy as np
from scipy.sparse import csr_array

from csa_core.checks import real_number
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.search.deadline import Deadline
from csa_core.search.exact import QUICK_SLICES, branch_and_bound
from csa_core.search.floor_ascent import ROUNDING, ascend, floor_from
from csa_core.search.reversible import triangle_worth
from csa_core.search.stars import build_stars, star_work
from csa_core.strategies.refined import greedy_start
from csa_core.work.progress import part, pause

_ROUNDS = ((3, 100), (8, 400), (11, 500), (14, 500))
"""How many neighbours a star tracks, and the steps of ascent. Each round guides the next."""
_FEWEST_STEPS = 20
_WORK_PER_SECOND = 200_000_000
_MOST_WORK = 60_000_000
"""Caps one step at a fraction of a second, and the memory at about a gigabyte."""
_CONVERGED = 0.001
_MOST_EDGES_EXACT = 500_000


def lower_bound(
    net: Network, k: int | str, time_limit: float = 10, protected: Iterable[Hashable] = ()
) -> float:
    """A proved floor: no removal of at most ``k`` unprotected nodes takes ALCC below it.

    Parameters
    ----------
    net : Network
    k : int or str
        A count of nodes, or a share such as ``"5%"``.
    time_limit : float
        Seconds to spend. More time lets the floor come closer to the best attack.
    protected : iterable of ids
        Nodes that cannot fail.

    Returns
    -------
    float

    Notes
    -----
    The floor is valid whenever the search stops, and the search returns early once it stops
    improving. Where a moment of exact search succeeds, the floor is the optimum itself.

    Examples
    --------
    >>> clique = Network.from_edges([(u, v) for u in range(5) for v in range(u)])
    >>> round(lower_bound(clique, 2), 6), lower_bound(clique, 3)
    (1.0, 0.0)
    """
    time_limit = real_number(time_limit, "The time limit")
    return prove_floor(Problem.checked(net, k, protected, time_limit=time_limit))


def prove_floor(problem: Problem) -> float:
    """The floor of ``lower_bound``, found within the problem's time limit."""
    network = problem.network
    # Restoring a node that is in no triangle never raises ALCC, so no best attack needs one.
    problem = problem.allowing_only(problem.allowed & (network.lcc > 0))
    if problem.k == 0:
        return max(0.0, network.alcc - ROUNDING)
    compile_proofs()
    deadline = Deadline(problem.time_limit)
    with pause():
        optimum = easy_optimum(problem, deadline)
    if optimum is not None:
        return max(0.0, optimum - ROUNDING)
    return relaxed_floor(network, problem.k, problem.allowed, deadline)


def relaxed_floor(network: Network, k: int, removable: Array, deadline: Deadline) -> float:
    """The floor from triangle weights, raised by rounds of dual ascent while time lasts.

    ``removable`` holds at least ``k`` ≥ 1 nodes, all of them in triangles.
    """
    weights = _triangle_weights(network)
    fee = max(float(np.partition(weights[removable], -k)[-k]), network.alcc)
    constant = network.lcc.sum() * (1 - ROUNDING)
    constant -= np.maximum(weights[removable] - fee, 0).sum() * (1 + ROUNDING)
    floor = floor_from(float(constant), fee, k, network.n_nodes)

    # Until the stars have shown which nodes they want, the heavy ones are the best guess.
    guess, usage = 0.05 * weights / weights.max(), np.zeros(network.n_nodes)
    for number, (width, n_steps) in enumerate(_ROUNDS):
        work = star_work(network, width)
        if work > min(_MOST_WORK, deadline.left * _WORK_PER_SECOND / _FEWEST_STEPS):
            break
        with pause(at=number / len(_ROUNDS)):
            stars = build_stars(network, removable, width, usage + guess)
        with part(number, len(_ROUNDS)):
            reached, fee, usage = ascend(network, stars, k, fee, n_steps, deadline)
        gain, floor = reached - floor, max(floor, reached)
        if number and (gain <= _CONVERGED * floor or stars.n_tracked.max() < width):
            break
    return floor


def easy_optimum(problem: Problem, deadline: Deadline) -> float | None:
    """The optimum itself, if a moment of exact search proves it."""
    if problem.k == 0 or problem.network.n_triangles == 0:
        return problem.network.alcc
    if problem.network.n_edges > _MOST_EDGES_EXACT:
        return None
    start, _ = greedy_start(problem)
    found, proved = branch_and_bound(problem, start, deadline, QUICK_SLICES)
    return found.alcc if proved else None


def _triangle_weights(network: Network) -> Array:
    """By node: what its triangles add to the sum of LCCs, the most that its removal can gain."""
    shared = csr_array(
        (network.triangles.per_entry, network.indices, network.indptr), (network.n_nodes,) * 2
    )
    return network.lcc + shared @ triangle_worth(int(network.degrees.max()))[network.degrees]


def compile_proofs() -> None:
    """Call this before starting a clock, so that compiling does not use up the time limit."""
    with pause("Compiling, on first use only"):
        _run_on_a_toy()


@cache
def _run_on_a_toy() -> None:
    toy = Network.from_edges([(u, v) for u in range(4) for v in range(u)])
    removable = np.ones(toy.n_nodes, bool)
    easy_optimum(Problem(toy, 1), Deadline())
    ascend(toy, build_stars(toy, removable, 2, toy.lcc), 1, 1.0, 1, Deadline())
