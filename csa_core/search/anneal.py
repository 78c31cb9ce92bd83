"""Simulated annealing over single removals and restorations.

The limit of k removals is relaxed into a penalty on each: a Lagrange multiplier, steered so that
about k nodes stay removed. The best set of at most k nodes met on the way is kept.
"""

from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel, signed
from csa_core.measures.highest import TIE, rank_once
from csa_core.measures.loss import intact_losses
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.search.deadline import Deadline
from csa_core.search.reversible import N_REMOVED, Flips, alcc_of, flip, flip_delta, new_flips
from csa_core.work.progress import checkpoint, pause

WORK_PER_SECOND = 200_000_000
_MOST_WORK = 700_000_000
_CACHED_NODES = 60_000
"""On a network of this size, cache misses about halve the speed."""
_MOST_SWEEPS, _SWEEPS_PER_CYCLE = 30_000, 5000
_STEPS = 400
_HOT, _COLD = 0.3, 0.01
"""The first and last temperature of a cycle, as shares of the penalty."""
_HOPELESS = 5.0
"""A flip that costs this many temperatures is not tried again for a while."""


class Found(NamedTuple):
    """A set of nodes to remove, by position, and the ALCC that it leaves."""

    removed: Array
    alcc: float


class _Walk(NamedTuple):
    candidates: Array
    naps: Array
    """(n_candidates,): how many turns each sits out, because its last flip was hopeless."""
    best_present: Array
    best_alcc: Array
    changed: Array
    """The nodes flipped since the best set was met, so that saving it copies only those."""
    is_changed: Array
    cursors: Array
    """The next candidate, and the length of ``changed``."""
    penalty: Array
    random: Array


def planned_work(network: Network, k: int) -> int:
    """The array visits that ``anneal`` spends, a fixed number so that it repeats."""
    sweep = min(_sweep_work(network, network.lcc > 0), 1000 * k)
    return int(min(_MOST_WORK / (1 + network.n_nodes / _CACHED_NODES), _MOST_SWEEPS * sweep))


def anneal(
    problem: Problem, start: Found, penalty: float, deadline: Deadline
) -> tuple[Found, bool]:
    """Improve on ``start``; also tell whether the deadline left time for all of the work.

    ``penalty`` is a guess at how much the k-th removal lowers the sum of all LCCs.
    """
    network, k = problem.network, problem.k
    with pause():
        state = new_flips(network, start.removed)
    rng = np.random.default_rng(problem.seed)
    candidates = _candidates(problem, start)
    walk = _Walk(
        rng.permutation(candidates),
        np.zeros(len(candidates), np.uint8),
        state.present.copy(),
        np.array([start.alcc]),
        np.empty(network.n_nodes, np.int64),
        np.zeros(network.n_nodes, np.uint8),
        np.zeros(2, np.int64),
        np.array([penalty]),
        rng.integers(1, 2**63, 1, np.uint64),
    )
    work = planned_work(network, k)
    cycles = work / (_SWEEPS_PER_CYCLE * _sweep_work(network, candidates))
    # With few sweeps to spend, much heat would melt more than the walk could rebuild.
    n_cycles, hot = max(1, int(cycles)), max(_HOT * min(1.0, 2 * cycles) ** 0.5, 2 * _COLD)
    # Short of time, the walk cools faster: a walk stopped while hot has found nothing.
    clock, in_full, step = Deadline(deadline.left), True, 0
    while step < _STEPS and walk.best_alcc[0] > 0:
        heat = hot * (_COLD / hot) ** (step * n_cycles / _STEPS % 1)
        _advance(state, walk, k, heat * penalty, work // _STEPS)
        step += 1
        if (due := int(clock.used * _STEPS)) > step:
            step, in_full = due, False
        checkpoint(step / _STEPS)
    return Found(np.flatnonzero(walk.best_present == 0), float(walk.best_alcc[0])), in_full


def _candidates(problem: Problem, start: Found) -> Array:
    """The starting set and the most promising other nodes, so that a small k is not diluted."""
    useful = problem.allowed & (problem.network.lcc > 0)
    promising = rank_once(intact_losses(problem.network), useful, 10 * problem.k + 1000)
    return np.union1d(promising, start.removed).astype(np.int64)


def _sweep_work(network: Network, nodes: Array) -> int:
    return int((network.degrees[nodes] + 8).sum())


@kernel
def _uniform(random: Array) -> float:
    """The next number in [0, 1) from a 64-bit linear congruential generator."""
    random[0] = random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return signed(random[0] >> np.uint64(11)) * 2.0**-53


@kernel
def _advance(state: Flips, walk: _Walk, k: int, temperature: float, work: int) -> None:
    turn, n_changed = walk.cursors[0], walk.cursors[1]
    penalty, n_candidates = walk.penalty[0], len(walk.candidates)
    # A spring pulls the count towards k, and the penalty slowly takes over its load.
    spring = temperature / np.sqrt(k)
    steering = 0.05 * spring / n_candidates
    while work > 0 and walk.best_alcc[0] > 0:
        turn = turn + 1 if turn + 1 < n_candidates else 0
        work -= 1
        if walk.naps[turn]:
            walk.naps[turn] -= 1
            continue
        u = walk.candidates[turn]
        excess = state.counts[N_REMOVED] - k
        # A removal also shrinks the mean's denominator, which costs it about the ALCC.
        penalty = max(penalty + steering * excess, walk.best_alcc[0])
        change = flip_delta(state, u)
        work -= 8 + signed(state.indptr[u + 1]) - signed(state.indptr[u])
        step = 2 * signed(state.present[u]) - 1
        cost = (change + step * max(penalty + spring * (excess + 0.5 * step), 0.0)) / temperature
        if cost > _HOPELESS:
            walk.naps[turn] = min(cost - _HOPELESS, 30.0)
        if cost > 16 or _uniform(walk.random) * (1 + np.exp(cost)) > 1:
            continue

        work -= flip(state, u, change)
        if not walk.is_changed[u]:
            walk.is_changed[u] = 1
            walk.changed[n_changed] = u
            n_changed += 1
        if excess + step <= 0 and alcc_of(state) < walk.best_alcc[0] - TIE:
            walk.best_alcc[0] = alcc_of(state)
            for v in walk.changed[:n_changed]:
                walk.best_present[v], walk.is_changed[v] = state.present[v], 0
            n_changed = 0
    walk.cursors[0], walk.cursors[1], walk.penalty[0] = turn, n_changed, penalty
