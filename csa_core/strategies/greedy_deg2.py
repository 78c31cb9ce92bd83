"""The node whose removal leaves the lowest mean LCC over the nodes of degree 2 or more.

Removing u takes its loss from the sum of LCCs. From the nodes that count it takes u itself, if
it has two neighbours, and each neighbour of degree exactly 2.
"""

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.measures.loss import HUB_DEGREE, HUB_ERROR, Losses, new_losses, remove_and_reprice
from csa_core.network.triangles import lcc_of
from csa_core.problem import Problem
from csa_core.strategies.lowest_ratio import (
    Ratios,
    filled_up,
    lowest,
    neighbour_sums,
    new_ratios,
    shift,
)
from csa_core.strategies.plan import Plan
from csa_core.work.progress import run_in_slices


def plan(problem: Problem) -> Plan:
    network, degrees = problem.network, problem.network.degrees
    state = new_losses(network)
    # Losses are only ever added to, so they can serve as the keys, and keep the tree up to date.
    uncounted = (degrees >= 2) + neighbour_sums(problem, degrees == 2)
    ratios = new_ratios(problem, state.loss, uncounted, state.scale)
    unit = 2.0 ** (62 - network.n_nodes.bit_length())  # a sum in fixed point cannot drift
    lcc = (network.lcc * unit).astype(np.int64)
    left = np.array([lcc.sum(), np.count_nonzero(degrees >= 2)])
    slack = HUB_ERROR * state.scale / max(1, int(np.count_nonzero(degrees > HUB_DEGREE)))
    order = np.empty(problem.k, np.int32)
    n_removed = run_in_slices(
        lambda done: _advance(state, ratios, lcc, unit, order, left, slack, done), problem.k
    )
    return filled_up(problem, order[:n_removed])


@kernel
def _advance(
    state: Losses,
    ratios: Ratios,
    lcc: Array,
    unit: float,
    order: Array,
    left: Array,
    hub_slack: float,
    done: int,
) -> int:
    """``left`` has the sum of ``lcc``, which is in multiples of ``unit``, and the nodes counted."""
    indptr, indices, degrees = state.indptr, state.indices, state.degrees
    work, none, one_fewer = 0, signed(0), signed(-1)
    while done < len(order) and left[0] and work < SLICE_WORK:
        u, cost = lowest(ratios, left[0] / unit, left[1])
        order[done] = u
        done += 1
        left[0] -= lcc[u]
        left[1] -= ratios.divisor_drops[u]
        neighbours = indices[indptr[u] : indptr[u + 1]]
        for v in neighbours:
            if degrees[u] == 2:
                shift(ratios, signed(v), none, one_fewer)
            if degrees[v] == 2:
                shift(ratios, signed(v), none, one_fewer)
            if 2 <= degrees[v] <= 3:  # it is about to leave degree 2, or to reach it
                for w in indices[indptr[v] : indptr[v + 1]]:
                    shift(ratios, signed(w), none, signed(1 if degrees[v] == 3 else -1))
        work += cost + remove_and_reprice(state, ratios.tree, u, hub_slack * left[1])
        for v in neighbours:
            if degrees[v]:
                value = signed(lcc_of(degrees[v], state.triangles[v]) * unit)
                left[0] += value - lcc[v]
                lcc[v] = value
    return done
