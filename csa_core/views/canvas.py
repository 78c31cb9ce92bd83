"""The whole network as compact arrays, which ``canvas.js`` paints on a canvas.

A *geometry* holds what seldom changes: positions, edges and text. A *picture* holds how each node
of a geometry looks in one snapshot. Beyond the limits the geometry has only the nodes that matter
most, and the picture shows the rest as a density.
"""

from __future__ import annotations

import zlib
from base64 import b64encode
from dataclasses import dataclass
from functools import cache
from typing import Any
from uuid import uuid4

import numpy as np

from csa_core.attacks import AttackResult
from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.network.attributes import value_text
from csa_core.snapshot import Snapshot
from csa_core.views.drawing import LCC_COLOURS, drawing_asset
from csa_core.views.edge_marks import (
    MOST_STYLED,
    Lines,
    among,
    failed_edges,
    marked_edges,
    styles_of,
)
from csa_core.views.encoding import Encoding
from csa_core.views.marks import MARKS, description, marks_legend, marks_of
from csa_core.views.placing import Placing
from csa_core.views.style import asset
from csa_core.words import shortened

MOST_NODES, MOST_EDGES = 150_000, 500_000
"""Up to here every node and edge is drawn."""
MOST_MARKED = 2000
_MOST_TIP_CELLS, _MOST_TIP_COLUMNS = 300_000, 8
_DENSITY_CELLS, _BULK_CELLS = 640, 32
_FADED_WEIGHT = 0.2
"""How much a faded node counts in the colour of a density picture."""


@dataclass(frozen=True, eq=False)
class Geometry:
    points: Array
    """(x, y) for every node of the network, from 0 to 1 on the longer side."""
    nodes: Array
    """The positions of the nodes that are drawn one by one, ascending."""
    data: dict[str, Any]
    note: str


def is_drawn_singly(network: Network) -> bool:
    return network.n_nodes <= MOST_NODES and network.n_edges <= MOST_EDGES


def singled_out(result: AttackResult, chosen: int | None) -> tuple[int, ...]:
    """The nodes to draw over a density picture; none where every node is drawn anyway."""
    if is_drawn_singly(network := result.network):
        return ()
    marked = result.items.nodes_at(
        [*result.order[:MOST_MARKED], *result.problem.protected[:MOST_MARKED]]
    ).tolist()
    return tuple(sorted({*marked, int(network.degrees.argmax()) if chosen is None else chosen}))


def make_geometry(network: Network, placing: Placing, only: tuple[int, ...] = ()) -> Geometry:
    """The geometry of every node, or ``only`` of these, without their edges."""
    low = placing.points.min(axis=0)
    span = np.ptp(placing.points, axis=0).max() or 1.0
    points, note = (placing.points - low) / span, placing.note
    nodes = np.array(only) if only else np.arange(network.n_nodes)
    edges = np.empty((0, 2), int) if only else network.edge_array()
    if only:
        note += (
            f" Beyond {MOST_NODES:,} nodes or {MOST_EDGES:,} edges this is a density picture: "
            f"stronger where nodes crowd, in their mean colour, with no edges. Up to "
            f"{MOST_MARKED:,} removed and as many protected nodes are marked."
        )
    listed = nodes.tolist()
    columns = [name for name in network.attributes if name.casefold() not in ("x", "y")]
    columns = columns[: min(_MOST_TIP_COLUMNS, _MOST_TIP_CELLS // len(nodes))]
    data = {
        "id": uuid4().hex,
        "place": zlib.crc32(points.tobytes()),
        "extent": points.max(axis=0).tolist(),
        "opening": _bulk(points) if placing.outlines else None,
        "spacing": _spacing(points),
        "points": _packed(points[nodes], "f4"),
        "ends": _packed(edges[:, 1], "u2" if len(nodes) < 2**16 else "u4"),
        "counts": _packed(np.bincount(edges[:, 0], minlength=len(nodes)), "u4"),
        "names": [shortened(value_text(network.name_of(node)), 120) for node in listed],
        "ids": [shortened(str(network.nodes[node]), 60) for node in listed if network.labels],
        "attributes": [
            [shortened(name, 30), _texts(network.attributes[name], listed)] for name in columns
        ],
        "outlines": [_packed((ring - low) / span, "f4") for ring in placing.outlines],
    }
    return Geometry(points, nodes, data, note.strip())


def picture(
    geometry: Geometry,
    snapshot: Snapshot,
    encoding: Encoding,
    *,
    intact: bool,
    lines: Lines | None = None,
) -> dict[str, Any]:
    """The network with its critical nodes marked if ``intact``, or else what is left of it.

    ``lines`` are as for ``close_up``.
    """
    network, nodes, marks = snapshot.network, geometry.nodes, marks_of(snapshot, intact=intact)
    degrees, lcc = (
        (network.degrees, snapshot.problem.lcc) if intact else (snapshot.degrees, snapshot.lcc)
    )
    is_partial = len(nodes) < network.n_nodes
    shown = np.ones(network.n_nodes, bool) if intact else snapshot.present
    lines, keys = among(marked_edges(snapshot, intact=intact) if lines is None else lines, nodes)
    is_small = network.n_edges <= MOST_STYLED
    looks = styles_of(snapshot.problem, network.edge_ends if is_small else np.empty(0))
    legend = keys + marks_legend(marks[nodes], snapshot) + encoding.legend + looks.legend
    return {
        "geometry": geometry.data["id"],
        "description": description(snapshot, intact),
        "marks": _packed(marks[nodes], "u1"),
        "markStyles": [mark._asdict() for mark in MARKS],
        "ranks": _packed(
            snapshot.node_ranks[nodes], "u2" if len(snapshot.result.order) < 2**16 else "u4"
        ),
        "shades": _packed(encoding.shades[nodes], "u1"),
        "sizes": _packed(np.rint(255 * np.sqrt(encoding.sizes[nodes])), "u1"),
        "degrees": _packed(degrees[nodes], "u2" if degrees.max() < 2**16 else "u4"),
        "lcc": _packed(np.rint(1000 * lcc[nodes]), "u2"),
        "lccBefore": _packed(np.rint(1000 * snapshot.problem.lcc[nodes]), "u2"),
        "lines": lines,
        "ofEdges": snapshot.problem.of_edges,
        "failed": _packed(failed_edges(snapshot, intact=intact or is_partial), "u4"),
        "widths": None if looks.widths is None else looks.widths.round(2).tolist(),
        "ways": None if looks.ways is None else looks.ways.tolist(),
        "palette": encoding.palette,
        "groups": encoding.groups,
        "nFaded": encoding.n_faded,
        "density": _density(geometry.points, shown, encoding) if is_partial else None,
        "legend": [vars(key) for key in legend],
        "scale": LCC_COLOURS,
    }


def _spacing(points: Array) -> float:
    """How far apart the nodes would be if they shared out the area that they occupy."""
    n_cells = int(np.clip(np.sqrt(len(points)) / 1.2, 3, 100))
    column, row = np.minimum(points * n_cells, n_cells - 1).astype(int).T
    n_taken = np.count_nonzero(np.bincount(row * n_cells + column))
    return float(np.sqrt(n_taken / len(points)) / n_cells)


def _bulk(points: Array) -> list[float] | None:
    """The left, top, right and bottom of most nodes, if a few far ones would make them small."""
    from scipy.ndimage import label  # slow to import, and only maps need it

    column, row = (points * _BULK_CELLS).astype(int).T
    is_taken = np.zeros((_BULK_CELLS + 1,) * 2, bool)
    is_taken[row, column] = True
    region = label(is_taken, np.ones((3, 3)))[0][row, column]
    bulk = points[region == np.bincount(region).argmax()]
    if len(bulk) < 0.8 * len(points) or not 0 < np.ptp(bulk, axis=0).max() < 0.75:
        return None
    return [*bulk.min(axis=0).tolist(), *bulk.max(axis=0).tolist()]


def _density(points: Array, shown: Array, encoding: Encoding) -> dict[str, Any]:
    """A grid of RGBA cells. Its opacity is scaled by the intact network, so that loss shows."""
    n_cells = int(min(_DENSITY_CELLS, np.sqrt(len(points)) / 1.5))
    column, row = np.minimum(points * n_cells, n_cells - 1).astype(np.int32).T
    width, cell = int(column.max()) + 1, row * (column.max() + 1) + column
    intact = np.bincount(cell, minlength=width * (row.max() + 1))
    cell, shades = cell[shown], encoding.shades[shown]
    counts = np.bincount(cell, minlength=len(intact))
    channels = np.array([list(bytes.fromhex(colour[1:])) for colour in encoding.palette]).T
    weights = np.where(shades < encoding.n_faded, _FADED_WEIGHT, 1.0)
    totals = np.bincount(cell, weights, len(intact)).clip(_FADED_WEIGHT)
    means = [np.bincount(cell, weights * one[shades], len(intact)) / totals for one in channels]
    opacity = 255 * np.sqrt(counts / np.quantile(intact[intact > 0], 0.95)).clip(max=1)
    cells = _packed(np.column_stack((*means, opacity)), "u1")
    return {"cells": cells, "width": width, "cellSize": 1 / n_cells}


def _texts(column: Any, nodes: list[int]) -> list[str]:
    return [shortened(value_text(column[node]), 60) for node in nodes]


def _packed(values: Array, kind: str) -> list[str]:
    return [kind, b64encode(values.astype(f"<{kind}").tobytes()).decode()]


@cache
def canvas_script() -> str:
    """The renderer, after the parts of the pyvis one that it shares."""
    parts = (asset(f"canvas{name}.js") for name in ("_raster", "_labels", "", "_controls"))
    return drawing_asset("js") + "".join(parts)
