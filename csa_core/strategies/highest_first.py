"""The loop behind the strategies that keep removing the node with the highest local measure."""

import numpy as np

from csa_core.clusterings import UNWEIGHTED
from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.measures.failures import Scratch, begin, fail_edge, fail_node, value_of
from csa_core.measures.highest import OUT, TIE, first_best, lift, new_tree
from csa_core.measures.residual import LCC_SCALE, Residual, new_residual, remove_node
from csa_core.network.coefficients import Halves, Sums
from csa_core.network.triangles import lcc_of
from csa_core.problem import Problem
from csa_core.strategies.plan import Plan
from csa_core.work.progress import run_in_slices

DEGREE, TRIANGLES, LCC = range(3)


def remove_highest(problem: Problem, measure: int) -> Plan:
    """Remove the node of highest ``measure``, update its neighbours, repeat."""
    network = problem.network
    if problem.of_edges or (measure == LCC and not problem.is_plain):
        return _remove_any(problem)
    state = new_residual(network)
    values = (state.degrees, state.triangles, network.lcc * LCC_SCALE)[measure]
    scores = np.where(problem.allowed, values.astype(np.int64), OUT)
    tree, order = new_tree(scores), np.empty(problem.k, np.int32)
    run_in_slices(lambda done: _advance(state, scores, tree, measure, order, done), problem.k)
    return Plan(order)


def _remove_any(problem: Problem) -> Plan:
    """The edge in most triangles, or the node that is highest by another coefficient."""
    network, order, halves = problem.network, np.empty(problem.k, np.int32), problem.network.halves
    sums, scratch = begin(network, UNWEIGHTED.name if problem.of_edges else problem.clustering)
    values = sums.shares[2 * halves.edges] / 2 if problem.of_edges else problem.lcc * LCC_SCALE
    scores = np.where(problem.allowed, values.astype(np.int64), OUT)
    state = sums, scratch, halves, problem.of_edges, scores, new_tree(scores), order
    run_in_slices(lambda done: _advance_any(*state, done), problem.k)
    return Plan(order)


@kernel
def _advance_any(
    sums: Sums,
    scratch: Scratch,
    halves: Halves,
    of_edges: bool,
    scores: Array,
    tree: Array,
    order: Array,
    done: int,
) -> int:
    tie, work = signed(0 if of_edges else TIE * LCC_SCALE), 0
    while done < len(order) and work < SLICE_WORK:
        item = order[done] = first_best(tree, scores, tie)
        done += 1
        scores[item] = OUT
        if of_edges:
            _, n_broken, cost = fail_edge(sums, scratch, signed(halves.edges[item]))
            for half in scratch.broken[: 2 * n_broken]:
                scores[halves.rows[half >> 1]] -= scores[halves.rows[half >> 1]] != OUT
        else:
            n_touched, _, cost = fail_node(sums, scratch, item)
            for v in scratch.touched[:n_touched]:
                if scores[v] != OUT:
                    scores[v] = signed(value_of(sums, signed(v)) * LCC_SCALE)
                    lift(tree, signed(v), scores[v])
        work += cost
    return done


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
