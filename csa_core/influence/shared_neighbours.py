"""How shared neighbours help a cascade with probability ½ to cross an edge."""

from dataclasses import dataclass

import numpy as np

from csa_core.influence.simulate import Estimate, estimate
from csa_core.kernels.jit import Array
from csa_core.measures.components import component_labels
from csa_core.network import Network, build_network
from csa_core.work.progress import stage

MOST_SHARED = 8
_EDGE_DRAWS = 5_000_000
_FEWEST_TRIALS, _MOST_TRIALS = 10, 10_000
_BATCH_SIZE = 200_000


@dataclass(frozen=True)
class Crossing:
    """The chance that a seed reaches a neighbour with which it shares ``shared`` neighbours."""

    shared: int
    n_edges: int
    simulated: Estimate

    @property
    def respects_bound(self) -> bool:
        """False only if the simulation is well below it: by twice its margin of error.

        The bound can be met exactly, and then a 95% interval would miss it now and then.
        """
        low, high = self.simulated.interval
        return self.simulated.mean + (high - low) >= bound(self.shared)


def bound(shared: int) -> float:
    """The least that chance can be: the edge itself or a path of two edges must hold.

    >>> bound(0), bound(1), bound(2)
    (0.5, 0.625, 0.71875)
    """
    return 1 - 0.5 * 0.75**shared


def crossings(net: Network, seed: int = 0) -> list[Crossing]:
    """The simulated chance, averaged over the edges with 0, 1, 2, … shared neighbours."""
    upper = np.repeat(np.arange(net.n_nodes), net.degrees) < net.indices
    edges, shared = net.edge_array(), net.triangles.per_entry[upper]
    watched = shared <= MOST_SHARED
    trials = int(np.clip(_EDGE_DRAWS // max(net.n_edges, 1), _FEWEST_TRIALS, _MOST_TRIALS))
    return _simulate(net.n_nodes, edges, edges[watched], shared[watched], trials, seed)


def bare_crossings(seed: int = 0) -> list[Crossing]:
    """The same where two nodes and their shared neighbours are all there is."""
    shared = np.arange(MOST_SHARED + 1)
    firsts = shared * (MOST_SHARED + 2)
    pairs = np.column_stack((firsts, firsts + 1))
    sides = [(end, pairs[j, 1] + 1 + i) for j in shared for i in range(j) for end in pairs[j]]
    edges = np.concatenate((pairs, sides))
    return _simulate(int(edges.max()) + 1, edges, pairs, shared, _MOST_TRIALS, seed)


def _simulate(
    n_nodes: int, edges: Array, pairs: Array, shared: Array, trials: int, seed: int
) -> list[Crossing]:
    """A cascade tries each edge at most once, so it reaches what the edges that hold connect.

    One toss of a coin per edge therefore plays a trial from every seed at once. A small
    network is copied, to play many trials at a time.
    """
    rng = np.random.default_rng(seed)
    counts = np.bincount(shared, minlength=MOST_SHARED + 1)
    shares = np.empty((trials, len(counts)))
    batch = max(1, _BATCH_SIZE // (n_nodes + len(edges)))
    for done in range(0, trials, batch):
        copies = np.arange(min(batch, trials - done))[:, None]
        with stage(done / trials, (done + len(copies)) / trials):
            tossed = (edges + copies[..., None] * n_nodes).reshape(-1, 2)
            held = build_network(
                range(len(copies) * n_nodes), tossed[rng.random(len(tossed)) < 0.5]
            )
            labels = component_labels(held.indptr, held.indices).reshape(-1, n_nodes)
        crossed = labels[:, pairs[:, 0]] == labels[:, pairs[:, 1]]
        for j in np.flatnonzero(counts):
            shares[done : done + batch, j] = crossed[:, shared == j].mean(axis=1)
    return [
        Crossing(j, int(counts[j]), estimate(shares[:, j], 0.0, 1.0))
        for j in np.flatnonzero(counts).tolist()
    ]
