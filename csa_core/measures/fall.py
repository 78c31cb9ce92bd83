"""Where a fall in ALCC comes from, and the mean that leaves stranded nodes out."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.measures.replay import left_after
from csa_core.problem import Problem


@dataclass(frozen=True)
class Fall:
    """ALCC before an attack minus ALCC after it, in three parts. A negative part is a rise.

    Attributes
    ----------
    own : float
        The removed nodes leave the mean. It is 0 if edges fail.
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


def split_fall(problem: Problem, order: Array) -> Fall:
    """The parts of the fall that removing the nodes or edges at these positions causes."""
    left = left_after(problem, order)
    before, degrees = problem.lcc[left.present], left.degrees[left.present]
    lost = before - left.lcc[left.present]
    stranded, n_left = is_stranded(before, degrees), max(len(before), 1)
    return Fall(
        0.0 if problem.of_edges else problem.alcc - float(before.sum()) / n_left,
        float(lost[stranded].sum()) / n_left,
        float(lost[~stranded].sum()) / n_left,
        int(stranded.sum()),
    )


def is_stranded(lcc_before: Array, degrees_after: Array) -> Array:
    """True for each survivor that was clustered and now has too few neighbours to be."""
    return (lcc_before > 0) & (degrees_after < 2)


def alcc_deg2(problem: Problem, order: Array, alcc: Array) -> Array:
    """The mean LCC of the nodes with two neighbours or more, from an attack's curve of ALCC."""
    network, n_steps, count = problem.network, len(order) + 1, problem.items.count
    leaves_at = np.arange(n_steps, n_steps + count)  # survivors leave later, each at its own time
    leaves_at[order] = np.arange(1, n_steps)
    # A node counts until it leaves, or its last neighbour but one does.
    linked, halves = np.flatnonzero(network.degrees), problem.of_edges and network.halves
    starts = network.indptr[linked]
    times = leaves_at[halves.rows[halves.of_entry >> 1] if halves else network.indices]
    times[times == np.repeat(np.maximum.reduceat(times, starts), network.degrees[linked])] = 0
    counts_until, n_left = np.maximum.reduceat(times, starts), np.full(n_steps, network.n_nodes)
    if not problem.of_edges:
        counts_until, n_left = np.minimum(leaves_at[linked], counts_until), n_left - range(n_steps)
    n_counted = len(linked) - np.cumsum(np.bincount(counts_until, minlength=n_steps)[:n_steps])
    return np.minimum(alcc * n_left / np.maximum(n_counted, 1), 1.0)
