"""Choose new edges that hold clustering up under the strongest attack.

A plan is built against a pool of attacks, one edge at a time. Each is the best against the worst
of them, and is chosen again if a quick attack finds a way round it. Swaps then improve the plan.
Only a fresh run of the strongest attacker says what a plan is worth, and its attack joins the pool.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from csa_core.attacks import AttackResult, solve
from csa_core.defence.additions import Additions
from csa_core.defence.buildable import Buildable
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.loss import intact_losses
from csa_core.measures.replay import left_after
from csa_core.network import Network
from csa_core.network.adjacency import adjacency
from csa_core.problem import Problem
from csa_core.search.anneal import Found
from csa_core.search.deadline import Deadline
from csa_core.search.exact import QUICK_SLICES, branch_and_bound
from csa_core.search.reversible import restoring_deltas
from csa_core.strategies import refined
from csa_core.strategies.registry import OPTIMAL, REFINED
from csa_core.work.progress import checkpoint, pause

Pairs = Sequence[tuple[int, int]]
_MOST_ATTACKS, _MOST_CELLS = 96, 500_000
_SECOND_THOUGHTS, _LARGE_ATTACK = 3, 30
_MOST_IDLE_SWAPS = 1500
_NO_NODES = np.empty(0, np.int32)
_PROOF_SLICES = 10 * QUICK_SLICES


def with_edges(problem: Problem, pairs: Pairs | Array) -> Problem:
    """The problem on the bare structure of the network with these edges more."""
    network, added = problem.network, np.array(pairs, np.int32).reshape(-1, 2)
    rows = adjacency(np.concatenate((network.edge_ends, added)), network.n_nodes)
    return replace(problem, network=Network(network.nodes, *rows, network.labels))


def strongest_attack(problem: Problem, seconds: float, is_exact: bool) -> AttackResult:
    with pause():
        return solve(replace(problem, time_limit=seconds), OPTIMAL if is_exact else REFINED)


class Planner:
    def __init__(self, baseline: AttackResult, rules: Buildable, budget: int) -> None:
        self.problem, self.budget = baseline.problem.within_reach(), budget
        self.is_exact, n_nodes = baseline.proved_optimal, baseline.network.n_nodes
        self._is_large = (
            _LARGE_ATTACK <= len(baseline.order) < n_nodes / 2 and baseline.final_alcc > 0
        )
        self._room = 2 if self._is_large else int(np.clip(_MOST_CELLS // n_nodes, 3, _MOST_ATTACKS))
        self._additions = Additions(baseline.network, rules, self._room)
        self._rng = np.random.default_rng(self.problem.seed)
        self.pool: list[Array] = []
        self.plan: list[tuple[int, int]] = []
        self._next_scan = 0.0
        # Each edge can draw one of the attacker's picks away, the weakest first.
        with pause():
            losses = np.sort(np.append(0, restoring_deltas(baseline.network, baseline.order)))
        self._weakest_loss = float(losses[min(budget, len(losses) // 2)])
        self._learn(self.problem, Found(_NO_NODES, self.problem.alcc))  # keeps the first place
        self._learn(self.problem, Found(baseline.order, baseline.final_alcc))

    @property
    def value(self) -> float:
        """What the worst attack in the pool leaves of the present plan."""
        return float(self._additions.alcc.min())

    def search(self, deadline: Deadline, seconds_to_judge: float) -> list[tuple[int, int]]:
        """The best plan found, its most useful edges first."""
        self._build(deadline.share(0.6))
        best, best_value, idle = (
            self.plan.copy(),
            self._judge(min(seconds_to_judge, deadline.left)),
            0,
        )
        while not deadline.passed and idle < _MOST_IDLE_SWAPS and best:
            checkpoint(deadline.used)
            idle += 1
            self._swap()
            if self.value > best_value + TIE and not self._is_outflanked():
                judged = self._judge(min(seconds_to_judge, deadline.left))
                rival = self.plan.copy()
                self._set_plan(best)
                best_value = min(best_value, self.value)  # the new attack may hurt it too
                if judged > best_value + TIE and not deadline.passed:
                    best, best_value, idle = rival, judged, 0
                self._set_plan(rival)
        self._set_plan(best)
        return self._ordered()

    def _build(self, deadline: Deadline) -> None:
        while len(self.plan) < self.budget:
            checkpoint(0.6 * deadline.used)
            for second_thoughts in range(_SECOND_THOUGHTS, -1, -1):
                if not self._add_best(1.0, afresh=True):
                    return
                is_late = deadline.used > len(self.plan) / self.budget
                if is_late or not self._is_outflanked() or not second_thoughts:
                    break
                self._set_plan(self.plan[:-1])

    def _swap(self) -> None:
        """Choose a few edges anew, and go back unless the plan is nearly as good as it was."""
        before, value, rng = self.plan.copy(), self._soft_value(), self._rng
        n_dropped = min(len(before), rng.integers(1, 5))
        self._set_plan([before[i] for i in sorted(rng.permutation(len(before))[n_dropped:])])
        tolerance = 10 ** rng.uniform(-1, 0.3)
        while len(self.plan) < self.budget and self._add_best(tolerance, noise=0.5):
            pass
        if self._soft_value() < value - rng.exponential(0.02):
            self._set_plan(before)

    def _slacks(self) -> Array:
        """How far each attack is above the worst, as a sum of LCCs."""
        return (self._additions.alcc - self.value) * self.problem.network.n_nodes

    def _soft_value(self) -> float:
        """A smooth minimum, which also rewards a plan for having few attacks near the worst."""
        return self.value * self.problem.network.n_nodes - 0.05 * np.log(
            np.exp(-self._slacks() / 0.05).sum()
        )

    def _add_best(self, tolerance: float, noise: float = 0.0, afresh: bool = False) -> bool:
        """Attacks within about ``tolerance`` of the worst count too."""
        additions = self._additions
        weights = np.exp(-self._slacks() / tolerance + self._rng.normal(0, noise, len(self.pool)))
        if self._is_large:
            additions.weigh(np.array([0.0, 1.0]), 0.0, self._margins())
        else:
            additions.weigh(weights / weights.sum(), 0.5 / tolerance)
        if (started := time.perf_counter()) >= self._next_scan:
            with pause():
                additions.scan()
            ended = time.perf_counter()
            self._next_scan = ended + (ended - started) * (1 if afresh else 4)
        if pair := additions.best():
            self._set_plan([*self.plan, pair])
        return bool(pair)

    def _margins(self) -> Array:
        """A large attack can answer each edge on its own, in more ways than a pool can hold.

        It swaps its weakest pick for any node whose loss is higher, and restores a pick that no
        longer pays. So the pool holds only the worst attack, and an edge counts within its margins.
        """
        problem, worst = with_edges(self.problem, self.plan), self.pool[1]
        network, price = problem.network, self._weakest_loss
        to_remove, to_restore, own = np.full((3, network.n_nodes), np.inf)
        is_left = np.isin(np.arange(network.n_nodes), worst, invert=True)
        with pause():
            to_remove[is_left] = price - intact_losses(network.subnetwork(is_left))
            own[worst] = np.maximum(restoring_deltas(network, worst) - price, 0)
        np.minimum.at(to_restore, network.indices, np.repeat(own, network.degrees))
        return np.column_stack((np.where(problem.allowed, to_remove, np.inf), to_restore))

    def _set_plan(self, plan: Pairs) -> None:
        old, new = set(self.plan), set(plan)
        for pair in old - new:
            self._additions.remove(*pair)
        for pair in new - old:
            self._additions.add(*pair)
        self.plan = list(plan)
        self._additions.scan({node for pair in old ^ new for node in pair})

    def _is_outflanked(self) -> bool:
        """Whether a quick attack does worse to the plan than any in the pool. If so, it joins."""
        problem, value, rng = with_edges(self.problem, self.plan), self.value, self._rng
        if not (problem.k and problem.network.n_triangles):
            return False
        worst = np.argsort(self._additions.alcc)
        starts = [_NO_NODES]
        for order in (self.pool[i] for i in (worst[0], *rng.choice(worst[:8], 2))):
            weakest = len(order) - max(8, len(order) // 10)  # the rest would be picked again
            starts.append(
                order[(np.arange(len(order)) < weakest) | (rng.random(len(order)) < 0.65)]
            )
        found = min(
            (refined.greedy_start(problem, one)[0] for one in starts), key=lambda one: one.alcc
        )
        return self._learn(problem, found) < value - TIE

    def _judge(self, seconds: float) -> float:
        problem = with_edges(self.problem, self.plan)
        if not (problem.k and self.value):
            return self.value
        if self.is_exact:  # the pool's attack is a good start, which spares the refined search
            start = Found(self.pool[self._additions.alcc.argmin()], self.value)
            with pause():
                found, self.is_exact = branch_and_bound(
                    problem, start, Deadline(seconds), _PROOF_SLICES
                )
        if not self.is_exact:
            result = strongest_attack(
                replace(problem, seed=int(self._rng.integers(2**31))), seconds, False
            )
            found = Found(result.order, result.final_alcc)
        self._learn(problem, found)
        return self.value

    def _learn(self, problem: Problem, found: Found) -> float:
        """A new worst attack takes a free place in the pool, or else the most harmless one's."""
        if not self.pool or found.alcc < self.value - TIE:
            is_full = len(self.pool) == self._room
            place = 1 + int(self._additions.alcc[1:].argmax()) if is_full else len(self.pool)
            self.pool[place : place + 1] = [np.asarray(found.removed, np.int32)]
            with pause():
                self._additions.set_attack(place, left_after(problem, self.pool[place]))
        return found.alcc

    def _ordered(self) -> list[tuple[int, int]]:
        """Again and again, the edge that is missed least goes to the end."""
        additions, left, last = self._additions, self.plan.copy(), []

        def without(pair: tuple[int, int]) -> float:
            additions.remove(*pair)
            value = self._soft_value()
            additions.add(*pair)
            return value

        while left:
            ranked = sorted(left, key=without)
            for pair in reversed(ranked[-1 - len(left) // 30 :]):
                additions.remove(*pair)
                left.remove(pair)
                last.append(pair)
        return last[::-1]


def by_simple_rule(
    network: Network, rules: Buildable, count: int, seed: int | None
) -> list[tuple[int, int]]:
    """Join the lowest degrees again and again; or with a seed, join at random."""
    rng, pairs = np.random.default_rng(seed), list[tuple[int, int]]()
    degrees, n_nodes = network.degrees.astype(float), network.n_nodes
    is_open = np.diff(rules.indptr) > 0 if rules.are_listed else np.ones(n_nodes, bool)
    linked: dict[int, list[int]] = {}
    while len(pairs) < count and is_open.any():
        checkpoint(0.0)
        keys = degrees if seed is None else rng.random(n_nodes)
        u = int(np.where(is_open, keys, np.inf).argmin())
        allowed = rules.partners(u)
        allowed[[*network.neighbours(u), *linked.get(u, ())]] = False
        if not allowed.any():
            is_open[u] = False
            continue
        v = int(np.where(allowed, keys, np.inf).argmin())
        pairs.append((u, v))
        for node, other in ((u, v), (v, u)):
            degrees[node] += 1
            linked.setdefault(node, []).append(other)
    return pairs
