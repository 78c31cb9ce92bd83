"""The question that every analysis answers, as one frozen value."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Annotated

import numpy as np

from csa_core.checks import real_number, shown, whole_number
from csa_core.clusterings import CLUSTERINGS, UNWEIGHTED, Clustering, find_clustering
from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.lazy import lazy
from csa_core.network import Network, require_network
from csa_core.network.items import EDGES, ITEMS, NODES, Items

Positions = Annotated[tuple[int, ...], "positions"]
"""Nodes by their positions. A saved analysis checks them against its network."""


@dataclass(frozen=True)
class Problem:
    """Which nodes or edges of ``network``, at most ``k`` and none protected, should fail?"""

    network: Network
    k: int
    protected: tuple[int, ...] = ()
    """The distinct positions of those that cannot fail."""
    seed: int = 0
    time_limit: float | None = None
    """Seconds that a search may take."""
    clustering: str = UNWEIGHTED.name
    fails: str = NODES

    @classmethod
    def checked(
        cls,
        network: Network,
        k: int | str,
        protected: Iterable[Hashable] = (),
        seed: int = 0,
        time_limit: float | None = None,
        clustering: str = UNWEIGHTED.name,
        fails: str = NODES,
    ) -> Problem:
        """A problem from a user's arguments, in which nodes are ids and k may be a share."""
        network = require_network(network)
        items = ITEMS[fails](network)
        if obstacle := network.obstacle(find_clustering(clustering)):
            raise InputError(obstacle)
        if not items.count:
            raise InputError(f"The network has no {fails}, so none can fail. Load another.")
        return cls(
            network,
            resolve_k(k, items.count, fails),
            tuple(items.positions(protected, f"protected {fails}").tolist()),
            whole_number(seed, "The seed"),
            None if time_limit is None else real_number(time_limit, "The time limit"),
            clustering,
            fails,
        )

    @property
    def items(self) -> Items:
        return ITEMS[self.fails](self.network)

    @property
    def of_edges(self) -> bool:
        return self.fails == EDGES

    @property
    def coefficient(self) -> Clustering:
        return CLUSTERINGS[self.clustering]

    @property
    def is_plain(self) -> bool:
        """Whether it is the paper's question: nodes fail, and clustering is unweighted."""
        return not self.of_edges and self.coefficient is UNWEIGHTED

    @property
    def lcc(self) -> Array:
        return self.network.local_clustering(self.clustering)

    @lazy
    def alcc(self) -> float:
        """Of the intact network."""
        return self.network.average_clustering(self.clustering)

    @lazy
    def allowed(self) -> Array:
        """True for each node or edge that may be removed."""
        allowed = np.ones(self.items.count, bool)
        allowed[list(self.protected)] = False
        return allowed

    def within_reach(self) -> Problem:
        """The same problem, with k no larger than the number that may be removed."""
        return replace(self, k=min(self.k, self.items.count - len(self.protected)))

    def allowing_only(self, allowed: Array) -> Problem:
        """The same problem within reach, with every node protected where the mask is false."""
        return replace(self, protected=tuple(np.flatnonzero(~allowed).tolist())).within_reach()


def resolve_k(k: object, total: int, fails: str = NODES) -> int:
    """A count from a count or a percentage, which rounds down to at least 1.

    >>> resolve_k("5%", 15_233), resolve_k("1%", 34), resolve_k("7", 34)
    (761, 1, 7)
    """
    if isinstance(k, str):
        if share := re.fullmatch(r"\s*(\d{1,9}(?:\.\d{0,18})?|\.\d{1,18})\s*%\s*", k):
            percent = Fraction(share[1])
            if not 0 < percent <= 100:
                raise InputError(f"k is {k.strip()}. Give a percentage above 0 and at most 100.")
            return max(1, int(percent * total / 100))
        if not re.fullmatch(r"\s*-?\d{1,18}\s*", k):
            raise InputError(
                f"k is {shown(k)}. Give a count such as 10, or a percentage such as 5%."
            )
        k = int(k)
    return whole_number(k, f"k, the number of {fails} to remove,", 1, total)


def as_share(k: int, total: int) -> str:
    """The shortest percentage that stands for exactly k.

    >>> as_share(761, 15_233), as_share(1, 3000)
    ('5%', '0.04%')
    """
    for places in range(7):
        share = percentage(-(-100 * 10**places * k // total) / 10**places)
        if resolve_k(share, total) == k:
            break
    return share


def percentage(value: float) -> str:
    """A number of percent as the text that ``resolve_k`` reads."""
    return f"{value:.6f}".rstrip("0").rstrip(".") + "%"
