"""Random networks: the models, their settings, and the paper's four presets."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from csa_core.checks import real_number, whole_number
from csa_core.datasets import random_edges
from csa_core.errors import InputError
from csa_core.network import Network, Origin, build_network
from csa_core.network.adjacency import MAX_NODES
from csa_core.work.progress import stage

MAX_GENERATED_EDGES = 10_000_000
"""Lower than the limit for files, since anybody can ask for this much with a click."""


@dataclass(frozen=True)
class Parameter:
    """A setting: a whole number if its default is an int, else any number."""

    name: str
    title: str
    default: float
    low: float
    high: float
    help: str

    def checked(self, value: object) -> float:
        what = f"{self.title} ({self.name})"
        if isinstance(self.default, int):
            return whole_number(value, what, int(self.low), int(self.high))
        return real_number(value, what, self.low, self.high)


@dataclass(frozen=True)
class Generator:
    """A model; the function of this name in ``random_edges`` draws its edges."""

    name: str
    title: str
    summary: str
    parameters: tuple[Parameter, ...]


@dataclass(frozen=True)
class Preset:
    title: str
    generator: str
    parameters: Mapping[str, float]

    def generate(self, seed: int = 0) -> Network:
        return generate(self.generator, seed, **self.parameters)


_NODES = Parameter("n", "Nodes", 500, 3, MAX_NODES, "How many nodes the network has.")
_LINKS = Parameter("m", "Edges per new node", 3, 1, 500, "How many older nodes each one joins.")
_REWIRING = Parameter(
    "p", "Rewiring probability", 0.1, 0.0, 1.0, "The chance that an edge is moved at random."
)

_ENTRIES = (
    Generator(
        "erdos_renyi",
        "Erdős–Rényi",
        "Every pair of nodes is linked with the same chance: no hubs, and few triangles.",
        (
            _NODES,
            Parameter("p", "Edge probability", 0.02, 0.0, 1.0, "The chance that a pair is linked."),
        ),
    ),
    Generator(
        "barabasi_albert",
        "Barabási–Albert",
        "New nodes prefer to join well-linked ones, so a few hubs grow.",
        (_NODES, _LINKS),
    ),
    Generator(
        "ring",
        "Watts–Strogatz ring",
        "Nodes on a circle join those nearest to them; some edges then get a random far end.",
        (
            _NODES,
            Parameter(
                "neighbours", "Neighbours", 6, 2, 500, "An even number: half are on each side."
            ),
            _REWIRING,
        ),
    ),
    Generator(
        "torus",
        "Watts–Strogatz torus",
        "Nodes on a grid that wraps round join all within a few hops; "
        "some edges then move to a random pair.",
        (
            Parameter("side", "Side", 20, 3, 2000, "The grid has side × side nodes."),
            Parameter("hops", "Hops", 2, 1, 30, "Nodes this many grid steps apart are linked."),
            _REWIRING,
        ),
    ),
    Generator(
        "holme_kim",
        "Holme–Kim",
        "Hubs grow as in Barabási–Albert, and new nodes also join friends of friends.",
        (
            _NODES,
            _LINKS,
            Parameter(
                "p",
                "Triangle probability",
                0.5,
                0.0,
                1.0,
                "The chance that each of a new node's edges after the first closes a triangle.",
            ),
        ),
    ),
)

GENERATORS = {generator.name: generator for generator in _ENTRIES}

PRESETS = {
    "er": Preset("Erdős–Rényi, 10,000 nodes", "erdos_renyi", {"n": 10_000, "p": 0.001}),
    "er35": Preset("Erdős–Rényi, 35 nodes", "erdos_renyi", {"n": 35, "p": 0.2}),
    "ba": Preset("Barabási–Albert, 15,000 nodes", "barabasi_albert", {"n": 15_000, "m": 3}),
    "ws": Preset("Watts–Strogatz torus, 10,000 nodes", "torus", {"side": 100, "hops": 4, "p": 0.3}),
}


def generate(name: str, seed: int = 0, **parameters: float) -> Network:
    """A random network with ids 0, 1, 2, …; a setting that is left out takes its default.

    >>> generate("barabasi_albert", n=100, m=3)
    <Network of 100 nodes and 294 edges>
    """
    settings = check(name, **parameters)
    seed = whole_number(seed, "The seed")
    generator = GENERATORS[name]
    n_nodes, _ = _size(name, settings)
    facts = [(p.title, f"{settings[p.name]:,}") for p in generator.parameters]
    origin = Origin(
        f"{generator.title} (seed {seed}), {n_nodes:,} nodes",
        (("Generator", generator.title), *facts, ("Seed", str(seed))),
    )
    with stage(0.0, 0.6):
        edges = getattr(random_edges, name)(seed, **settings)
    with stage(0.6, 1.0):
        return build_network(range(n_nodes), edges, origin=origin)


def check(name: str, /, **parameters: object) -> dict[str, float]:
    """Every setting of a generator, defaults filled in, unless one is bad or too large."""
    if not isinstance(name, str) or name not in GENERATORS:
        raise InputError(f"There is no generator {name!r}. Choose from: {', '.join(GENERATORS)}.")
    generator = GENERATORS[name]
    settings = {p.name: p.checked(parameters.pop(p.name, p.default)) for p in generator.parameters}
    if parameters:
        raise InputError(
            f"{generator.title} has no setting {next(iter(parameters))!r}. "
            f"Its settings are: {', '.join(settings)}."
        )
    _, n_edges = _size(name, settings)
    if n_edges > MAX_GENERATED_EDGES:
        raise InputError(
            f"These settings would make about {n_edges:,} edges, and the limit for a generated "
            f"network is {MAX_GENERATED_EDGES:,}. Ask for fewer nodes, or fewer edges per node."
        )
    return settings


def _size(name: str, settings: Mapping[str, Any]) -> tuple[int, int]:
    """The nodes and the expected edges; refuses settings that do not fit each other."""
    if name == "torus":
        side, hops = settings["side"], settings["hops"]
        if side <= 2 * hops:
            raise InputError(
                f"With {hops} hops, neighbourhoods would wrap round a side of {side} and meet. "
                f"Give a side of at least {2 * hops + 1}, or fewer hops."
            )
        return side * side, side * side * hops * (hops + 1)
    n = settings["n"]
    if name == "erdos_renyi":
        return n, round(settings["p"] * n * (n - 1) / 2)
    links = settings["neighbours" if name == "ring" else "m"]
    if links >= n:
        raise InputError(
            f"A node cannot join {links:,} others when there are only {n:,} nodes. "
            "Ask for more nodes, or fewer edges per node."
        )
    if name != "ring":
        return n, random_edges.grown_edge_count(n, links)
    if links % 2:
        raise InputError(
            f"Neighbours is {links}, but a node on the ring has as many on each side. "
            f"Give an even number, such as {links - 1}."
        )
    return n, n * links // 2
