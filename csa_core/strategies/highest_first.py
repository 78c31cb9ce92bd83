"""Keep removing by a local score, updating only the scores that a removal changes."""

from typing import NamedTuple

import numpy as np

from csa_core.clusterings import UNWEIGHTED
from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.measures.failures import Scratch, begin, fail_edge, fail_node, value_of
from csa_core.measures.highest import OUT, TIE, first_best, lift, new_tree
from csa_core.measures.residual import LCC_SCALE, Residual, new_residual, remove_node
from csa_core.network.coefficients import Halves, Sums
from csa_core.network.triangles import lcc_of
from csa_core.problem import Problem
from csa_core.strategies.scores import Ranking
from csa_core.work.progress import run_in_slices

DEGREE, TRIANGLES, LCC = range(3)
_MEASURES = {"degree": DEGREE, "triangles": TRIANGLES, "lcc": LCC}


class Queue(NamedTuple):
    scores: Array
    """By turn, times ``sign``. Of equals, the one whose turn is first is picked."""
    tree: Array
    turns: Array
    """Each node's or edge's turn."""
    items: Array
    """Whose each turn is."""
    order: Array
    sign: int
    tie: int
    batch: int


def remove_highest(problem: Problem, ranking: Ranking, turns: Array) -> Array:
    network, measure, of_edges = problem.network, _MEASURES[ranking.score.name], problem.of_edges
    if of_edges:
        values = network.edge_triangles
    elif measure == LCC:
        values = problem.lcc * LCC_SCALE
    else:
        values = network.degrees if measure == DEGREE else network.triangles.per_node
    sign, tie = -1 if ranking.ascending else 1, int(TIE * LCC_SCALE) * (measure == LCC)
    items = np.empty_like(turns)
    items[turns] = np.arange(len(turns), dtype=np.int32)
    scores = np.where(problem.allowed, sign * values.astype(np.int64), OUT)[items]
    order = np.empty(problem.k, np.int32)
    queue = Queue(scores, new_tree(scores), turns, items, order, sign, tie, ranking.every)
    if of_edges or (measure == LCC and not problem.is_plain):
        sums, scratch = begin(network, UNWEIGHTED.name if of_edges else problem.clustering)
        state = sums, scratch, network.halves, of_edges, queue
        run_in_slices(lambda done: _advance_any(*state, done), problem.k)
    else:
        residual = new_residual(network)
        run_in_slices(lambda done: _advance(residual, measure, queue, done), problem.k)
    return order


@kernel
def _next(queue: Queue, done: int) -> int:
    """A whole batch is picked before its first is removed."""
    if done % queue.batch == 0:
        for step in range(done, min(done + queue.batch, len(queue.order))):
            turn = first_best(queue.tree, queue.scores, queue.tie)
            queue.order[step], queue.scores[turn] = queue.items[turn], OUT
    return signed(queue.order[done])


@kernel
def _update(queue: Queue, item: int, value: int) -> None:
    turn, score = signed(queue.turns[item]), queue.sign * value
    if queue.scores[turn] != OUT:
        if score > queue.scores[turn]:
            lift(queue.tree, turn, score)
        queue.scores[turn] = score


@kernel
def _advance(state: Residual, measure: int, queue: Queue, done: int) -> int:
    work, scores, turns, sign = 0, queue.scores, queue.turns, queue.sign
    while done < len(queue.order) and work < SLICE_WORK:
        n_touched, cost = remove_node(state, _next(queue, done))
        done, work = done + 1, work + cost
        for v in state.touched[:n_touched]:
            turn = np.uint32(turns[v])
            if scores[turn] == OUT:
                continue
            value = state.degrees[v] if measure == DEGREE else state.triangles[v]
            if measure == LCC:
                value = signed(lcc_of(state.degrees[v], state.triangles[v]) * LCC_SCALE)
            scores[turn] = sign * value
            if measure == LCC or sign < 0:  # the others only fall
                lift(queue.tree, signed(turn), scores[turn])
    return done


@kernel
def _advance_any(
    sums: Sums, scratch: Scratch, halves: Halves, of_edges: bool, queue: Queue, done: int
) -> int:
    """The edge in most triangles, or the node that is highest by another coefficient."""
    work = 0
    while done < len(queue.order) and work < SLICE_WORK:
        item = _next(queue, done)
        if of_edges:
            _, n_broken, cost = fail_edge(sums, scratch, signed(halves.edges[item]))
            for half in scratch.broken[: 2 * n_broken]:
                edge = signed(halves.rows[half >> 1])
                _update(queue, edge, queue.sign * queue.scores[queue.turns[edge]] - 1)
        else:
            n_touched, _, cost = fail_node(sums, scratch, item)
            for v in scratch.touched[:n_touched]:
                _update(queue, signed(v), signed(value_of(sums, signed(v)) * LCC_SCALE))
        done, work = done + 1, work + cost
    return done
