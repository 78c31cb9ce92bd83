"""Efficiency, path length and diameter during an attack, from searches that run 64 at a time."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from csa_core.kernels.jit import Array, kernel, signed
from csa_core.measures.components import component_labels, labels_among
from csa_core.network import Network
from csa_core.network.adjacency import adjacency
from csa_core.problem import Problem
from csa_core.work.threads import map_slices

BATCH = 64
"""Searches that run together, one for each bit of a word."""
EXACT_WORK, SAMPLED_WORK = 1e8, 1.5e7
"""In nodes and edge ends, summed over the batches of all steps."""
TRIAL_WORK = 2e6
"""For one of many networks or trials that are each measured once."""
MOST_STEPS, FEWEST_STEPS = 21, 6
FEWEST_BATCHES = 4


class Sampling(NamedTuple):
    steps: Array
    n_sources: int
    """The most starting nodes at each step."""

    @classmethod
    def of_curve(cls, network: Network, n_removed: int) -> Sampling:
        size = network.n_nodes + 2 * network.n_edges
        all_batches = -(-network.n_nodes // BATCH)
        if size * all_batches * (n_removed + 1) <= EXACT_WORK:
            return cls(np.arange(n_removed + 1), network.n_nodes)
        n_batches = int(SAMPLED_WORK // size)
        n_steps = min(n_removed + 1, MOST_STEPS, max(FEWEST_STEPS, n_batches // FEWEST_BATCHES))
        steps = np.linspace(0, n_removed, n_steps).round().astype(int)
        return cls(steps, min(network.n_nodes, BATCH * max(FEWEST_BATCHES, n_batches // n_steps)))

    @classmethod
    def of_end(cls, network: Network, n_removed: int = 0) -> Sampling:
        n_batches = max(FEWEST_BATCHES, int(TRIAL_WORK // (network.n_nodes + 2 * network.n_edges)))
        return cls(np.array([n_removed]), min(network.n_nodes, BATCH * n_batches))

    def note(self, subject: str, network: Network) -> str:
        """What is left out; empty if the measure is exact."""
        how = []
        if self.n_sources < network.n_nodes:
            how.append(f"estimated from {self.n_sources:,} of {network.n_nodes:,} starting nodes")
        if 1 < len(self.steps) <= self.steps[-1]:
            how.append(f"measured at {len(self.steps)} evenly spaced steps")
        return f"{subject} is {' and '.join(how)}." if how else ""


class Left(NamedTuple):
    """A network after some removals. Its nodes keep their positions."""

    indptr: Array
    indices: Array
    present: Array
    sources: Array
    """The nodes that are present, in the order in which they are sampled."""
    n_sources: int

    def search(self, sources: Array) -> tuple[float, float, int, int]:
        """Σ 1 / distance and Σ distance from these nodes, the greatest one, and where it ends."""
        blocked = np.where(self.present, np.uint64(0), ~np.uint64(0))
        fresh, arriving = np.zeros((2, len(blocked)), np.uint64)
        frontier, upcoming = np.empty((2, len(blocked) + 1), np.uint32)
        rows = self.indptr.astype(np.uint32), self.indices.view(np.uint32)
        found = [
            _search(*rows, batch, blocked.copy(), fresh, arriving, frontier, upcoming)
            for batch in np.split(sources, range(BATCH, len(sources), BATCH))
        ]
        nearness, total, *_ = map(sum, zip(*found, strict=True))
        return nearness, total, *max(one[2:] for one in found)

    def largest_component(self) -> Array:
        """Its part of ``sources``. Of equals, it is the one that appears first."""
        labels = labels_among(self.indptr, self.indices, self.present)
        largest = labels[(np.bincount(labels)[labels] * self.present).argmax()]
        return self.sources[labels[self.sources] == largest]


def efficiency(left: Left) -> float:
    """Over the intact network's pairs."""
    n_nodes = len(left.present)
    return _nearness(left) / max(n_nodes * (n_nodes - 1), 1)


def efficiency_left(left: Left) -> float:
    return _nearness(left) / max(len(left.sources) * (len(left.sources) - 1), 1)


def _nearness(left: Left) -> float:
    sources = left.sources[: left.n_sources]
    return left.search(sources)[0] * len(left.sources) / max(len(sources), 1)


def path_length(left: Left) -> float:
    sources = (nodes := left.largest_component())[: left.n_sources]
    return left.search(sources)[1] / max(len(sources) * (len(nodes) - 1), 1)


def diameter(left: Left) -> float:
    """A sample can only fall short, and does so less with a search from the farthest node."""
    nodes = left.largest_component()
    *_, greatest, farthest = left.search(nodes[: left.n_sources])
    if len(nodes) > left.n_sources:
        return left.search(np.array([farthest], np.uint32))[2]
    return greatest


def measured(
    figure: Callable[[Left], float], problem: Problem, order: Array, sampling: Sampling
) -> Array:
    """A figure after 0, 1, 2, … removals, and NaN at the steps that ``sampling`` skips."""
    network, n_nodes = problem.network, problem.network.n_nodes
    shuffled = np.arange(n_nodes, dtype=np.uint32)
    if sampling.n_sources < n_nodes:  # one order for all steps, so that the curve is smooth
        shuffled = _evenly_mixed(network, problem.seed)

    def after(step: int) -> float:
        present, rows = np.ones(n_nodes, bool), (network.indptr, network.indices)
        if problem.of_edges:
            rows = adjacency(np.delete(network.edge_ends, order[:step], axis=0), n_nodes)
        else:
            present[order[:step]] = False
        return figure(Left(*rows, present, shuffled[present[shuffled]], sampling.n_sources))

    values = np.full(len(order) + 1, np.nan)
    values[sampling.steps] = list(map_slices(after, sampling.steps.tolist()))
    return values


def _evenly_mixed(network: Network, seed: int) -> Array:
    """The nodes in a random order whose every start has its share of each kind of node.

    A node's efficiency depends mostly on the size of its component and on its degree. Steps of
    the golden ratio spread evenly over the nodes sorted by those.
    """
    labels = component_labels(network.indptr, network.indices)
    # A stream of its own, or random failure would remove the very nodes that are sampled.
    rng = np.random.default_rng([seed, 1])
    by_kind = np.lexsort((rng.random(len(labels)), network.degrees, np.bincount(labels)[labels]))
    turns = (rng.random() + np.arange(len(labels)) * (np.sqrt(5) - 1) / 2) % 1
    return by_kind[np.argsort(turns)].astype(np.uint32)


@kernel
def _search(
    indptr: Array,
    indices: Array,
    sources: Array,
    seen: Array,
    fresh: Array,
    arriving: Array,
    frontier: Array,
    upcoming: Array,
) -> tuple[float, float, int, int]:
    """As ``Left.search``, for one batch. A node's word has a bit for each search that met it."""
    size, distance, nearness, total, frontier[0] = len(sources), 0, 0.0, 0.0, 0
    for place in range(size):
        u = frontier[place] = sources[place]
        fresh[u] = seen[u] = np.uint64(1) << np.uint64(place)
    while size:
        n_upcoming, n_pairs = 0, 0
        for u in frontier[:size]:
            searches = fresh[u]
            for entry in range(indptr[u], indptr[u + 1]):
                v = indices[entry]
                new = searches & ~seen[v]
                upcoming[np.uint32(n_upcoming)] = v
                n_upcoming += (new != 0) & (arriving[v] == 0)
                arriving[v] |= new
        size, distance = n_upcoming, distance + 1
        for place in range(size):
            v = frontier[place] = upcoming[place]
            bits = fresh[v] = arriving[v]
            seen[v] |= bits
            arriving[v] = 0
            while bits:
                bits &= bits - np.uint64(1)
                n_pairs += 1
        nearness += n_pairs / distance
        total += n_pairs * distance
    return nearness, total, max(distance - 1, 0), signed(frontier[0])
