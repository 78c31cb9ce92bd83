"""The first lesson: one node, its friends, and the pairs of them that are linked."""

from __future__ import annotations

import re
from itertools import combinations
from typing import NamedTuple

import numpy as np

from csa_core.lessons.exact import Subgraph, with_decimal
from csa_core.lessons.quiz import Quiz
from csa_core.lessons.small_graphs import SmallGraph
from csa_core.network import build_network
from csa_core.words import counted

NAMES = ("You", "Ann", "Bo", "Cy", "Di", "Ed", "Flo")
YOU, MOST_FRIENDS = 0, len(NAMES) - 1
Pair = tuple[int, int]


class EgoNetwork(NamedTuple):
    """Your friends, who are the nodes from 1 on, and the links among them."""

    n_friends: int = 4
    links: frozenset[Pair] = frozenset({(1, 2)})

    @property
    def pairs(self) -> list[Pair]:
        return list(combinations(range(1, self.n_friends + 1), 2))

    @property
    def graph(self) -> SmallGraph:
        """Everyone on a ring with you at its foot, so that no edge runs through a node."""
        n_nodes = self.n_friends + 1
        edges = [(YOU, friend) for friend in range(1, n_nodes)] + sorted(self.links)
        angles = 2 * np.pi * np.arange(n_nodes) / n_nodes
        points = np.column_stack((-6 * np.sin(angles), 4.5 * np.cos(angles)))
        return SmallGraph(build_network(NAMES[:n_nodes], np.array(edges)), points)

    def toggled(self, u: int, v: int) -> EgoNetwork:
        """With this pair linked or unlinked. Only pairs of friends can change."""
        return self._replace(links=self.links ^ ({(u, v), (v, u)} & set(self.pairs)))

    def with_friends(self, count: int) -> EgoNetwork:
        count = min(max(count, 1), MOST_FRIENDS)
        return EgoNetwork(count, frozenset(link for link in self.links if max(link) <= count))

    def __str__(self) -> str:
        return ".".join([str(self.n_friends), *(f"{u}{v}" for u, v in sorted(self.links))])


LOWERED = EgoNetwork(4, frozenset({(1, 2), (2, 3), (3, 4)}))
"""ALCC would be higher without its middle link."""


def read_ego_network(text: str) -> EgoNetwork:
    """The network whose ``str`` this is.

    >>> read_ego_network("3.12.23") == EgoNetwork(3, frozenset({(1, 2), (2, 3)}))
    True
    """
    if re.fullmatch(rf"[1-{MOST_FRIENDS}](\.\d\d)*", text):
        count, *links = text.split(".")
        ego = EgoNetwork(int(count), frozenset((int(link[0]), int(link[1])) for link in links))
        if ego.links <= set(ego.pairs):
            return ego
    raise ValueError(text)


def pairs_quiz(ego: EgoNetwork) -> Quiz:
    count, n_pairs = ego.n_friends, len(ego.pairs)
    options = sorted({count, n_pairs, 2 * count, 2 * n_pairs})
    return Quiz(
        f"You have {counted(count, 'friend')}. How many different pairs can be made of them?",
        tuple(map(str, options)),
        [str(n_pairs)],
        f"{counted(count, 'friend')} can make {counted(n_pairs, 'pair')}.",
    )


def mean_quiz(state: Subgraph) -> Quiz:
    yours = state.pairs[YOU].lcc
    side = "Higher" if state.alcc > yours else "Lower" if state.alcc < yours else "The same"
    return Quiz(
        f"Your LCC is {yours}. Each friend has an LCC too. How does the average of all "
        f"{len(state.pairs)} compare with yours?",
        ("Higher", "The same", "Lower"),
        [side],
        f"The average is {side.lower()}.",
    )


def lowering_link(ego: EgoNetwork) -> str:
    """A sentence on the link that lowers ALCC most; empty if none lowers it.

    >>> lowering_link(LOWERED).partition(". ")[0]
    'Yes: linking Bo and Cy lowers it from 13/15 to 23/30'
    """
    now = Subgraph(ego.graph.network).alcc
    before = {link: Subgraph(ego.toggled(*link).graph.network).alcc for link in sorted(ego.links)}
    if max(before.values(), default=now) <= now:
        return ""
    u, v = max(before, key=before.__getitem__)
    return (
        f"Yes: linking {NAMES[u]} and {NAMES[v]} lowers it from {before[u, v]} to {now}. "
        "Whoever gains a friend gains pairs too, and those may not be linked."
    )


def your_verdict(state: Subgraph) -> str:
    pairs = state.pairs[YOU]
    return f"Linked pairs: {pairs.linked} of {pairs.total}. Your clustering is {pairs.lcc}."


def your_counts(state: Subgraph) -> list[tuple[str, str]]:
    """The steps from your friends to your LCC."""
    count, pairs = len(state.neighbours[YOU]), state.pairs[YOU]
    share = f"{pairs.linked} ÷ {pairs.total} = {with_decimal(pairs.lcc)}"
    return [
        ("Friends", str(count)),
        ("Possible pairs", f"{count} × {count - 1} ÷ 2 = {pairs.total}"),
        ("Linked pairs (triangles)", str(pairs.linked)),
        ("Your clustering (LCC)", share if pairs.total else "0, as there is no pair"),
    ]


def everyones_counts(state: Subgraph) -> list[tuple[str, str, str, str]]:
    """For each node: its name, its number of friends, their linked pairs, and its LCC."""
    return [
        (
            state.network.name_of(node),
            str(len(state.neighbours[node])),
            f"{pairs.linked} of {pairs.total}" if pairs.total else "no pair",
            str(pairs.lcc),
        )
        for node, pairs in state.pairs.items()
    ]
