"""The five clustering coefficients: their names, and what each needs of a network."""

from dataclasses import dataclass

from csa_core.errors import InputError


@dataclass(frozen=True)
class Clustering:
    name: str
    title: str
    phrase: str
    """What a sentence calls it."""
    tools: str
    meaning: str
    uses_weights: bool = False
    uses_direction: bool = False
    by_strength: bool = False
    """A node's own weights are its scale. Otherwise the scale is the network's largest weight."""

    @property
    def is_rescaled_by_networkx(self) -> bool:
        return self.uses_weights and not self.by_strength

    def marked(self, label: str) -> str:
        """A label such as "ALCC", with the coefficient unless it is the usual one."""
        return label if self is UNWEIGHTED else f"{label}, {self.phrase.rpartition(' ')[0]}"


UNWEIGHTED = Clustering(
    "unweighted",
    "Unweighted (Watts–Strogatz)",
    "clustering",
    "NetworkX by default",
    "Every edge counts the same.",
)
_ENTRIES = (
    UNWEIGHTED,
    Clustering(
        "weighted",
        "Weighted (Onnela)",
        "weighted clustering",
        "NetworkX with weights, and the Brain Connectivity Toolbox on weights scaled to 1",
        "A triangle counts by the geometric mean of its three weights, over the largest weight.",
        uses_weights=True,
    ),
    Clustering(
        "barrat",
        "Weighted (Barrat)",
        "Barrat's weighted clustering",
        "igraph with weights, if nodes with fewer than two neighbours count as 0",
        "A triangle counts by the weights of the node's own two edges in it.",
        uses_weights=True,
        by_strength=True,
    ),
    Clustering(
        "directed",
        "Directed (Fagiolo)",
        "directed clustering",
        "NetworkX on a directed graph",
        "A triangle counts once for each choice of one arc on each of its sides.",
        uses_direction=True,
    ),
    Clustering(
        "directed_weighted",
        "Directed, weighted (Fagiolo)",
        "directed weighted clustering",
        "NetworkX on a directed graph with weights",
        "Each triangle of arcs counts by the geometric mean of its weights, over the largest.",
        uses_weights=True,
        uses_direction=True,
    ),
)
CLUSTERINGS = {one.name: one for one in _ENTRIES}
STRENGTHS = "Weights are strengths: more means closer. If yours are distances, invert them first."


def find_clustering(name: object) -> Clustering:
    """The coefficient of this name, or an error that lists the choices."""
    if not isinstance(name, str) or name not in CLUSTERINGS:
        raise InputError(f"There is no clustering {name!r}. Choose from: {', '.join(CLUSTERINGS)}.")
    return CLUSTERINGS[name]
