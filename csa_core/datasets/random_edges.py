"""The edges of each random model, as an (M, 2) array with no self-loop and no repeat."""

import numpy as np

from csa_core.kernels.jit import SLICE_WORK, Array, kernel
from csa_core.kernels.random_numbers import below, new_states, uniform
from csa_core.work.progress import checkpoint, run_in_slices


def erdos_renyi(seed: int, n: int, p: float) -> Array:
    rng = np.random.default_rng(seed)
    n_pairs = n * (n - 1) // 2
    return _pairs_of(_distinct(rng, n_pairs, rng.binomial(n_pairs, p)))


def torus(seed: int, side: int, hops: int, p: float) -> Array:
    rng = np.random.default_rng(seed)
    n = side * side
    nodes = np.arange(n).reshape(side, side)
    lattice = np.concatenate(
        [
            _numbers_of(nodes.ravel(), np.roll(nodes, (down, right), (0, 1)).ravel())
            for down in range(hops + 1)
            for right in range(down - hops, hops - down + 1)
            if (down, right) > (0, 0)
        ]
    )
    kept = np.sort(lattice[rng.random(len(lattice)) >= p])
    checkpoint(0.3)
    # Replacements come from the pairs that are still free, so the edge count never changes.
    free = _distinct(rng, n * (n - 1) // 2 - len(kept), len(lattice) - len(kept))
    return _pairs_of(np.concatenate((kept, _skipping(kept, free))))


def ring(seed: int, n: int, neighbours: int, p: float) -> Array:
    nodes, reach = np.arange(n, dtype=np.int32), neighbours // 2
    targets = (nodes[:, None] + np.arange(1, reach + 1, dtype=np.int32)) % n
    degrees, state = np.full(n, neighbours, np.int32), new_states(seed, 1)
    run_in_slices(lambda done: _rewire(targets, degrees, p, state, done), targets.size)
    return np.column_stack((np.repeat(nodes, reach), targets.ravel()))


def barabasi_albert(seed: int, n: int, m: int) -> Array:
    return holme_kim(seed, n, m, 0.0)


def holme_kim(seed: int, n: int, m: int, p: float) -> Array:
    ends = np.empty(2 * grown_edge_count(n, m), np.int32)
    # Each node's neighbours are a stretch of the pool that moves on whenever it doubles.
    pool, starts = np.empty(4 * len(ends), np.int32), np.zeros(n + 1, np.int64)
    degrees, chosen_by, state = np.zeros(n, np.int32), np.zeros(n, np.int32), new_states(seed, 1)
    run_in_slices(lambda done: _grow(ends, pool, starts, degrees, chosen_by, m, p, state, done), n)
    return ends.reshape(-1, 2)


def grown_edge_count(n: int, m: int) -> int:
    """The edges of ``m`` fully linked nodes, and ``m`` more for each later node."""
    return m * (m - 1) // 2 + (n - m) * m


def _distinct(rng: np.random.Generator, total: int, count: int) -> Array:
    """A sorted, uniform sample of numbers below ``total``, in memory that follows ``count``."""
    if count > total // 2:
        return _skipping(_distinct(rng, total, total - count), np.arange(count))
    chosen = np.empty(0, np.int64)
    while len(chosen) < count:
        drawn = np.sort(rng.integers(0, total - len(chosen), count - len(chosen)))
        fresh = _skipping(chosen, drawn[np.diff(drawn, prepend=-1) > 0])
        chosen = np.sort(np.concatenate((chosen, fresh)), kind="stable")
        checkpoint(0.5)
    return chosen


def _skipping(taken: Array, ranks: Array) -> Array:
    """The numbers of these ranks when the sorted numbers ``taken`` are left out."""
    return ranks + np.searchsorted(taken - np.arange(len(taken)), ranks, side="right")


def _numbers_of(u: Array, v: Array) -> Array:
    """Number the pairs (1, 0), (2, 0), (2, 1), (3, 0), … from 0."""
    high = np.maximum(u, v).astype(np.int64)
    return high * (high - 1) // 2 + np.minimum(u, v)


def _pairs_of(numbers: Array) -> Array:
    # Exact, because 8 times any number of pairs within the node limit is far below 2**53.
    high = ((1 + np.sqrt(8 * numbers + 1)) / 2).astype(np.int64)
    return np.column_stack((high, numbers - high * (high - 1) // 2)).astype(np.int32)


@kernel
def _rewire(targets: Array, degrees: Array, p: float, states: Array, done: int) -> int:
    n, reach = targets.shape
    state, work = states[0], 0
    while done < targets.size and work < SLICE_WORK:
        slot, u = divmod(done, n)
        done += 1
        work += 1
        state, chance = uniform(state)
        if chance >= p or degrees[u] == n - 1:
            continue
        v, taken = u, True
        while taken:
            state, v = below(state, n)
            taken = v == u
            for i in range(reach):
                taken |= (targets[u, i] == v) | (targets[v, i] == u)
            work += reach + 20
        degrees[targets[u, slot]] -= 1
        degrees[v] += 1
        targets[u, slot] = v
    states[0] = state
    return done


@kernel
def _grow(
    ends: Array,
    pool: Array,
    starts: Array,
    degrees: Array,
    chosen_by: Array,
    m: int,
    p: float,
    states: Array,
    done: int,
) -> int:
    state, stop = states[0], min(len(degrees), done + 1 + SLICE_WORK // (50 * m))
    for u in range(done, stop):
        n_links = min(u, m)
        n_ends = n_links * (n_links - 1) + 2 * m * (u - n_links)
        anchor = 0
        for link in range(n_links):
            state, chance = uniform(state)
            closes_triangle = link > 0 and chance < p
            v = link
            # The anchor has m neighbours or more, so one of them is always left to choose.
            while u > m:
                if closes_triangle:
                    state, at = below(state, degrees[anchor])
                    v = pool[starts[anchor] + at]
                else:  # a random end of a random edge is a node drawn by its degree
                    state, at = below(state, n_ends)
                    v = anchor = ends[at]
                if chosen_by[v] != u:
                    break
            chosen_by[v] = u
            ends[n_ends + 2 * link], ends[n_ends + 2 * link + 1] = u, v
        for at in range(n_ends, n_ends + 2 * n_links):
            _append(pool, starts, degrees, ends[at], ends[at ^ 1])
    states[0] = state
    return stop


@kernel
def _append(pool: Array, starts: Array, degrees: Array, u: int, v: int) -> None:
    degree = degrees[u]
    if degree & (degree - 1) == 0:  # full: move to the pool's free end, which starts[-1] marks
        for i in range(degree):
            pool[starts[-1] + i] = pool[starts[u] + i]
        starts[u] = starts[-1]
        starts[-1] += max(1, 2 * degree)
    pool[starts[u] + degree] = v
    degrees[u] += 1
