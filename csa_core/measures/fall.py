"""Where a fall in ALCC comes from, and the mean that leaves stranded nodes out."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.measures.replay import residual_after
from csa_core.network import Network
from csa_core.network.triangles import local_clustering


@dataclass(frozen=True)
class Fall:
    """ALCC before an attack minus ALCC after it, in three parts. A negative part is a rise.

    Attributes
    ----------
    own : float
        The removed nodes leave the mean.
    stranded : float
        Survivors left with fewer than two neighbours now count as 0.
    loosened : float
        The LCC of the other survivors changes.
    n_stranded : int
        How many survivors had an LCC above 0 and now have fewer than two neighbours.
    """

    own: float
    stranded: float
    loosened: float
    n_stranded: int

    @property
    def total(self) -> float:
        return self.own + self.stranded + self.loosened


def split_fall(network: Network, order: Array) -> Fall:
    """The parts of the fall that removing the nodes at these positions causes."""
    state = residual_after(network, order)
    survives = state.present.astype(bool)
    before, degrees = network.lcc[survives], state.degrees[survives]
    lost = before - local_clustering(degrees, state.triangles[survives])
    stranded, n_left = is_stranded(before, degrees), max(len(before), 1)
    return Fall(
        network.alcc - float(before.sum()) / n_left,
        float(lost[stranded].sum()) / n_left,
        float(lost[~stranded].sum()) / n_left,
        int(stranded.sum()),
    )


def is_stranded(lcc_before: Array, degrees_after: Array) -> Array:
    """True for each survivor that was clustered and now has too few neighbours to be."""
    return (lcc_before > 0) & (degrees_after < 2)


def alcc_deg2(network: Network, order: Array, alcc: Array) -> Array:
    """The mean LCC of the nodes with two neighbours or more, from an attack's curve of ALCC."""
    n_nodes, n_steps = network.n_nodes, len(order) + 1
    leaves_at = np.arange(n_steps, n_steps + n_nodes)  # survivors leave later, each at its own time
    leaves_at[order] = np.arange(1, n_steps)
    # A node counts until it leaves, or its last neighbour but one does.
    linked = np.flatnonzero(network.degrees)
    starts, times = network.indptr[linked], leaves_at[network.indices]
    times[times == np.repeat(np.maximum.reduceat(times, starts), network.degrees[linked])] = 0
    counts_until = np.minimum(leaves_at[linked], np.maximum.reduceat(times, starts))
    n_counted = len(linked) - np.cumsum(np.bincount(counts_until, minlength=n_steps)[:n_steps])
    return np.minimum(alcc * (n_nodes - np.arange(n_steps)) / np.maximum(n_counted, 1), 1.0)
