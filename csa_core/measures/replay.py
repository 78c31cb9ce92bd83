"""Turn any order of removals into curves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from csa_core.errors import FaultyResult
from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.measures.highest import OUT, TIE, first_best, lift, new_tree
from csa_core.measures.residual import LCC_SCALE, Residual, new_residual, remove_node
from csa_core.network import Network
from csa_core.network.triangles import lcc_of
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


def replay(network: Network, order: Array, protected: Sequence[int] = ()) -> Curves:
    """The curves for removing the nodes at these positions, in order.

    Every attack passes through here, so this is where an impossible one is refused.
    """
    if len(order) and not 0 <= order.min() <= order.max() < network.n_nodes:
        raise FaultyResult("an attack removes a node that does not exist")
    is_removed = np.zeros(network.n_nodes, bool)
    is_removed[order] = True
    if np.count_nonzero(is_removed) < len(order) or is_removed[list(protected)].any():
        raise FaultyResult("an attack removes a node twice, or removes a protected one")
    curves, _ = _remove_all(network, order)
    if not all(((curve >= 0) & (curve <= 1)).all() for curve in (curves.alcc, curves.max_lcc)):
        raise FaultyResult("an attack takes clustering outside the range from 0 to 1")
    return curves


def residual_after(network: Network, order: Array) -> Residual:
    """Which nodes are present, with their degrees and triangles, after an attack's ``order``."""
    return _remove_all(network, order)[1]


def _remove_all(network: Network, order: Array) -> tuple[Curves, Residual]:
    state, lcc = new_residual(network), network.lcc
    n_steps = len(order) + 1
    curves = Curves(np.empty(n_steps), np.empty(n_steps), *np.zeros((2, n_steps), np.int64))
    total = np.array([lcc.sum(), 0.0])
    curves.alcc[0], curves.max_lcc[0] = total[0] / len(lcc), lcc.max()
    curves.triangles[0], curves.wedges[0] = network.n_triangles, network.n_wedges
    lcc, order = lcc.copy(), np.array(order, np.int32)
    scores = (lcc * LCC_SCALE).astype(np.int64)
    tree = new_tree(scores)
    run_in_slices(
        lambda done: _advance(state, order, lcc, scores, tree, total, curves, done), len(order)
    )
    return curves, state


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
    work, holder = 0, -1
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

        # total[1] keeps what rounding drops, so that a million steps do not drift.
        rounded = total[0] + change
        absorbed = rounded - total[0]
        total[1] += (total[0] - (rounded - absorbed)) + (change - absorbed)
        total[0] = rounded

        done += 1
        left = curves.triangles[done - 1] - state.triangles[u]
        curves.triangles[done] = left
        curves.wedges[done] = curves.wedges[done - 1] - wedges
        if left == 0:
            curves.alcc[done] = curves.max_lcc[done] = 0.0
            continue
        if holder < 0 or scores[holder] != tree[1]:
            holder = first_best(tree, scores, signed(0))
        curves.max_lcc[done] = lcc[holder]
        curves.alcc[done] = min((total[0] + total[1]) / (len(lcc) - done), lcc[holder])
    return done
