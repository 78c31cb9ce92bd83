"""The strategies and what each can do. An entry here appears in the dashboard, commands and API.

The entry ``name`` stands for the module ``csa_core.strategies.name``, which defines
``plan(problem) -> Plan``. There, k is at least 1 and at most the number that may fail.
Modules load on first use, so listing strategies costs nothing.
"""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from csa_core.errors import InputError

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
    """Its module also defines ``estimate_seconds(network, k)``."""
    takes_nodes: bool = False
    """The user supplies its order, in ``nodes``."""
    nodes: tuple[int, ...] = ()
    fails: tuple[str, ...] = ("nodes",)
    """What it can remove. Its summary speaks of nodes, and serves for edges too."""
    unweighted_only: bool = False
    needs_weights: bool = False
    module: str = ""
    """If it shares one with others. ``arguments`` then follow the problem."""
    arguments: tuple[object, ...] = ()

    def plan(self, problem: Problem) -> Plan:
        return self._module.plan(problem, *self.arguments, *self.nodes)

    @property
    def _module(self) -> ModuleType:
        return import_module(f"{__package__}.{self.module or self.name}")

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
        return ""

    def estimate_seconds(self, problem: Problem) -> float:
        """Roughly how long it takes; 0 if it is about as quick as counting triangles."""
        if not self.can_be_slow:
            return 0.0
        return self._module.estimate_seconds(problem.network, problem.k)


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
    Strategy(
        "lcc_greedy",
        "Highest LCC",
        "removes the most clustered node, then looks again",
        in_paper=True,
    ),
    Strategy(
        "max_degree",
        "Highest degree",
        "removes the node with most neighbours, then looks again",
        in_paper=True,
    ),
    Strategy(
        "betweenness",
        "Betweenness",
        "ranks nodes once, by the shortest paths that pass through them",
        in_paper=True,
        fails=_BOTH,
        ranks_once=True,
        can_be_slow=True,
    ),
    RANDOM_FAILURE,
    REFINED,
    OPTIMAL,
    Strategy(
        "max_triangles",
        "Most triangles",
        "removes the node in most triangles, then looks again",
        fails=_BOTH,
    ),
    Strategy(
        "betweenness_adaptive",
        "Adaptive betweenness",
        "recomputes betweenness after every removal",
        fails=_BOTH,
        can_be_slow=True,
    ),
    GREEDY_DEG2,
    GREEDY_TRANSITIVITY,
    Strategy(
        "closeness",
        "Closeness",
        "ranks nodes once, by how near they are to all others",
        ranks_once=True,
        can_be_slow=True,
    ),
    Strategy(
        "pagerank",
        "PageRank",
        "ranks nodes once, by how often a random walk visits them",
        ranks_once=True,
    ),
    *(
        Strategy(
            name,
            f"{name.capitalize()} first",
            f"ranks edges once, from the {name} weight on",
            fails=("edges",),
            needs_weights=True,
            module="by_weight",
            arguments=(sign,),
        )
        for name, sign in (("strongest", 1), ("weakest", -1))
    ),
)

ALL_STRATEGIES = {strategy.name: strategy for strategy in _ENTRIES}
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


def find_strategy(name: object, fails: str = "nodes") -> Strategy:
    """The strategy of this name, or an error that lists the choices."""
    choices = STRATEGIES_FOR[fails]
    if not isinstance(name, str) or name not in choices:
        other = [one for one in _BOTH if isinstance(name, str) and name in STRATEGIES_FOR[one]]
        cause = f"{name!r} removes only {other[0]}" if other else f"There is no strategy {name!r}"
        raise InputError(f"{cause}. Choose from: {', '.join(choices)}.")
    return choices[name]


def strategy_called(name: str) -> Strategy:
    """For a name that has been checked, of either side, or of the user's own list."""
    return ALL_STRATEGIES.get(name, OWN_LIST)
