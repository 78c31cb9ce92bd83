"""The node whose removal leaves the lowest transitivity, updated after every removal.

Removing u takes 3·T(u) from the closed paths of two edges, and from all such paths it takes the
d(u)(d(u) − 1)/2 through u and the Σ (d(v) − 1) that end at u.
"""

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.measures.highest import OUT
from csa_core.measures.residual import Residual, new_residual, remove_node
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
    network = problem.network
    state, degrees = new_residual(network), network.degrees.astype(np.int64)
    paths = degrees * (degrees - 1) // 2 + neighbour_sums(problem, degrees - 1)
    scale = 1 << (60 - int(paths.max()).bit_length())  # a node's closed paths are among its paths
    triangles = network.triangles.per_node.astype(np.int64)
    ratios = new_ratios(problem, triangles * 3 * scale, paths, float(scale))
    order, left = np.empty(problem.k, np.int32), np.array([network.n_triangles, network.n_wedges])
    n_removed = run_in_slices(
        lambda done: _advance(state, ratios, triangles, order, left, done), problem.k
    )
    return filled_up(problem, order[:n_removed])


@kernel
def _advance(
    state: Residual, ratios: Ratios, triangles: Array, order: Array, left: Array, done: int
) -> int:
    """``triangles`` has the counts that ``ratios`` knows; ``left`` all triangles and all paths."""
    work, none, per_triangle = 0, signed(0), 3 * signed(ratios.scale)
    while done < len(order) and left[0] and work < SLICE_WORK:
        u, search_cost = lowest(ratios, 3.0 * left[0], left[1])
        order[done] = u
        done += 1
        left[0] -= triangles[u]
        left[1] -= ratios.divisor_drops[u]
        ratios.keys[u] = OUT
        n_touched, cost = remove_node(state, u)
        work += search_cost + cost
        for v in state.touched[:n_touched]:
            change = (state.triangles[v] - triangles[v]) * per_triangle
            triangles[v] = state.triangles[v]
            shift(ratios, signed(v), change, 1 - n_touched - state.degrees[v])
            for w in state.indices[state.indptr[v] : state.indptr[v + 1]]:
                shift(ratios, signed(w), none, signed(-1))
            work += 4 * (state.indptr[v + 1] - state.indptr[v])
    return done
