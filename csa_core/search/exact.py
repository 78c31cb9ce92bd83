"""Branch and bound: remove the most promising node, or else keep it for good.

A branch ends when no choice of the remaining removals can beat the best set so far.
Degrees only fall, so a triangle that survives adds at least what it adds now. Removing a
node therefore gains at most the present weight of its triangles.
"""

import math
from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.measures.highest import TIE
from csa_core.problem import Problem
from csa_core.search.anneal import Found
from csa_core.search.deadline import Deadline
from csa_core.search.packing import Packing, new_packing, pack
from csa_core.search.reversible import N_REMOVED, Flips, alcc_of, flip, flip_delta, new_flips
from csa_core.search.selection import select
from csa_core.work.progress import checkpoint

QUICK_SLICES = 3
"""Enough to settle an easy case, and little to lose on a hard one."""


class _Tree(NamedTuple):
    in_triangles: Array
    free: Array
    """True for the nodes that this branch may still remove."""
    path: Array
    """The nodes decided on the way to this branch; those present were kept for good."""
    depth: Array
    gains: Array
    best_present: Array
    best_alcc: Array


def branch_and_bound(
    problem: Problem, start: Found, deadline: Deadline, most_slices: float = math.inf
) -> tuple[Found, bool]:
    """The best set found, ``start`` included, and whether no set of at most k is better."""
    if start.alcc == 0 or deadline.passed:
        return start, start.alcc == 0
    network = problem.network
    state = new_flips(network, start.removed[:0])
    in_triangles = np.flatnonzero(network.lcc > 0)
    tree = _Tree(
        in_triangles,
        problem.allowed.copy(),
        np.empty(len(in_triangles), np.int64),
        np.zeros(1, np.int64),
        np.empty(len(in_triangles)),
        np.ones(network.n_nodes, np.uint8),
        np.array([start.alcc]),
    )
    tree.best_present[start.removed] = 0
    packing, proved, n_slices = new_packing(network, state), False, 0
    while not proved and not deadline.passed and n_slices < most_slices:
        proved = _advance(state, tree, packing, problem.k)
        n_slices += 1
        checkpoint(max(deadline.used, n_slices / most_slices))
    return Found(np.flatnonzero(tree.best_present == 0), float(tree.best_alcc[0])), proved


@kernel
def _advance(state: Flips, tree: _Tree, packing: Packing, k: int) -> bool:
    """Search for one slice; return whether the search is complete."""
    depth, work = tree.depth[0], 0
    while work < SLICE_WORK:
        u, cost = _next_removal(state, tree, packing, k - state.counts[N_REMOVED])
        work += cost
        if tree.best_alcc[0] == 0:
            return True
        if u >= 0:
            tree.path[depth], tree.free[u] = u, False
            depth += 1
        else:
            while depth and state.present[tree.path[depth - 1]]:
                depth -= 1
                tree.free[tree.path[depth]] = True
            if depth == 0:
                return True
            u = tree.path[depth - 1]
        work += flip(state, u, flip_delta(state, u))
    tree.depth[0] = depth
    return False


@kernel
def _next_removal(state: Flips, tree: _Tree, packing: Packing, budget: int) -> tuple[int, int]:
    """Record this set if it is the best; return the node to branch on (or −1) and the work."""
    lcc_sum, n_gains, chosen, highest = 0.0, signed(0), -1, -np.inf
    work = 4 * len(tree.in_triangles)
    for u in tree.in_triangles:
        if not state.present[u] or not state.triangles[u]:
            continue
        lcc_sum += state.triangles[u] * state.per_pair[state.degrees[u]]
        if budget and tree.free[u]:
            gain = -flip_delta(state, u) if budget == 1 else _triangle_weight(state, u)
            work += signed(state.indptr[u + 1]) - signed(state.indptr[u])
            tree.gains[n_gains] = gain
            n_gains += 1
            if gain > highest:
                chosen, highest = u, gain
    state.lcc_sum[0] = lcc_sum  # summed afresh, so that a long search does not drift
    if alcc_of(state) < tree.best_alcc[0] - TIE:
        tree.best_alcc[0] = alcc_of(state)
        for u in tree.in_triangles:
            tree.best_present[u] = state.present[u]

    # A better set has an LCC sum below goal × nodes left, so each removal must gain the goal.
    goal = tree.best_alcc[0] - TIE
    allowance = goal * (len(state.present) - state.counts[N_REMOVED])
    least = lcc_sum - _best_net_gain(tree.gains, n_gains, budget, goal)
    if least >= allowance:
        return -1, work
    if least < 0.5 * allowance and budget > 1 and len(packing.weights):
        least, n_needs = pack(state, packing, tree.free, tree.gains)
        for need in tree.gains[:n_needs]:
            least += need
        work += 16 * len(packing.weights)
        if least - _best_net_gain(tree.gains, n_needs, budget, goal) >= allowance:
            return -1, work
    return chosen, work


@kernel
def _triangle_weight(state: Flips, u: int) -> float:
    """What the triangles through ``u`` add to the sum of all LCCs."""
    weight = state.triangles[u] * state.per_pair[state.degrees[u]]
    for entry in range(state.indptr[u], state.indptr[u + 1]):
        v = state.indices[entry]
        shared = state.present[v] * state.shared[state.edge_of[entry]]
        weight += shared * state.per_pair[state.degrees[v]]
    return weight


@kernel
def _best_net_gain(gains: Array, n_gains: int, budget: int, penalty: float) -> float:
    """The best sum of up to ``budget`` of the first gains, less a penalty each. Reorders them."""
    first = max(n_gains - budget, 0)
    if 0 < first < n_gains:
        select(gains, n_gains, first)
    total = 0.0
    for i in range(first, n_gains):
        total += max(gains[i] - penalty, 0.0)
    return total
