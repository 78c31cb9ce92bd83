"""Positions for a drawing, computed once so that the browser needs no physics.

Each component is laid out by stress minimisation with stochastic gradient descent (Zheng,
Pawar and Goodman, 2019): distances on the page approach distances in the network. The
components are then packed in rows.
"""

import numpy as np

from csa_core.kernels.jit import Array, kernel
from csa_core.measures.components import component_labels
from csa_core.network import Network
from csa_core.work.progress import checkpoint

ASPECT = 1.15
"""The width of the packing over its height."""
_GAP = 1.6
_CLOSEST = 1.0


def layout(network: Network) -> Array:
    """An (N, 2) array of positions, about 1 apart at the closest. The same on every call."""
    from scipy.sparse import csgraph, csr_array  # slow to import, and charts come first

    labels = component_labels(network.indptr, network.indices)
    roots, sizes = np.unique(labels, return_counts=True)
    members = [np.flatnonzero(labels == root) for root in roots[np.argsort(-sizes, kind="stable")]]
    # Long edges between nodes with few neighbours in common pull communities apart.
    ends = np.repeat(network.degrees, network.degrees) + network.degrees[network.indices]
    lengths = np.sqrt(ends - 2.0 * network.triangles.per_entry) + 0.1 * np.sqrt(ends)
    graph = csr_array((lengths, network.indices, network.indptr), (network.n_nodes,) * 2)
    pieces = [
        _lay_out_component(csgraph.dijkstra(graph[nodes][:, nodes]).astype(np.float32))
        if len(nodes) > 2
        else np.array([[0.0, 0.0], [1.4, 0.0]])[: len(nodes)]
        for nodes in members
    ]
    positions = np.zeros((network.n_nodes, 2))
    boxes = np.array([piece.max(axis=0) for piece in pieces]) + _GAP
    for nodes, piece, corner in zip(members, pieces, pack(boxes, ASPECT), strict=True):
        positions[nodes] = piece + corner
    return positions


def _lay_out_component(distances: Array) -> Array:
    """Positions from (0, 0) up, with the long side horizontal."""
    size, rng = len(distances), np.random.default_rng(0)
    first, second = np.triu_indices(size, 1)
    shuffled = rng.permutation(len(first))
    first, second = first[shuffled], second[shuffled]
    wanted = distances[first, second]
    points = rng.random((size, 2)) * wanted.max()
    n_rounds = int(np.clip(8e6 / len(first), 14, 60))
    rates = np.geomspace(wanted.max() ** 2, 0.05 * wanted.min() ** 2, n_rounds, dtype=float)
    for done, rate in enumerate(rates):
        _descend(points, first, second, wanted, rate)
        checkpoint(done / n_rounds)

    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    # Leave a crowded component enough room for its nodes to be pushed apart.
    points *= max(0.7, 0.6 * size**0.5 / np.sqrt((points**2).sum(axis=1).mean()))
    points = np.ascontiguousarray(points)
    _separate(points, _CLOSEST, int(np.clip(2e7 / len(first), 12, 50)))
    return points - points.min(axis=0)


def pack(boxes: Array, aspect: float) -> Array:
    """The corner of each (width, height), in rows that bring the whole nearest to ``aspect``."""
    order = np.argsort(-boxes[:, 1], kind="stable")
    lefts = np.concatenate(([0], np.cumsum(boxes[order, 0])))
    ideal = np.sqrt(aspect * boxes.prod(axis=1).sum())

    def in_rows(width: float) -> Array:
        corners, first, y = np.zeros_like(boxes), 0, 0.0
        while first < len(order):
            stop = max(first + 1, int(np.searchsorted(lefts, lefts[first] + width, "right")) - 1)
            row = order[first:stop]
            corners[row, 0], corners[row, 1] = lefts[first:stop] - lefts[first], y
            first, y = stop, y + boxes[row[0], 1]
        return corners

    tries = [in_rows(max(ideal * times, boxes[:, 0].max())) for times in (0.8, 0.9, 1, 1.15, 1.3)]
    return min(tries, key=lambda corners: max((corners + boxes).max(axis=0) / (aspect, 1)))


@kernel
def _descend(points: Array, first: Array, second: Array, wanted: Array, rate: float) -> None:
    for pair in range(len(wanted)):
        u, v = np.uint32(first[pair]), np.uint32(second[pair])
        dx, dy = points[u, 0] - points[v, 0], points[u, 1] - points[v, 1]
        distance = np.sqrt(dx * dx + dy * dy) + 1e-9
        pull = min(rate / wanted[pair] ** 2, 1.0) * (distance - wanted[pair]) / (2 * distance)
        points[u, 0], points[u, 1] = points[u, 0] - pull * dx, points[u, 1] - pull * dy
        points[v, 0], points[v, 1] = points[v, 0] + pull * dx, points[v, 1] + pull * dy


@kernel
def _separate(points: Array, closest: float, n_rounds: int) -> None:
    for _ in range(n_rounds):
        for u in range(len(points)):
            for v in range(u):
                dx, dy = points[u, 0] - points[v, 0] + 1e-6, points[u, 1] - points[v, 1]
                if dx * dx + dy * dy < closest * closest:
                    push = (closest / np.sqrt(dx * dx + dy * dy) - 1) / 2
                    points[u, 0], points[u, 1] = points[u, 0] + push * dx, points[u, 1] + push * dy
                    points[v, 0], points[v, 1] = points[v, 0] - push * dx, points[v, 1] - push * dy
