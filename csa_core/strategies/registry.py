"""The list of strategies. An entry here appears in the dashboard, command line and API.

The entry ``name`` stands for the module ``csa_core.strategies.name``, which defines
``plan(request) -> Plan`` and, if it can be slow, ``estimate_seconds(network, k)``.
Modules load on first use, so listing strategies costs nothing.
"""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from csa_core.errors import InputError


@dataclass(frozen=True)
class Strategy:
    name: str
    title: str
    summary: str
    colour: str
    dash: str
    """An SVG dash pattern, so that lines differ by more than colour."""
    in_paper: bool = False
    minimises: bool = False
    """It aims at the lowest ALCC, so it stops when more removals no longer help."""
    nested: bool = True
    """Its picks for a smaller k are the first of its picks for a larger one."""
    ranks_once: bool = False
    """Nearly all of its cost is one ranking, so a run for every k at once is no dearer."""

    @property
    def module(self) -> ModuleType:
        return import_module(f"csa_core.strategies.{self.name}")

    @property
    def can_be_slow(self) -> bool:
        """Its module estimates its own cost. The user's own list has no module."""
        return self.name in STRATEGIES and hasattr(self.module, "estimate_seconds")


_ENTRIES = (
    Strategy(
        "fast_greedy",
        "Fast greedy (FAGA)",
        "removes the node that lowers ALCC most, then looks again",
        "#1f83d1",
        "solid",
        in_paper=True,
        minimises=True,
    ),
    Strategy(
        "simple_greedy",
        "Simple greedy",
        "ranks nodes once, by how much each alone lowers ALCC",
        "#009e73",
        "9px,4px",
        in_paper=True,
    ),
    Strategy(
        "lcc_greedy",
        "Highest LCC",
        "removes the most clustered node, then looks again",
        "#cc79a7",
        "9px,3px,2px,3px",
        in_paper=True,
    ),
    Strategy(
        "max_degree",
        "Highest degree",
        "removes the node with most neighbours, then looks again",
        "#d55e00",
        "4px,4px",
        in_paper=True,
    ),
    Strategy(
        "betweenness",
        "Betweenness",
        "ranks nodes once, by the shortest paths that pass through them",
        "#bf9000",
        "16px,5px",
        in_paper=True,
        ranks_once=True,
    ),
    Strategy(
        "random_fail",
        "Random failure",
        "removes nodes by chance",
        "#85898f",
        "2px,3px",
        in_paper=True,
    ),
    Strategy(
        "refined",
        "Refined search",
        "improves on the fast greedy's set by swapping nodes",
        "#8e66e0",
        "22px,3px",
        minimises=True,
        nested=False,
    ),
    Strategy(
        "optimal",
        "Exact search",
        "looks for the best possible set and proves it, if time allows",
        "#e0356b",
        "1px,5px",
        minimises=True,
        nested=False,
    ),
    Strategy(
        "max_triangles",
        "Most triangles",
        "removes the node in most triangles, then looks again",
        "#1aa3b8",
        "12px,3px,2px,3px,2px,3px",
    ),
    Strategy(
        "betweenness_adaptive",
        "Adaptive betweenness",
        "recomputes betweenness after every removal",
        "#a3714f",
        "14px,4px,6px,4px",
    ),
)

STRATEGIES = {strategy.name: strategy for strategy in _ENTRIES}
PAPER_STRATEGIES = tuple(strategy.name for strategy in _ENTRIES if strategy.in_paper)

OWN_LIST = Strategy("own_list", "Your list", "removes the nodes you name", "#6f9a1f", "6px,2px")
"""Not in the registry, because its order comes from the user and not from a module."""


def find_strategy(name: object) -> Strategy:
    """The strategy of this name, or an error that lists the choices."""
    if not isinstance(name, str) or name not in STRATEGIES:
        raise InputError(f"There is no strategy {name!r}. Choose from: {', '.join(STRATEGIES)}.")
    return STRATEGIES[name]
