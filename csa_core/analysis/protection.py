"""Which nodes should be protected?"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from importlib import import_module

from csa_core.attacks import AttackResult
from csa_core.defence.planning import DEFAULT_TIME_LIMIT, Step, best_defence
from csa_core.network import Network
from csa_core.problem import Problem


@dataclass(frozen=True, eq=False)
class Protection:
    """What to protect, and how well that holds.

    Attributes
    ----------
    protected : list
        The ids of all protected nodes: those given, then those recommended.
    recommended : list
        In the order in which the baseline attack takes them, then any others. It is empty
        if no defence was found that helps.
    attack, baseline : AttackResult
        The strongest attacks found with and without the recommended nodes.
    guarantee : float
        A proved lower bound: with ``protected`` safe, no attack leaves a lower ALCC.
    proved_optimal : bool
        True only if it was proved that no defence within the budget keeps a higher ALCC.
    steps : tuple of Step
        What growing budgets buy, from 0 up.
    """

    protected: list[Hashable]
    recommended: list[Hashable]
    attack: AttackResult
    baseline: AttackResult
    # The first release pickled only the fields above. These defaults claim nothing.
    guarantee: float = 0.0
    proved_optimal: bool = False
    steps: tuple[Step, ...] = ()

    def _repr_html_(self) -> str:
        return import_module("csa_core.views.notebook").protection_html(self)  # views build on this


def protect(
    net: Network,
    k: int | str,
    budget: int,
    protected: Iterable[Hashable] = (),
    time_limit: float | None = DEFAULT_TIME_LIMIT,
) -> Protection:
    """Recommend up to ``budget`` nodes to protect from an attack on ``k`` nodes.

    Parameters
    ----------
    net : Network
    k : int or str
        A count of nodes, or a share such as ``"5%"``.
    budget : int
        How many more nodes can be protected.
    protected : iterable of ids
        Nodes that are protected already, and cost no budget.
    time_limit : float
        About how many seconds to spend in all. A finished proof returns early.

    Returns
    -------
    Protection

    Notes
    -----
    The attacker knows what is protected. It uses the exact search where the time allows, and
    the refined search otherwise. A result that is not proved can vary a little between runs.

    Examples
    --------
    >>> bowtie = Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)])
    >>> plan = protect(bowtie, 1, budget=1)
    >>> plan.recommended, plan.baseline.final_alcc, round(plan.guarantee, 3), plan.proved_optimal
    ([2], 0.0, 0.583, True)
    """
    return choose_protection(Problem.checked(net, k, protected, time_limit=time_limit), budget)


def choose_protection(problem: Problem, budget: int) -> Protection:
    """The recommendation of ``protect``."""
    found, ids = best_defence(problem, budget), problem.network.ids
    return Protection(ids(found.attack.problem.protected), ids(found.nodes), *found[1:])
