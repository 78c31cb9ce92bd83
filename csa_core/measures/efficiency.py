"""Global efficiency during an attack: the mean of 1 / distance over the intact network's pairs."""

from __future__ import annotations

import numpy as np

from csa_core.kernels.jit import Array, kernel
from csa_core.measures.components import component_labels
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.work.threads import map_slices

BATCH = 64
"""Searches that run together, one for each bit of a word."""
EXACT_WORK, SAMPLED_WORK = 1e8, 1.5e7
"""In nodes and edge ends, summed over the batches of all steps."""
MOST_STEPS, FEWEST_STEPS = 21, 6
FEWEST_BATCHES = 4


def sampling(network: Network, n_removed: int) -> tuple[Array, int]:
    """The steps at which efficiency is measured, and the most starting nodes at each."""
    size = network.n_nodes + 2 * network.n_edges
    all_batches = -(-network.n_nodes // BATCH)
    if size * all_batches * (n_removed + 1) <= EXACT_WORK:
        return np.arange(n_removed + 1), network.n_nodes
    n_batches = int(SAMPLED_WORK // size)
    n_steps = min(n_removed + 1, MOST_STEPS, max(FEWEST_STEPS, n_batches // FEWEST_BATCHES))
    steps = np.linspace(0, n_removed, n_steps).round().astype(int)
    return steps, min(network.n_nodes, BATCH * max(FEWEST_BATCHES, n_batches // n_steps))


def sampling_note(network: Network, n_removed: int) -> str:
    """What ``efficiencies`` leaves out; empty if it is exact at every step."""
    steps, n_sources = sampling(network, n_removed)
    how = []
    if n_sources < network.n_nodes:
        how.append(f"estimated from {n_sources:,} of {network.n_nodes:,} starting nodes")
    if len(steps) <= n_removed:
        how.append(f"measured at {len(steps)} evenly spaced steps")
    return f"Efficiency is {' and '.join(how)}." if how else ""


def efficiencies(problem: Problem, order: Array) -> Array:
    """Efficiency after 0, 1, 2, … removals, and NaN at the steps that ``sampling`` skips."""
    network, n_nodes, seed = problem.network, problem.network.n_nodes, problem.seed
    steps, n_sources = sampling(network, len(order))
    shuffled = _evenly_mixed(network, seed)  # one for all steps, so that the curve is smooth

    def after(step: int) -> float:
        blocked = np.zeros(n_nodes, np.uint64)
        gone, left = order[:step], network
        if problem.of_edges:
            gone, left = gone[:0], problem.items.without(gone)
        row_starts, neighbours = left.indptr.astype(np.uint32), left.indices.view(np.uint32)
        blocked[gone] = ~np.uint64(0)
        sources = shuffled[blocked[shuffled] == 0][:n_sources]
        fresh, arriving = np.zeros((2, n_nodes), np.uint64)
        frontier, upcoming = np.empty((2, n_nodes + 1), np.uint32)
        total = sum(
            _closeness_sum(
                row_starts, neighbours, batch, blocked.copy(), fresh, arriving, frontier, upcoming
            )
            for batch in np.split(sources, range(BATCH, len(sources), BATCH))
        )
        return total * (n_nodes - len(gone)) / max(len(sources) * n_nodes * (n_nodes - 1), 1)

    values = np.full(len(order) + 1, np.nan)
    values[steps] = list(map_slices(after, steps.tolist()))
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
def _closeness_sum(
    indptr: Array,
    indices: Array,
    sources: Array,
    seen: Array,
    fresh: Array,
    arriving: Array,
    frontier: Array,
    upcoming: Array,
) -> float:
    """Σ 1 / distance from these sources. A node's word has a bit for each search that met it."""
    size, distance, total = len(sources), 0, 0.0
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
        total += n_pairs / distance
    return total
