"""The strategies and what each can do. An entry here appears in the dashboard, commands and API.

The entry ``name`` stands for the module ``csa_core.strategies.name``, which defines
``plan(problem) -> Plan``. There, k is at least 1 and at most the number that may fail.
All that remove by a score share ``by_score``, and any ``Ranking``'s name is a strategy's too.
Modules load on first use, so listing strategies costs nothing.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from csa_core.checks import whole_number
from csa_core.errors import InputError
from csa_core.strategies.scores import SCORES, Ranking
from csa_core.words import listed

if TYPE_CHECKING:
    from csa_core.problem import Problem
    from csa_core.strategies.plan import Plan


@dataclass(frozen=True)
class Strategy:
    name: str
    title: str
    summary: str
    caveat: str = ""
    """What a reader of its curve should know."""
    in_paper: bool = False
    minimises: bool = False
    """It aims at the lowest ALCC, so it stops when more removals no longer help."""
    nested: bool = True
    """Its picks for a smaller k are the first of its picks for a larger one."""
    ranks_once: bool = False
    """Nearly all of its cost is one ranking, so a run for every k at once is no dearer."""
    is_random: bool = False
    """One run tells little, so a comparison shows the mean of several."""
    proves: bool = False
    """Given time, it proves that its set is the best. A comparison runs it for several k."""
    can_be_slow: bool = False
    """Its module also defines ``estimate_seconds(network, k)``, with any ranking last."""
    takes_nodes: bool = False
    """The user supplies its order, in ``nodes``."""
    nodes: tuple[int, ...] = ()
    fails: tuple[str, ...] = ("nodes",)
    """What it can remove. Its summary speaks of nodes, and serves for edges too."""
    unweighted_only: bool = False
    needs_weights: bool = False
    ranking: Ranking | None = None

    def plan(self, problem: Problem) -> Plan:
        return self._module.plan(problem, *filter(None, [self.ranking]), *self.nodes)

    @property
    def attribute(self) -> str:
        """The node attribute that it reads, if any."""
        return self.ranking.attribute if self.ranking else ""

    @property
    def _module(self) -> ModuleType:
        return import_module(f"{__package__}.{'by_score' if self.ranking else self.name}")

    def summary_for(self, fails: str) -> str:
        return self.summary.replace("node", fails.removesuffix("s"))

    def obstacle(self, problem: Problem) -> str:
        """Why it cannot answer this problem; empty if it can."""
        if problem.fails not in self.fails:
            return f"{self.title} removes only {self.fails[0]}, not {problem.fails}."
        if self.unweighted_only and not problem.is_plain:
            return f"{self.title} is only for unweighted clustering."
        if self.needs_weights and not problem.network.weights:
            return f"{self.title} needs weights, and the network has none."
        if self.attribute and self.attribute not in (names := problem.network.attributes):
            has = f"They have: {listed([*names], 12)}." if names else "Add a node table."
            return f"The nodes have no attribute “{self.attribute}”. {has}"
        return ""

    def estimate_seconds(self, problem: Problem) -> float:
        """Roughly how long it takes; 0 if it is about as quick as counting triangles."""
        if not self.can_be_slow:
            return 0.0
        return self._module.estimate_seconds(
            problem.network, problem.k, *filter(None, [self.ranking])
        )


def by_ranking(ranking: Ranking, name: str = "", **otherwise: Any) -> Strategy:
    score, is_once = ranking.score, not ranking.every
    strategy = Strategy(
        name or ranking.name,
        ranking.title(otherwise.get("fails", score.fails)[0]),
        ranking.summary,
        ranks_once=is_once and score.searches and not ranking.random_ties,
        is_random=ranking.random_ties,
        can_be_slow=not score.is_local and (score.searches or not is_once or score.passes > 10),
        fails=score.fails,
        needs_weights=score.needs_weights,
        ranking=ranking,
    )
    return replace(strategy, **otherwise)


_BOTH = ("nodes", "edges")
FAST_GREEDY = Strategy(
    "fast_greedy",
    "Fast greedy (FAGA)",
    "removes the node that lowers ALCC most, then looks again",
    in_paper=True,
    minimises=True,
    fails=_BOTH,
)
RANDOM_FAILURE = Strategy(
    "random_fail",
    "Random failure",
    "removes nodes by chance",
    in_paper=True,
    is_random=True,
    fails=_BOTH,
)
REFINED = Strategy(
    "refined",
    "Refined search",
    "improves on the fast greedy's set by swapping nodes",
    "Only the end of its curve is tuned, so on the way it can pass above the fast greedy's.",
    minimises=True,
    nested=False,
    can_be_slow=True,
    unweighted_only=True,
)
OPTIMAL = Strategy(
    "optimal",
    "Exact search",
    "looks for the best possible set and proves it, if time allows",
    minimises=True,
    nested=False,
    proves=True,
    unweighted_only=True,
    can_be_slow=True,
)
GREEDY_DEG2 = Strategy(
    "greedy_deg2",
    "Degree ≥ 2 greedy",
    "removes the node that most lowers the unweighted ALCC over degrees of 2 or more",
)
GREEDY_TRANSITIVITY = Strategy(
    "greedy_transitivity",
    "Transitivity greedy",
    "removes the node that lowers transitivity most, then looks again",
)

# A strategy's place decides its colour and dash, so add new ones at the end.
_ENTRIES = (
    FAST_GREEDY,
    Strategy(
        "simple_greedy",
        "Simple greedy",
        "ranks nodes once, by how much each alone lowers ALCC",
        in_paper=True,
        fails=_BOTH,
    ),
    by_ranking(Ranking(SCORES["lcc"], 1), "lcc_greedy", in_paper=True),
    by_ranking(Ranking(SCORES["degree"], 1), "max_degree", in_paper=True),
    by_ranking(Ranking(SCORES["betweenness"]), in_paper=True),
    RANDOM_FAILURE,
    REFINED,
    OPTIMAL,
    by_ranking(
        Ranking(SCORES["triangles"], 1), "max_triangles", title="Most triangles, recomputed"
    ),
    by_ranking(Ranking(SCORES["betweenness"], 1)),
    GREEDY_DEG2,
    GREEDY_TRANSITIVITY,
    by_ranking(Ranking(SCORES["closeness"])),
    by_ranking(Ranking(SCORES["pagerank"])),
    by_ranking(Ranking(SCORES["strength"]), "strongest", fails=("edges",)),
    by_ranking(Ranking(SCORES["strength"], ascending=True), "weakest", fails=("edges",)),
)
_NAMED = {(one.ranking, fails): one for one in _ENTRIES for fails in one.fails}
_RANKINGS = (Ranking(score, every) for score in SCORES.values() for every in (0, 1))

ALL_STRATEGIES = {strategy.name: strategy for strategy in _ENTRIES} | {
    one.name: by_ranking(one, fails=("nodes",) if one.score.needs_weights else one.score.fails)
    for one in _RANKINGS
    if (one, "nodes") not in _NAMED
}
STRATEGIES_FOR = {
    fails: {name: one for name, one in ALL_STRATEGIES.items() if fails in one.fails}
    for fails in _BOTH
}
STRATEGIES = STRATEGIES_FOR["nodes"]
PAPER_STRATEGIES = tuple(strategy.name for strategy in _ENTRIES if strategy.in_paper)
USUAL_STRATEGIES = {
    "nodes": PAPER_STRATEGIES,
    "edges": ("fast_greedy", "simple_greedy", "betweenness", "random_fail", "max_triangles"),
}

OWN_LIST = Strategy(
    "own_list", "Your list", "removes the nodes you name", takes_nodes=True, fails=_BOTH
)
"""Not among the choices by name, because it needs the user's nodes."""


def find_strategy(name: object, fails: str = "nodes", batch: object = 1) -> Strategy:
    """The strategy of this name, or an error that lists the choices."""
    strategy = strategy_called(name) if isinstance(name, str) else OWN_LIST
    if strategy is OWN_LIST or fails not in strategy.fails:
        cause = f"{name!r} removes only {strategy.fails[0]}"
        cause = f"There is no strategy {name!r}" if strategy is OWN_LIST else cause
        more = ", or attribute:NAME" * (fails == "nodes")
        raise InputError(f"{cause}. Choose from: {', '.join(STRATEGIES_FOR[fails])}{more}.")
    if (every := whole_number(batch, "The batch", 1, 10**9 - 1)) == 1:
        return strategy
    if not (strategy.ranking and strategy.ranking.every):
        raise InputError(
            f"{name!r} is no score that is recomputed, so it takes no batch. "
            "Leave the batch out, or choose a strategy such as betweenness_adaptive."
        )
    return ranked_by(replace(strategy.ranking, every=every), fails)


@lru_cache(1000)
def strategy_called(name: str) -> Strategy:
    """For a name that has been checked, of either side, or of the user's own list."""
    if name in ALL_STRATEGIES or not (ranking := Ranking.parse(name)):
        return ALL_STRATEGIES.get(name, OWN_LIST)
    return replace(ranked_by(ranking), name=name)


def ranked_by(ranking: Ranking, fails: str = "nodes") -> Strategy:
    """The strategy for a ranking, under its usual name."""
    return _NAMED.get((ranking, fails)) or ALL_STRATEGIES.get(ranking.name) or by_ranking(ranking)


def usual_name(name: str, fails: str = "nodes") -> str:
    """One name for each strategy that has two.

    >>> usual_name("degree_adaptive"), usual_name("refined")
    ('max_degree', 'refined')
    """
    ranking = strategy_called(name).ranking
    return ranked_by(ranking, fails).name if ranking and name not in ALL_STRATEGIES else name
