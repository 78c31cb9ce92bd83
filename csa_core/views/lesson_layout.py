"""Move the nodes of a lesson's drawing off the edges that would pass through them.

A class counts edges and triangles by eye, and an edge A–E under a node D looks like A–D and D–E.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from csa_core.kernels.jit import Array

MOST_EDGES = 300
"""Beyond this nobody counts by eye, and the nodes stay where they are."""
_GAP = 0.25
"""The room wanted round a node, as a share of its radius."""
_RADII = {"square": 1.42, "triangle": 1.5}
"""From the centre of a shape to its farthest corner, in units of its size."""
_SIZES = (1.0, 0.85, 0.7, 0.55)
_MOST_MOVES = 150


def uncover_edges(drawing: dict[str, Any], edges: Array) -> dict[str, Any]:
    """The drawing with its nodes moved, and if need be shrunk, until no edge runs through one.

    ``edges`` include those that are hidden for now, so that a removal moves nothing. A graph
    too dense for that comes out with as little overlap as a short search finds.
    """
    nodes, bounds = drawing["nodes"], drawing["bounds"]
    if len(edges) > MOST_EDGES:
        return drawing
    points = tuple(complex(node["x"], node["y"]) for node in nodes)
    radii = tuple(node["size"] * _RADII.get(node["shape"], 1) for node in nodes)
    corner = complex(*(bounds[a] if bounds else max(100, *(n[a] for n in nodes)) for a in "xy"))
    moved, scale = _search(points, radii, tuple(edges.ravel().tolist()), corner)
    for node, point in zip(nodes, moved.tolist(), strict=True):
        node.update(x=round(point.real, 1), y=round(point.imag, 1), size=node["size"] * scale)
    return drawing


@lru_cache(maxsize=128)
def _search(
    start: tuple[complex, ...], sizes: tuple[float, ...], ends: tuple[int, ...], corner: complex
) -> tuple[Array, float]:
    """Points, as complex numbers between 0 and ``corner``, and the scale of the nodes."""
    points, edges = np.array(start), np.array(ends, int).reshape(-1, 2)
    rng = np.random.default_rng(0)
    for scale in _SIZES:
        radii = scale * (1 + _GAP) * np.array(sizes)
        for move in range(_MOST_MOVES):
            depths = _depths(points[:, None], radii[:, None], *points[edges.T])
            depths[edges.T, np.arange(len(edges))] = 0
            if not depths.any():
                return points, scale
            node, edge = divmod(rng.choice(np.flatnonzero(depths)), len(edges))
            reach = radii.max() * (2 + 0.1 * move)
            offsets = np.append(0, reach * rng.random(60) * np.exp(2j * np.pi * rng.random(60)))
            options = []
            for one in (node, *edges[edge]):  # the node in the way, or either end of the edge
                near = points[one] + offsets
                places = near.real.clip(0, corner.real) + 1j * near.imag.clip(0, corner.imag)
                costs = _overlaps(points, radii, edges, one, places) + 0.01 * abs(offsets)
                options.append((costs.min() - costs[0], one, places[costs.argmin()]))
            _, node, place = min(options, key=lambda option: option[0])
            points[node] = place
    return points, scale


def _overlaps(points: Array, radii: Array, edges: Array, node: int, places: Array) -> Array:
    """For each place of a node: how much it and its edges would overlap other edges and nodes."""
    is_own, others = (edges == node).any(axis=1), np.arange(len(points)) != node
    neighbours = edges[is_own].sum(axis=1) - node
    covered = _depths(places[:, None], radii[node], *points[edges[~is_own].T])
    covering = _depths(points, radii, places[:, None, None], points[neighbours, None])
    covering[:, np.arange(len(neighbours)), neighbours] = 0
    crowding = (1.1 * (radii + radii[node]) - abs(places[:, None] - points)).clip(0)
    return covered.sum(axis=1) + (covering.sum(axis=1) + 3 * crowding)[:, others].sum(axis=1)


def _depths(centres: Array, radii: Array, starts: Array, stops: Array) -> Array:
    """How deep each line cuts into each disc, or 0."""
    steps = stops - starts + 1e-9
    along = ((centres - starts) / steps).real.clip(0, 1)
    return (radii - abs(starts + along * steps - centres)).clip(0)
