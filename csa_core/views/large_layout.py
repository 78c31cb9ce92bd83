"""Positions for a network of any size, in time that grows with its nodes and edges.

Pivot MDS (Brandes and Pich, 2006) gives the start. Stochastic descent then pulls each node
towards its neighbours and pushes it from random nodes of its component, as UMAP does.
"""

import numpy as np

from csa_core.analysis.communities import find_communities
from csa_core.kernels.jit import Array, kernel
from csa_core.kernels.random_numbers import below, new_states
from csa_core.measures.components import component_labels
from csa_core.network import Network
from csa_core.views.layout import pack
from csa_core.work.progress import checkpoint, stage

ASPECT = 1.6
_PIVOTS = _TURNS = 30
_PULLS, _PUSHES = 3, 5
_VISITS = 2_000_000
"""How many times a node is moved, over all nodes, unless that leaves too few rounds."""
_SLICE = 200_000


def large_layout(network: Network) -> Array:
    """An (N, 2) array of positions, with the small components beside the large one."""
    _, component, sizes = np.unique(
        component_labels(network.indptr, network.indices), return_inverse=True, return_counts=True
    )
    members, starts = np.argsort(component, kind="stable"), np.cumsum(sizes) - sizes
    with stage(0, 0.2):
        points = _start(network, component, members, starts, sizes)
    with stage(0.2, 1):
        _settle(network, points, members, starts[component], sizes[component])
    for nodes in _large_components(members, starts, sizes):
        points[nodes] = _evened(points[nodes])

    # Each component gets an area by its nodes, with a little more for each in a large one.
    points = _standardised(points, component, sizes) * 0.55 * sizes[component, None] ** 0.54
    low, high = (ends.reduceat(points[members], starts) for ends in (np.minimum, np.maximum))
    gaps = 0.7 + 0.15 * np.sqrt(sizes)[:, None]
    corners = pack((high - low + gaps)[:, ::-1], 1 / ASPECT)[:, ::-1]  # in columns
    return points + (corners + gaps / 2 - low)[component]


def estimate_seconds(network: Network) -> float:
    return 2e-5 * network.n_nodes + 1e-6 * network.n_edges


def _large_components(members: Array, starts: Array, sizes: Array) -> list[Array]:
    is_large = sizes > max(_PIVOTS, len(members) / 500)
    return [members[a : a + n] for a, n in zip(starts[is_large], sizes[is_large], strict=True)]


def _evened(points: Array) -> Array:
    """Part of the way to an evenly filled disc, which opens knots and draws in stragglers."""
    points = points - np.median(points, axis=0)
    distance = np.hypot(*points.T)[:, None] + 1e-9
    reach = 1.3 * np.quantile(distance, 0.95)
    even = points = points * np.tanh(distance / reach) / distance
    # Seen from any side, the nodes of such a disc stand at the quantiles of a semicircle.
    places = np.linspace(-1, 1, 99)
    shares = 0.5 + (places * np.sqrt(1 - places**2) + np.arcsin(places)) / np.pi
    wanted = np.interp((np.arange(len(points)) + 0.5) / len(points), shares, places)
    for turn in range(_TURNS):
        side = np.array([np.cos(2.4 * turn), np.sin(2.4 * turn)])
        seen = even @ side
        seen[np.argsort(seen)] -= wanted
        even = even - seen[:, None] * side
        checkpoint(1)
    return 0.65 * points + 0.35 * even


def _centres(points: Array, group: Array) -> Array:
    """For each node, the centre of its group."""
    sizes = np.bincount(group)
    return np.column_stack([np.bincount(group, axis) / sizes for axis in points.T])[group]


def _standardised(points: Array, component: Array, sizes: Array) -> Array:
    """Each component around the origin, at a root mean square distance of 1."""
    points = points - _centres(points, component)
    spread = np.sqrt(np.bincount(component, (points**2).sum(axis=1)) / sizes)
    return points / np.maximum(spread, 1e-9)[component, None]


def _start(
    network: Network, component: Array, members: Array, starts: Array, sizes: Array
) -> Array:
    """Pivot MDS. One search serves every component, from a pivot in each."""
    rng = np.random.default_rng(0)
    distances, queue = np.full((_PIVOTS, network.n_nodes), -1, np.float32), np.empty_like(members)
    for done, row in enumerate(distances):
        queue[: len(sizes)] = members[starts + rng.integers(sizes)]
        _search(network.indptr, network.indices, queue, len(sizes), row)
        checkpoint(done / _PIVOTS)
    points = rng.normal(size=(network.n_nodes, 2))
    for nodes in _large_components(members, starts, sizes):
        squares = distances[:, nodes] ** 2
        squares -= squares.mean(axis=0)
        squares -= squares.mean(axis=1, keepdims=True)
        flat = squares.T @ np.linalg.eigh(squares @ squares.T)[1][:, :-3:-1]
        points[nodes] = 0.02 * points[nodes] + flat / (flat.std() or 1)
    return _standardised(points, component, sizes) * sizes[component, None] ** 0.25


def _settle(network: Network, points: Array, members: Array, starts: Array, sizes: Array) -> None:
    # An edge pulls by the share of neighbours that its ends have in common.
    ends = np.repeat(network.degrees, network.degrees) + network.degrees[network.indices]
    shared = network.triangles.per_entry
    strength = ((shared + 1) / (ends - shared)).astype(np.float32)
    community = find_communities(network)
    strength[np.repeat(community, network.degrees) != community[network.indices]] *= 0.15
    linked = network.degrees > 0
    strongest = np.maximum.reduceat(strength, network.indptr[:-1][linked])
    strength /= np.repeat(strongest, network.degrees[linked])
    n_rounds = int(np.clip(_VISITS / network.n_nodes, 80, 300))
    graph, piece = (network.indptr, network.indices, strength), (members, starts, sizes)
    for done, state in enumerate(new_states(0, n_rounds)):
        rate = 1 - done / n_rounds
        if done % 4 == 0:  # without this, communities lie on top of each other
            points -= 0.4 * rate**2 * (points - _centres(points, community))
        for first in range(0, network.n_nodes, _SLICE):
            _move(*graph, *piece, points, first, rate, state + np.uint64(first))
            checkpoint(done / n_rounds)


@kernel
def _search(indptr: Array, indices: Array, queue: Array, n_queued: int, distances: Array) -> None:
    for u in queue[:n_queued]:
        distances[u] = 0
    for head in range(len(queue)):
        u = queue[head]
        for v in indices[indptr[u] : indptr[u + 1]]:
            if distances[v] < 0:
                distances[v], queue[n_queued] = distances[u] + 1, v
                n_queued += 1


@kernel
def _move(
    indptr: Array,
    indices: Array,
    strength: Array,
    members: Array,
    starts: Array,
    sizes: Array,
    points: Array,
    first: int,
    rate: float,
    state: np.uint64,
) -> None:
    for u in range(first, min(first + _SLICE, len(points))):
        x, y, degree = points[u, 0], points[u, 1], indptr[u + 1] - indptr[u]
        if degree == 0:
            continue
        for _ in range(_PULLS):
            state, place = below(state, degree)
            v = indices[indptr[u] + place]
            dx, dy = points[v, 0] - x, points[v, 1] - y
            pull = rate * strength[indptr[u] + place] * 0.5 / (1 + 0.1 * (dx * dx + dy * dy))
            x, y = x + pull * dx, y + pull * dy
        for _ in range(_PUSHES):
            state, place = below(state, sizes[u])
            v = members[starts[u] + place]
            dx, dy = x - points[v, 0], y - points[v, 1]
            square = dx * dx + dy * dy
            push = rate * 2 / ((0.1 + square) * (1 + square))
            x, y = x + push * dx, y + push * dy
        points[u, 0], points[u, 1] = x, y
