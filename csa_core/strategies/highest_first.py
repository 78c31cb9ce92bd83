"""The loop behind the strategies that keep removing the node with the highest local measure."""

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.measures.highest import OUT, TIE, first_best, lift, new_tree
from csa_core.measures.residual import LCC_SCALE, Residual, new_residual, remove_node
from csa_core.network.triangles import lcc_of
from csa_core.problem import Problem
from csa_core.strategies.plan import Plan
from csa_core.work.progress import run_in_slices

DEGREE, TRIANGLES, LCC = range(3)


def remove_highest(problem: Problem, measure: int) -> Plan:
    """Remove the node of highest ``measure``, update its neighbours, repeat."""
    network = problem.network
    state = new_residual(network)
    values = (state.degrees, state.triangles, network.lcc * LCC_SCALE)[measure]
    scores = np.where(problem.allowed, values.astype(np.int64), OUT)
    tree, order = new_tree(scores), np.empty(problem.k, np.int32)
    run_in_slices(lambda done: _advance(state, scores, tree, measure, order, done), problem.k)
    return Plan(order)


@kernel
def _advance(
    state: Residual, scores: Array, tree: Array, measure: int, order: Array, done: int
) -> int:
    tie, work = int(TIE * LCC_SCALE) if measure == LCC else 0, 0
    while done < len(order) and work < SLICE_WORK:
        u = first_best(tree, scores, tie)
        order[done] = u
        done += 1
        scores[u] = OUT
        n_touched, cost = remove_node(state, u)
        work += cost
        for v in state.touched[:n_touched]:
            if scores[v] == OUT:
                continue
            if measure == LCC:
                scores[v] = signed(lcc_of(state.degrees[v], state.triangles[v]) * LCC_SCALE)
                lift(tree, signed(v), scores[v])
            else:
                scores[v] = state.degrees[v] if measure == DEGREE else state.triangles[v]
    return done
