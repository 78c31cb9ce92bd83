"""The scores by which nodes or edges can be ranked, and the names of the ways to rank by one.

The entry ``name`` stands for the function of that name in ``measures.centrality``.
"""

from __future__ import annotations

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Score:
    name: str
    noun: str
    meaning: str
    fails: tuple[str, ...] = ("nodes",)
    is_local: bool = False
    """A removal changes only its neighbours' scores, which ``highest_first`` keeps up to date."""
    searches: bool = False
    """It takes a search from every node, and is sampled on a large network."""
    passes: float = 5
    """Roughly how often it goes over the edges, for estimates."""
    needs_weights: bool = False
    tie: float = 1e-12
    """Scores count as equal within this share of the highest."""


_BOTH = ("nodes", "edges")
_ENTRIES = (
    Score("degree", "degree", "the number of neighbours", is_local=True),
    Score("strength", "strength", "total weight", _BOTH, needs_weights=True),
    Score("triangles", "triangle count", "the number of triangles", _BOTH, is_local=True),
    Score("lcc", "LCC", "local clustering", is_local=True),
    Score("core", "core number", "the densest core that each belongs to"),
    Score("betweenness", "betweenness", "the shortest paths through each", _BOTH, searches=True),
    Score("closeness", "closeness", "nearness to all others", searches=True),
    Score("pagerank", "PageRank", "how often a random walk visits each", passes=40),
    Score("eigenvector", "eigenvector", "links to well-linked others", passes=150, tie=1e-10),
    Score("collective_influence", "collective influence", "the degrees two steps away", passes=40),
)
SCORES = {score.name: score for score in _ENTRIES}
ATTRIBUTE = Score("attribute", "attribute", "a node attribute")

_NAME = re.compile(
    r"(?:attribute:(?P<attribute>.+?)|(?P<score>[a-z_]+?)(?P<again>_adaptive(?::every(?P<n>[1-9]\d{0,8}))?)?)"
    r"(?::descending|(?P<ascending>:ascending))?(?P<random>:random_ties)?",
    re.S,
)


@dataclass(frozen=True)
class Ranking:
    """A score and a rhythm."""

    score: Score
    every: int = 0
    """The removals after which the score is computed again; 0 for never."""
    ascending: bool = False
    attribute: str = ""
    random_ties: bool = False
    """Ties go by the seed, and not to what comes first."""

    @classmethod
    def parse(cls, name: str) -> Ranking | None:
        """The ranking whose ``name`` this is.

        >>> Ranking.parse("degree_adaptive:every5:ascending").title("nodes")
        'Lowest degree, recomputed every 5'
        """
        found = _NAME.fullmatch(name)
        if not found or not (
            score := ATTRIBUTE if found["attribute"] else SCORES.get(found["score"])
        ):
            return None
        every = int(found["n"] or bool(found["again"]))
        return cls(
            score, every, bool(found["ascending"]), found["attribute"] or "", bool(found["random"])
        )

    @property
    def name(self) -> str:
        return (
            self.score.name
            + f":{self.attribute}" * bool(self.attribute)
            + "_adaptive" * bool(self.every)
            + f":every{self.every}" * (self.every > 1)
            + ":ascending" * self.ascending
            + ":random_ties" * self.random_ties
        )

    def noun(self, fails: str) -> str:
        is_weight = self.score.needs_weights and fails == "edges"
        return self.attribute or ("weight" if is_weight else self.score.noun)

    def title(self, fails: str) -> str:
        rhythm = ("ranked once", "recomputed", f"recomputed every {self.every:,}")[
            min(self.every, 2)
        ]
        noun = self.noun(fails)
        what = f"{'Lowest' if self.ascending else 'Highest'} {noun}"
        if self.score.searches and not self.ascending:
            what = noun.capitalize()
        return f"{what}, {rhythm}" + ", random ties" * self.random_ties

    @property
    def summary(self) -> str:
        when = ("once", "after every removal", f"after every {self.every:,} removals")
        first = "lowest" if self.ascending else "highest"
        return f"ranks nodes by {self.score.meaning}, the {first} first, {when[min(self.every, 2)]}"
