"""Clustering in exact fractions, for graphs small enough to check by hand."""

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from csa_core.network import Network


class Pairs(NamedTuple):
    """How many pairs of a node's neighbours are linked, out of how many."""

    linked: int
    total: int

    @property
    def lcc(self) -> Fraction:
        return Fraction(self.linked, self.total or 1)


class Subgraph:
    """What is left of a small network without some nodes.

    >>> kite = Network.from_edges(["a b".split(), "b c".split(), "c a".split(), "c d".split()])
    >>> print(Subgraph(kite).alcc, Subgraph(kite, [3]).alcc, Subgraph(kite).loss(3))
    7/12 1 -2/3
    """

    def __init__(self, network: Network, removed: Collection[int] = ()) -> None:
        self.network, self.removed = network, frozenset(removed)
        self.neighbours = {
            node: set(network.neighbours(node).tolist()) - self.removed
            for node in range(network.n_nodes)
            if node not in self.removed
        }
        self.pairs = {node: self._pairs(around) for node, around in self.neighbours.items()}
        self.lcc_sum = sum((pairs.lcc for pairs in self.pairs.values()), Fraction(0))
        self.alcc = self.lcc_sum / max(len(self.pairs), 1)

    @property
    def n_triangles(self) -> int:
        return sum(pairs.linked for pairs in self.pairs.values()) // 3

    def loss(self, node: int) -> Fraction:
        """How much the sum of all LCCs falls if this present node is removed."""
        return self.pairs[node].lcc + sum(
            self.pairs[other].lcc - self._pairs(self.neighbours[other] - {node}).lcc
            for other in self.neighbours[node]
        )

    def alcc_if_toggled(self, node: int) -> Fraction:
        """ALCC after removing this node, or restoring it if it is gone."""
        if node in self.removed:
            return Subgraph(self.network, self.removed - {node}).alcc
        return (self.lcc_sum - self.loss(node)) / max(len(self.pairs) - 1, 1)

    def _pairs(self, around: set[int]) -> Pairs:
        linked = sum(len(self.neighbours[node] & around) for node in around) // 2
        return Pairs(linked, len(around) * (len(around) - 1) // 2)


def fraction_text(value: Fraction) -> str:
    """A fraction with a real minus sign."""
    return str(value).replace("-", "−")


def with_decimal(value: Fraction) -> str:
    """A fraction, and its decimal unless it is whole; only the decimal if the fraction is long.

    >>> with_decimal(Fraction(7, 12)), with_decimal(Fraction(1, 4)), with_decimal(Fraction(1))
    ('7/12 ≈ 0.583', '1/4 = 0.25', '1')
    """
    if value.denominator == 1:
        return fraction_text(value)
    if value.denominator > 1000:
        return f"{float(value):.4f}".replace("-", "−")
    decimal = f"= {float(value):g}" if 1000 % value.denominator == 0 else f"≈ {float(value):.3f}"
    return f"{value} {decimal}".replace("-", "−")
