"""Turn any order of removals into curves."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from csa_core.errors import FaultyResult
from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.measures.failures import Scratch, begin, fail_edge, fail_node, value_of
from csa_core.measures.highest import OUT, TIE, first_best, lift, new_tree
from csa_core.measures.residual import LCC_SCALE, Residual, new_residual, remove_node
from csa_core.network.coefficients import Sums
from csa_core.network.triangles import lcc_of
from csa_core.problem import Problem
from csa_core.work.progress import run_in_slices


class Curves(NamedTuple):
    """One value per step, the intact network first."""

    alcc: Array
    max_lcc: Array
    triangles: Array
    wedges: Array

    def head(self, n_removed: int) -> Curves:
        return Curves(*(curve[: n_removed + 1] for curve in self))

    @property
    def lowest_step(self) -> int:
        """The fewest removals that reach the lowest ALCC on the curve."""
        return int(np.argmax(self.alcc <= self.alcc.min() + TIE))

    @property
    def transitivity(self) -> Array:
        return 3.0 * self.triangles / np.maximum(self.wedges, 1)


class Left(NamedTuple):
    """Every node's figures after an attack; 0 for one that is gone."""

    present: Array
    degrees: Array
    triangles: Array
    lcc: Array


def replay(problem: Problem, order: Array) -> Curves:
    """The curves for removing the nodes or edges at these positions, in order.

    Every attack passes through here, so this is where an impossible one is refused.
    """
    items = problem.items
    if len(order) and not 0 <= order.min() <= order.max() < items.count:
        raise FaultyResult(f"an attack removes some {items.noun} that does not exist")
    is_removed = np.zeros(items.count, bool)
    is_removed[order] = True
    if np.count_nonzero(is_removed) < len(order) or is_removed[list(problem.protected)].any():
        raise FaultyResult(f"an attack removes one {items.noun} twice, or a protected one")
    curves, _ = _remove_all(problem, order)
    if not all(((curve >= 0) & (curve <= 1)).all() for curve in (curves.alcc, curves.max_lcc)):
        raise FaultyResult("an attack takes clustering outside the range from 0 to 1")
    return curves


def left_after(problem: Problem, order: Array) -> Left:
    return _remove_all(problem, order)[1]()


def changes_by_step(problem: Problem, order: Array) -> Array:
    """Rows of step, node, degree and LCC, for each node that a removal may change."""
    network, rows = problem.network, [np.empty((0, 4))]

    def note(step: int, degrees: Array, lcc: Array) -> None:
        if problem.of_edges:
            ends = network.edge_ends[order[step - 1]]
            nodes = np.append(
                ends, np.intersect1d(network.neighbours(ends[0]), network.neighbours(ends[1]))
            )
        else:
            nodes = np.append(order[step - 1], network.neighbours(order[step - 1]))
        rows.append(np.array((np.full(len(nodes), step), nodes, degrees[nodes], lcc[nodes])).T)

    _remove_all(problem, order, note)
    return np.concatenate(rows)


def _remove_all(
    problem: Problem, order: Array, after_each: Callable[[int, Array, Array], None] | None = None
) -> tuple[Curves, Callable[[], Left]]:
    network, lcc, n_steps = problem.network, problem.lcc, len(order) + 1
    curves = Curves(np.empty(n_steps), np.empty(n_steps), *np.zeros((2, n_steps), np.int64))
    total = np.array([lcc.sum(), 0.0])
    curves.alcc[0], curves.max_lcc[0] = total[0] / len(lcc), lcc.max()
    curves.triangles[0], curves.wedges[0] = network.n_triangles, network.n_wedges
    lcc, order = lcc.copy(), np.array(order, np.int32)
    scores = (lcc * LCC_SCALE).astype(np.int64)
    records = lcc, scores, new_tree(scores), total, curves
    state: Residual | Sums
    if problem.is_plain:
        state = new_residual(network)
        advance = partial(_advance, state)
    else:
        state, scratch = begin(network, problem.clustering)
        order = network.halves.edges[order].view(np.int32) if problem.of_edges else order
        advance = partial(_advance_any, state, scratch, problem.of_edges)

    def go_on(done: int) -> int:
        done = advance(order[: done + 1] if after_each else order, *records, done)
        if after_each:
            after_each(done, state.degrees, lcc)
        return done

    run_in_slices(go_on, len(order))

    def left() -> Left:
        present = scores != OUT
        return Left(present, state.degrees * present, state.triangles * present, lcc * present)

    return curves, left


@kernel
def _advance(
    state: Residual,
    order: Array,
    lcc: Array,
    scores: Array,
    tree: Array,
    total: Array,
    curves: Curves,
    done: int,
) -> int:
    work, holder = 0, signed(-1)
    while done < len(order) and work < SLICE_WORK:
        u = signed(order[done])
        n_touched, cost = remove_node(state, u)
        work += cost
        change, wedges = -lcc[u], n_touched * (n_touched - 1) // 2
        scores[u] = OUT
        for v in state.touched[:n_touched]:
            value = lcc_of(state.degrees[v], state.triangles[v])
            change += value - lcc[v]
            wedges += state.degrees[v]
            lcc[v] = value
            scores[v] = signed(value * LCC_SCALE)
            lift(tree, signed(v), scores[v])

        done += 1
        curves.triangles[done] = curves.triangles[done - 1] - state.triangles[u]
        curves.wedges[done] = curves.wedges[done - 1] - wedges
        holder = _record(lcc, scores, tree, total, curves, done, change, len(lcc) - done, holder)
    return done


@kernel
def _advance_any(
    sums: Sums,
    scratch: Scratch,
    of_edges: bool,
    order: Array,
    lcc: Array,
    scores: Array,
    tree: Array,
    total: Array,
    curves: Curves,
    done: int,
) -> int:
    work, holder = 0, signed(-1)
    while done < len(order) and work < SLICE_WORK:
        item = signed(order[done])
        change = 0.0 if of_edges else -lcc[item]
        if of_edges:
            n_touched, n_broken, cost = fail_edge(sums, scratch, item)
            wedges = sums.degrees[scratch.touched[0]] + sums.degrees[scratch.touched[1]]
        else:
            n_touched, n_broken, cost = fail_node(sums, scratch, item)
            scores[item], wedges = OUT, n_touched * (n_touched - 1) // 2
        work += cost
        for node in scratch.touched[:n_touched]:
            v = signed(node)
            value = value_of(sums, v)
            change += value - lcc[v]
            wedges += 0 if of_edges else sums.degrees[v]
            lcc[v] = value
            scores[v] = signed(value * LCC_SCALE)
            lift(tree, v, scores[v])
        done += 1
        curves.triangles[done] = curves.triangles[done - 1] - n_broken
        curves.wedges[done] = curves.wedges[done - 1] - wedges
        n_left = len(lcc) - (0 if of_edges else done)
        holder = _record(lcc, scores, tree, total, curves, done, change, n_left, holder)
    return done


@kernel
def _record(
    lcc: Array,
    scores: Array,
    tree: Array,
    total: Array,
    curves: Curves,
    step: int,
    change: float,
    n_left: int,
    holder: int,
) -> int:
    """Write a step's ALCC and highest LCC, and return the node that holds the latter."""
    # total[1] keeps what rounding drops, so that a million steps do not drift.
    rounded = total[0] + change
    absorbed = rounded - total[0]
    total[1] += (total[0] - (rounded - absorbed)) + (change - absorbed)
    total[0] = rounded
    if curves.triangles[step] == 0:
        curves.alcc[step] = curves.max_lcc[step] = 0.0
        return holder
    if holder < 0 or scores[holder] != tree[1]:
        holder = first_best(tree, scores, signed(0))
    curves.max_lcc[step] = lcc[holder]
    curves.alcc[step] = min(max(total[0] + total[1], 0.0) / n_left, lcc[holder])
    return holder
