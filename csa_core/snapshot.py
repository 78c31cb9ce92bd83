"""A network part of the way through an attack."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.lazy import lazy
from csa_core.measures.fall import is_stranded
from csa_core.measures.replay import Left, left_after
from csa_core.network import Network
from csa_core.problem import Problem


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Every node's figures after ``step`` removals of an attack; 0 for one that is gone."""

    result: AttackResult
    step: int

    @property
    def problem(self) -> Problem:
        return self.result.problem

    @property
    def network(self) -> Network:
        return self.result.network

    @lazy
    def _left(self) -> Left:
        return left_after(self.problem, self.result.order[: self.step])

    @property
    def present(self) -> Array:
        return self._left.present

    @property
    def degrees(self) -> Array:
        return self._left.degrees

    @property
    def triangles(self) -> Array:
        return self._left.triangles

    @property
    def lcc(self) -> Array:
        return self._left.lcc

    @lazy
    def stranded(self) -> Array:
        return is_stranded(self.problem.lcc, self.degrees) & self.present

    @lazy
    def ranks(self) -> Array:
        """For each of the problem's items, the step of the whole attack that removes it, or 0."""
        ranks = np.zeros(self.problem.items.count, np.int32)
        ranks[self.result.order] = np.arange(1, len(self.result.order) + 1)
        return ranks

    @lazy
    def node_ranks(self) -> Array:
        return np.zeros(self.network.n_nodes, np.int32) if self.problem.of_edges else self.ranks

    def has_failed(self, item: int) -> bool:
        return bool(0 < self.ranks[item] <= self.step)
