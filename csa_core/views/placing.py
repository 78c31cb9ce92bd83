"""Where the nodes of a whole network stand: on a map, as the file has them, or laid out."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.network import Network
from csa_core.network.places import coordinates, points_of
from csa_core.views.large_layout import large_layout
from csa_core.views.layout import layout
from csa_core.views.scene import is_legible
from csa_core.words import counted

_STRESS_UP_TO = 400


@dataclass(frozen=True, eq=False)
class Placing:
    points: Array
    """(x, y) for each node, with y downwards."""
    note: str = ""
    """What a reader must know about these positions."""
    outlines: tuple[Array, ...] = ()
    """Closed rings of (x, y), behind the nodes."""


def laid_out(network: Network) -> Placing:
    if network.n_nodes <= _STRESS_UP_TO or is_legible(network):
        return Placing(layout(network))
    note = "The layout gathers each detected community, and packs small components at the side."
    return Placing(large_layout(network), note)


def given_placings(network: Network) -> dict[str, Placing]:
    """The map and the file's own positions, each if at least half of the nodes have one."""
    placings = {}
    if (degrees := coordinates(network)) is not None:
        placings["map"] = _on_map(degrees)
    if (points := points_of(network, ("x",), ("y",), (1e30, 1e30))) is not None:
        placings["file"] = Placing(*_with_the_unplaced(points * (1, -1)))
    return placings


def _on_map(degrees: Array) -> Placing:
    """An equirectangular map, true to scale at the nodes' middle latitude."""
    # The globe is cut in the widest gap between nodes, so that the Pacific can stay whole.
    taken = np.unique(degrees[~np.isnan(degrees[:, 0]), 0] % 360)
    first = taken[np.diff(taken, prepend=taken[-1] - 360).argmax()]
    degrees[:, 0] = (degrees[:, 0] % 360 - first) % 360 + first
    scale = (max(np.cos(np.radians(np.nanmedian(degrees[:, 1]))), 0.3), -1)
    points, note = _with_the_unplaced(degrees * scale)
    west, east = first - 90, np.nanmax(degrees[:, 0]) + 90
    rings = (ring + (turn, 0) for ring in _countries() for turn in (0, 360, 720))  # noqa: RUF005
    outlines = tuple(r * scale for r in rings if r[:, 0].max() > west and r[:, 0].min() < east)
    credit = "Outlines: Natural Earth, public domain." if outlines else ""
    return Placing(points, f"{note} {credit}".strip(), outlines)


def _with_the_unplaced(points: Array) -> tuple[Array, str]:
    missing = np.isnan(points[:, 0])
    if not (n_missing := int(missing.sum())):
        return points, ""
    low, high = points[~missing].min(axis=0), points[~missing].max(axis=0)
    span, (row, column) = (high - low).max(), np.divmod(np.arange(n_missing), 200)
    points[missing, 0] = low[0] + span * column / max(min(n_missing, 200), 30)
    points[missing, 1] = high[1] + span * (0.06 + 0.1 * row / (row[-1] + 1))
    return points, f"With no position, and so at the bottom: {counted(n_missing, 'node')}."


@cache
def _countries() -> list[Array]:
    """Rings of (longitude, latitude)."""
    lines = Path(__file__).with_name("countries.txt").read_text("utf-8").splitlines()
    steps = (np.array(line.split(), int) for line in lines if not line.startswith("#"))
    return [ring.reshape(-1, 2).cumsum(axis=0) / 100 for ring in steps]
