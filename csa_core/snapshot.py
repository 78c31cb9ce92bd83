"""A network part of the way through an attack."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.lazy import lazy
from csa_core.measures.fall import is_stranded
from csa_core.measures.replay import residual_after
from csa_core.measures.residual import Residual
from csa_core.network import Network
from csa_core.network.triangles import local_clustering


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Every node's figures after ``step`` removals of an attack."""

    result: AttackResult
    step: int

    @property
    def network(self) -> Network:
        return self.result.network

    @lazy
    def _state(self) -> Residual:
        return residual_after(self.network, self.result.order[: self.step])

    @lazy
    def present(self) -> Array:
        return self._state.present > 0

    @lazy
    def degrees(self) -> Array:
        return self._state.degrees * self.present

    @lazy
    def triangles(self) -> Array:
        return self._state.triangles * self.present

    @lazy
    def lcc(self) -> Array:
        """0 for a node that is gone."""
        return local_clustering(self.degrees, self.triangles)

    @lazy
    def stranded(self) -> Array:
        return is_stranded(self.network.lcc, self.degrees) & self.present

    @lazy
    def ranks(self) -> Array:
        """The step of the whole attack that removes each node, or 0."""
        ranks = np.zeros(self.network.n_nodes, np.int32)
        ranks[self.result.order] = np.arange(1, len(self.result.order) + 1)
        return ranks
