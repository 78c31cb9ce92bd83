"""A proved lower bound on the ALCC that any attack can reach."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Decimal

from csa_core.analysis.outcomes import Outcome, strongest
from csa_core.analysis.record import Analysis, Scenario
from csa_core.analysis.sections import Section
from csa_core.analysis.sentences import before_and_after, spared
from csa_core.attacks import AttackResult
from csa_core.checks import real_number
from csa_core.network import Network
from csa_core.problem import Problem
from csa_core.strategies.proofs import prove_lower_bound
from csa_core.strategies.registry import FAST_GREEDY
from csa_core.words import counted

_NO_GAP = 1e-8


def lower_bound(
    net: Network, k: int | str, time_limit: float = 10, protected: Iterable[Hashable] = ()
) -> float:
    """A proved lower bound: no removal of at most ``k`` unprotected nodes takes ALCC below it.

    Parameters
    ----------
    net : Network
    k : int or str
        A count of nodes, or a share such as ``"5%"``.
    time_limit : float
        Seconds to spend. More time lets the bound come closer to the best attack.
    protected : iterable of ids
        Nodes that cannot fail.

    Returns
    -------
    float

    Notes
    -----
    The bound is valid whenever the search stops, and the search returns early once it stops
    improving. It relaxes the choice of nodes with Lagrange multipliers [1]_. On a small
    network the exact search runs first, and the bound is then the optimum itself.

    References
    ----------
    .. [1] M. L. Fisher, "The Lagrangian relaxation method for solving integer programming
       problems", Management Science 27(1), 1981.

    Examples
    --------
    >>> clique = Network.from_edges([(u, v) for u in range(5) for v in range(u)])
    >>> round(lower_bound(clique, 2), 6), lower_bound(clique, 3)
    (1.0, 0.0)
    """
    time_limit = real_number(time_limit, "The time limit")
    return prove_lower_bound(Problem.checked(net, k, protected, time_limit=time_limit))


@dataclass(frozen=True)
class LowerBound(Analysis[float]):
    name, activity, is_stored = "floor", "Proving a lower bound", True
    is_plain_only = True

    time_limit: float = 30

    @classmethod
    def usual(cls, scenario: Scenario) -> LowerBound:
        return cls()

    def needs(self, scenario: Scenario) -> Sequence[str]:
        return [FAST_GREEDY.name]

    def problem(self, scenario: Scenario) -> Problem:
        return replace(super().problem(scenario), seed=0)

    def run(self, scenario: Scenario) -> float:
        return prove_lower_bound(self.problem(scenario))

    def known(self, scenario: Scenario) -> float | None:
        for outcome in scenario.known_outcomes([*scenario.strategies, FAST_GREEDY.name]):
            if outcome.result.proved_optimal or outcome.result.final_alcc == 0:
                return outcome.result.final_alcc
        return super().known(scenario)

    def describe(self, scenario: Scenario, found: float) -> Section:
        best = best_attack(scenario)
        gap = best.final_alcc - found
        note = f"The best set is from: {best.title}."
        if gap > _NO_GAP:
            note += (
                f" The bound is {max(gap / best.final_alcc, 1e-4):.2%} below it, and the worst "
                "case lies between the two. The refined or exact search may find a better set."
            )
        statement = bound_statement(best.result, found)
        notes = [note, best.result.note, spared(scenario.problem)]
        method = (
            "A lower bound on the ALCC that any k nodes can leave was "
            "proved by Lagrangian relaxation."
        )
        return Section("How much worse can it be?", statement, notes=notes, method=method)


def best_attack(scenario: Scenario) -> Outcome:
    """The fast greedy competes even if it was not chosen, so a weak set is never called best."""
    return strongest([*scenario.known_outcomes(), scenario.outcome(FAST_GREEDY.name)])


def bound_statement(best: AttackResult, bound: float, other: float | None = None) -> str:
    """A proved lower bound, rounded down so that it stays true, beside the best attack.

    The attack's ALCC gets the decimals that tell it from the bound, and from any ``other`` figure.
    """
    _, reached = before_and_after(best.final_alcc if other is None else other, best.final_alcc)
    attack = f"attack on {counted(best.k, 'node')}"
    if best.proved_optimal or best.final_alcc - bound <= _NO_GAP:
        return (
            f"Proved: no {attack} does more harm than the best set found, which leaves {reached}."
        )
    reached = max(reached, before_and_after(bound, best.final_alcc)[1], key=len)
    lowest = Decimal(bound).quantize(Decimal(reached), ROUND_FLOOR)
    return f"No {attack} can take ALCC below {lowest:f}; the best set found reaches {reached}."
