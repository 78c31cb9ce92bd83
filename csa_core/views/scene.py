"""Which part of a network a drawing shows, and where its nodes stand."""

from dataclasses import dataclass

import numpy as np

from csa_core.kernels.jit import Array
from csa_core.network import Network, build_network
from csa_core.views.layout import layout
from csa_core.words import counted

MOST_NODES = 1600
"""Up to here pyvis can draw a network whole."""
MOST_CENTRES = 12
_PART_NODES, _PART_EDGES = 260, 1300


@dataclass(frozen=True, eq=False)
class Scene:
    network: Network
    nodes: Array
    """The positions in the network of the nodes shown, ascending."""
    points: Array
    """(x, y) for each node shown, about 1 apart at the closest."""
    edges: Array
    """Pairs of indices into ``nodes``."""
    centres: tuple[int, ...] = ()
    """The nodes whose surroundings are shown; none if the network is shown whole."""
    n_neighbours: int = 0
    """How many neighbours the centres have in all, shown or not."""

    def extent(self) -> str:
        """A sentence on what is shown; empty for a whole network."""
        if not self.centres:
            return ""
        centres_are = f"{len(self.centres)} nodes at the top of the ranking"
        if len(self.centres) == 1:
            centres_are = self.network.name_of(self.centres[0])
        n_shown, their = len(self.nodes) - len(self.centres), "their" if self.centres[1:] else "its"
        neighbours = f"{their} {counted(self.n_neighbours, 'neighbour')}"
        if n_shown < self.n_neighbours:
            neighbours = f"a sample of {n_shown:,} of {neighbours}"
        return (
            f"Shown: {centres_are} and {neighbours}; that is {len(self.nodes):,} of "
            f"{self.network.n_nodes:,} nodes. Clustering is measured in the whole network."
        )


def is_legible(network: Network) -> bool:
    """It fits, and is not so dense that its edges would blur together."""
    return network.n_nodes <= MOST_NODES and network.n_edges <= max(2000, 3 * network.n_nodes)


def full_scene(network: Network, points: Array | None = None) -> Scene:
    """Every node, at the given points or else laid out."""
    points = layout(network) if points is None else points
    return Scene(network, np.arange(network.n_nodes), points, network.edge_array())


def surroundings(network: Network, centres: tuple[int, ...]) -> Scene:
    """The first few centres and their neighbours, cut down until the drawing is readable."""
    centres = centres[:MOST_CENTRES]
    per_centre = _PART_NODES
    while True:
        chosen = [_sample_of_neighbours(network, centre, per_centre) for centre in centres]
        nodes = np.unique(np.concatenate([centres, *chosen]))
        if len(nodes) <= _PART_NODES and len(edges := _edges_among(network, nodes)) <= _PART_EDGES:
            break
        # Half a neighbourhood tells little, so centres go before neighbours become few.
        if per_centre > 40 or len(centres) == 1:
            per_centre = per_centre * 3 // 4
        else:
            centres = centres[:-1]
    points = layout(build_network(range(len(nodes)), edges))
    around = np.setdiff1d(np.concatenate([network.neighbours(c) for c in centres]), centres)
    return Scene(network, nodes, points, edges, centres, len(around))


def make_scene(network: Network, centres: tuple[int, ...]) -> Scene:
    """The surroundings of some nodes, or with none the whole network."""
    return surroundings(network, centres) if centres else full_scene(network)


def default_centres(network: Network, order: Array) -> tuple[int, ...]:
    """No centres if the whole network is legible, or else the first nodes removed."""
    return () if is_legible(network) else first_centres(network, order)


def default_scene(network: Network, order: Array) -> Scene:
    return make_scene(network, default_centres(network, order))


def first_centres(network: Network, order: Array) -> tuple[int, ...]:
    """The top of ``order``; the node of highest degree if nothing is removed."""
    return tuple(order[:MOST_CENTRES].tolist()) or (int(network.degrees.argmax()),)


def _sample_of_neighbours(network: Network, node: int, most: int) -> Array:
    """Neighbours taken evenly from the tightly knit to the loose ones, so that both show."""
    shared = network.triangles.per_entry[network.indptr[node] : network.indptr[node + 1]]
    places = np.linspace(0, len(shared) - 1, min(most, len(shared))).astype(int)
    return network.neighbours(node)[np.argsort(-shared, kind="stable")[places]]


def _edges_among(network: Network, nodes: Array) -> Array:
    index = np.full(network.n_nodes, -1)
    index[nodes] = np.arange(len(nodes))
    targets = index[np.concatenate([network.neighbours(node) for node in nodes])]
    sources = np.repeat(np.arange(len(nodes)), network.degrees[nodes])
    return np.column_stack((sources, targets))[sources < targets]
