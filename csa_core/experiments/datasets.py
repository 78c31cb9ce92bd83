"""The real networks of the paper's evaluation, with the sizes that it states."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from csa_core.network import Network

PAPER = (
    "Kuhnle, Nguyen, Dinh and Thai, “Vulnerability of clustering under node failure in complex "
    "networks”"
)


@dataclass(frozen=True)
class Dataset:
    title: str
    n_nodes: int
    n_edges: int
    fall: float
    """The share of ALCC that the paper says FAGA takes away, at a k that it does not give."""
    download: str
    """The SNAP network that matches it or comes nearest."""
    advice: str

    def is_same(self, network: Network) -> bool:
        """Whether the counts match; the paper's include ids that no node has."""
        return network.n_edges == self.n_edges and network.n_nodes <= self.n_nodes


DATASETS = {
    "arxiv": Dataset(
        "ArXiv",
        26_197,
        14_484,
        0.90,
        "ca-GrQc",
        "SNAP's ca-GrQc matches it, if its largest id plus one is taken as the node count.",
    ),
    "nethept": Dataset(
        "NetHEPT",
        15_234,
        31_376,
        0.33,
        "ca-HepTh",
        "It is the file hep.txt of Chen, Wang and Yang (2009). SNAP's ca-HepTh is a stand-in.",
    ),
    "facebook": Dataset(
        "Facebook",
        25_492,
        464_237,
        0.55,
        "facebook_combined",
        "No copy of the paper's sample is known. SNAP's facebook_combined is a stand-in.",
    ),
}
