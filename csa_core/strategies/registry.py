"""The strategies and what each can do. An entry here appears in the dashboard, commands and API.

The entry ``name`` stands for the module ``csa_core.strategies.name``, which defines
``plan(problem) -> Plan``. There, k is at least 1 and at most the number of unprotected nodes.
Modules load on first use, so listing strategies costs nothing.
"""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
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

    def plan(self, problem: Problem) -> Plan:
        return import_module(f"{__package__}.{self.name}").plan(problem, *self.nodes)

    def estimate_seconds(self, problem: Problem) -> float:
        """Roughly how long it takes; 0 if it is about as quick as counting triangles."""
        if not self.can_be_slow:
            return 0.0
        module = import_module(f"{__package__}.{self.name}")
        return module.estimate_seconds(problem.network, problem.k)


FAST_GREEDY = Strategy(
    "fast_greedy",
    "Fast greedy (FAGA)",
    "removes the node that lowers ALCC most, then looks again",
    in_paper=True,
    minimises=True,
)
RANDOM_FAILURE = Strategy(
    "random_fail", "Random failure", "removes nodes by chance", in_paper=True, is_random=True
)
REFINED = Strategy(
    "refined",
    "Refined search",
    "improves on the fast greedy's set by swapping nodes",
    "Only the end of its curve is tuned, so on the way it can pass above the fast greedy's.",
    minimises=True,
    nested=False,
    can_be_slow=True,
)
OPTIMAL = Strategy(
    "optimal",
    "Exact search",
    "looks for the best possible set and proves it, if time allows",
    minimises=True,
    nested=False,
    proves=True,
    can_be_slow=True,
)
GREEDY_DEG2 = Strategy(
    "greedy_deg2",
    "Degree ≥ 2 greedy",
    "removes the node that most lowers the mean LCC of nodes with two or more neighbours",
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
        ranks_once=True,
        can_be_slow=True,
    ),
    RANDOM_FAILURE,
    REFINED,
    OPTIMAL,
    Strategy(
        "max_triangles", "Most triangles", "removes the node in most triangles, then looks again"
    ),
    Strategy(
        "betweenness_adaptive",
        "Adaptive betweenness",
        "recomputes betweenness after every removal",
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
)

STRATEGIES = {strategy.name: strategy for strategy in _ENTRIES}
PAPER_STRATEGIES = tuple(strategy.name for strategy in _ENTRIES if strategy.in_paper)

OWN_LIST = Strategy("own_list", "Your list", "removes the nodes you name", takes_nodes=True)
"""Not among the choices by name, because it needs the user's nodes."""


def find_strategy(name: object) -> Strategy:
    """The strategy of this name, or an error that lists the choices."""
    if not isinstance(name, str) or name not in STRATEGIES:
        raise InputError(f"There is no strategy {name!r}. Choose from: {', '.join(STRATEGIES)}.")
    return STRATEGIES[name]
