"""FAGA: remove the node or edge of largest loss, update the losses, repeat."""

from functools import partial

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel, signed
from csa_core.measures.failures import Scratch
from csa_core.measures.highest import OUT, TIE, first_best, new_tree
from csa_core.measures.loss import HUB_DEGREE, HUB_ERROR, Losses, new_losses, remove_and_reprice
from csa_core.measures.move_losses import Ledger, best_move, make_move, open_ledger
from csa_core.network.coefficients import Sums
from csa_core.problem import Problem
from csa_core.strategies.plan import Plan
from csa_core.work.progress import run_in_slices


def plan(problem: Problem) -> Plan:
    if problem.is_plain:
        return Plan(order_after(problem, np.empty(0, np.int32)))
    network, order = problem.network, np.empty(problem.k, np.int32)
    state = open_ledger(network, problem.clustering, problem.of_edges, problem.allowed)
    advance = partial(_advance_any, *state, order, np.array([network.n_triangles]))
    return Plan(order[: run_in_slices(advance, problem.k)])


def order_after(problem: Problem, given: Array) -> Array:
    """The ``given`` removals, then FAGA's, up to k in all or until no triangle is left."""
    network = problem.network
    state = new_losses(network)
    state.loss[~problem.allowed] = OUT
    tree = new_tree(state.loss)
    n_hubs = max(1, int(np.count_nonzero(network.degrees > HUB_DEGREE)))
    hub_slack = HUB_ERROR * state.scale / n_hubs
    order, left = np.empty(problem.k, np.int32), np.array([network.n_triangles])
    order[: len(given)] = given
    n_removed = run_in_slices(
        lambda done: _advance(state, tree, order, len(given), left, hub_slack, done), problem.k
    )
    return order[:n_removed]


@kernel
def _advance(
    state: Losses,
    tree: Array,
    order: Array,
    n_given: int,
    triangles_left: Array,
    hub_slack: float,
    done: int,
) -> int:
    tie, work = int(TIE * state.scale), 0
    while done < len(order) and triangles_left[0] and work < SLICE_WORK:
        u = signed(order[done]) if done < n_given else first_best(tree, state.loss, tie)
        order[done] = u
        done += 1
        triangles_left[0] -= state.triangles[u]
        # A loss moves ALCC by loss / nodes left, so more nodes allow more slack.
        work += remove_and_reprice(state, tree, u, hub_slack * (len(state.loss) - done))
    return done


@kernel
def _advance_any(
    sums: Sums,
    scratch: Scratch,
    ledger: Ledger,
    order: Array,
    triangles_left: Array,
    done: int,
) -> int:
    work, of_edges = 0, len(ledger.rows) > 0
    while done < len(order) and triangles_left[0] and work < SLICE_WORK:
        item, cost = best_move(sums, scratch, ledger, len(ledger.own) - (0 if of_edges else done))
        order[done] = item
        done += 1
        n_broken, more = make_move(sums, scratch, ledger, item)
        triangles_left[0] -= n_broken
        work += cost + more
    return done
