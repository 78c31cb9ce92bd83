"""Where the nodes are, by their attributes."""

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.network.attributes import numbers_of
from csa_core.network.graph import Network

LATITUDE = ("latitude", "lat", "latitud", "breitengrad")
LONGITUDE = ("longitude", "lon", "long", "lng", "longitud", "längengrad")
EARTH_RADIUS_KM = 6371.0


def coordinates(network: Network) -> Array | None:
    """Longitude and latitude in degrees, if at least half of the nodes have them."""
    return points_of(network, LONGITUDE, LATITUDE, (360, 90))


def on_the_globe(network: Network) -> Array | None:
    """(N, 3) points on a sphere of radius 1; NaN for a node without coordinates."""
    if (degrees := coordinates(network)) is None:
        return None
    east, north = np.radians(degrees).T
    return np.column_stack(
        (np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north))
    )


def kilometres(points: Array, pairs: Array) -> Array:
    """The great-circle distance between each pair of ``on_the_globe`` points."""
    chords = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / 2, 1))


def points_of(
    network: Network, across: tuple[str, ...], up: tuple[str, ...], limits: tuple[float, float]
) -> Array | None:
    """Two attributes as points, with NaN for a node whose point is missing or beyond the limits."""
    names = {name.strip().casefold(): name for name in network.attributes}
    columns = []
    for spellings in (across, up):
        name = next((names[one] for one in spellings if one in names), None)
        if name is None or (numbers := numbers_of(network, name)) is None:
            return None
        columns.append(numbers)
    points = np.column_stack(columns)
    is_placed = (np.abs(points) <= limits).all(axis=1)
    if 2 * is_placed.sum() < len(points) or not np.ptp(points[is_placed], axis=0).any():
        return None
    return np.where(is_placed[:, None], points, np.nan)
