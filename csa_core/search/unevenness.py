"""How unevenly the links among a node's neighbours are spread.

If they were spread evenly, a share ρ of the neighbours would keep a share ρ² of the links. A real
set keeps fewer by at most an amount that one eigenvalue gives. With A the matrix of those links,
this module finds a *slack* μ for each neighbour such that

    yᵀ A y  ≥  − Σ μ y²      for every y whose entries add up to 0.

A neighbour's number of links always serves as its slack. The eigenvalue gives a much smaller one.
"""

import numpy as np

from csa_core.kernels.jit import Array, kernel
from csa_core.network import Network
from csa_core.search.deadline import Deadline
from csa_core.search.stars import ROUNDING
from csa_core.work.progress import checkpoint

_MOST_DEGREE = 600
_BATCH_CELLS = 500_000


def slacks(network: Network, is_centre: Array, deadline: Deadline) -> Array:
    """A slack for each entry of the network's indices. The cheapest stars get eigenvalues first."""
    slack = network.triangles.per_entry.astype(float)
    places = np.full(network.n_nodes, -1)
    centres = np.flatnonzero(is_centre & (network.degrees <= _MOST_DEGREE))
    degrees = network.degrees[centres]
    for degree in np.unique(degrees).tolist():
        alike, size = centres[degrees == degree], max(1, _BATCH_CELLS // degree**2)
        for first in range(0, len(alike), size):
            if deadline.passed:
                return slack
            checkpoint(deadline.used)
            batch = alike[first : first + size]
            links = np.zeros((len(batch), degree, degree))
            _fill_links(network.indptr, network.indices, batch, places, links)
            slack[network.indptr[batch, None] + np.arange(degree)] = least_slacks(links)
    return slack


def least_slacks(links: Array) -> Array:
    """The slacks for a stack of link matrices of one size, one row for each.

    >>> least_slacks(1 - np.eye(4)[None]).round(6).tolist()
    [[1.0, 1.0, 1.0, 1.0]]
    """
    size, counts = links.shape[1], links.sum(axis=2)
    # Any positive shape is sound. This one asks little of a node with few links, or nearly all.
    shape = np.sqrt(0.01 + np.minimum(counts, 1) + 0.3 * counts * (1 - counts / (size - 1)))
    scale = shape[:, :, None] ** -0.5
    scaled = links * scale * scale.mT
    # In these units, y adds up to 0 if it is at right angles to ``normal``. Project on those y.
    normal = scale / np.linalg.norm(scale, axis=1, keepdims=True)
    along = scaled @ normal
    along -= 0.5 * (normal.mT @ along) * normal
    scaled -= along * normal.mT + normal * along.mT
    return shape * (ROUNDING * size - np.linalg.eigvalsh(scaled)[:, :1])


@kernel
def _fill_links(indptr: Array, indices: Array, centres: Array, places: Array, links: Array) -> None:
    for star in range(len(centres)):
        around = indices[indptr[centres[star]] : indptr[centres[star] + 1]]
        for i in range(len(around)):
            places[around[i]] = i
        for i in range(len(around)):
            for w in indices[indptr[around[i]] : indptr[around[i] + 1]]:
                if places[w] >= 0:
                    links[star, i, places[w]] = 1.0
        for v in around:
            places[v] = -1
