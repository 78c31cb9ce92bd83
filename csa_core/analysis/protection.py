"""Which nodes should be protected?"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import pandas as pd

from csa_core.analysis.lower_bound import bound_statement
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.record import Analysis, Scenario
from csa_core.analysis.sections import Chart, Section, Table
from csa_core.analysis.sentences import before_and_after, effect
from csa_core.analysis.series import decay_chart
from csa_core.attacks import AttackResult
from csa_core.defence.planning import DEFAULT_TIME_LIMIT, Step, best_defence
from csa_core.measures.highest import TIE
from csa_core.network import Network
from csa_core.network.names import full_name
from csa_core.notebook import table_html
from csa_core.problem import Problem
from csa_core.strategies.registry import REFINED
from csa_core.words import counted

_IN_A_NOTEBOOK = 10
_FORMATS = {"ALCC held": ".4f", "Gain per node": "+.5f", "LCC": ".3f"}
_MEANINGS = {
    "ALCC held": "What the strongest attack found leaves.",
    "Protect": "What changes from the row above.",
    "Otherwise removed at step": "When the attack takes this node without the recommendation. A "
    "substitute is a node that it would turn to once the others are protected.",
    "LCC": "Local clustering in the intact network.",
}
_UNPROVED_STEPS = (
    "A row that is not proved takes the recommended nodes from the top of their list. "
    "All but the last meet a quicker attack, so their figures may be a little high."
)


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
        table, n_nodes = recommended_table(self)[:_IN_A_NOTEBOOK], len(self.recommended)
        rest = f"The first {len(table)} of {n_nodes:,} nodes." if n_nodes > len(table) else ""
        rows = table.astype(object).fillna("–").itertuples(index=False)
        return table_html(advice(self), list(table), rows, rest, *assurances(self))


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

    References
    ----------
    .. [1] G. Brown and others, "Defending critical infrastructure", Interfaces 36(6), 2006, on
       defender-attacker models.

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


@dataclass(frozen=True)
class ProtectionPlan(Analysis[Protection]):
    name, activity, is_stored = "protection", "Choosing what to protect", True
    is_plain_only = True

    budget: int
    time_limit: float | None = 5.0

    @classmethod
    def usual(cls, scenario: Scenario) -> ProtectionPlan:
        return cls(0)

    def problem(self, scenario: Scenario) -> Problem:
        return replace(super().problem(scenario), seed=0)

    def run(self, scenario: Scenario) -> Protection:
        return choose_protection(self.problem(scenario), self.budget)

    def known(self, scenario: Scenario) -> Protection | None:
        """With no more to spend, the answer is the plan that was adopted, if there is one."""
        for key, plan in reversed(scenario.results.findings.items()):
            if key.kind == self.name and not self.budget and _is_adopted(plan, scenario.problem):
                return plan
        return super().known(scenario)

    def describe(self, scenario: Scenario, found: Protection) -> Section:
        network, n_given = scenario.network, len(scenario.problem.protected)
        is_adopted = _is_adopted(found, scenario.problem)
        exposed = found.baseline if not found.baseline.problem.protected else None
        if not exposed and (bare := ProtectionPlan(0).known(unprotected(scenario))):
            exposed = bare.baseline
        now = found.attack if is_adopted else found.baseline
        said = effect(scenario.problem, len(now.order), now.final_alcc)
        if exposed and n_given:
            said = saving(f"your {counted(n_given, 'node')}", exposed, now)
        nodes = network.positions(found.recommended, "recommended nodes")
        names = f"{'Adopted' if is_adopted else 'Protect'}: {network.list_names(nodes, 6)}. "
        guarantee, verdict = assurances(found)
        attacks = {
            ("No protection", REFINED.name): exposed,
            ("Your protected nodes", "marked"): now if n_given else None,
            ("With the recommendation", "recommended"): found.attack,
        }
        if is_adopted or not found.recommended:
            attacks.popitem()
        return Section(
            "What to protect",
            advice(found) if self.budget else said,
            [names * bool(len(nodes)) + guarantee],
            [said * bool(self.budget and n_given), verdict * bool(self.budget or is_adopted)],
            [_chart({look: one for look, one in attacks.items() if one})],
            _tables(found) if found.recommended else (),
            (
                f"Up to {counted(self.budget, 'node')} to protect were searched for, each choice "
                f"judged by the strongest attack found on it. {verdict}"
            )
            * bool(self.budget),
        )


def unprotected(scenario: Scenario) -> Scenario:
    """Once a plan for this is known too, the user's own protection is compared with it."""
    return replace(scenario, problem=replace(scenario.problem, protected=()))


def _is_adopted(plan: Protection, problem: Problem) -> bool:
    planned = plan.attack.problem
    is_same = planned.k == problem.k and {*planned.protected} == {*problem.protected}
    return is_same and bool(plan.recommended)


def _chart(attacks: dict[tuple[str, str], AttackResult]) -> Chart:
    # An exact search is otherwise charted by its end point alone, and here the way there matters.
    stepwise = (replace(one, strategy=REFINED.name, note="") for one in attacks.values())
    chart = decay_chart([*map(Outcome, stepwise)])
    series = [
        replace(curve, name=name, style=style)
        for curve, (name, style) in zip(chart.series, attacks, strict=True)
    ]
    notes = [note for note in chart.notes if not note.startswith(REFINED.title)]
    if any(len(one.order) < one.k for one in attacks.values()):
        notes.append("A line ends early where more removals would not lower ALCC.")
    return chart._replace(name="protection-decay", series=series, title="", notes=notes)


def _tables(plan: Protection) -> list[Table]:
    table = partial(Table, formats=_FORMATS, meanings=_MEANINGS)
    doubts = [] if all(step.proved_optimal for step in plan.steps) else [_UNPROVED_STEPS]
    return [
        table(
            "protect", "Recommended nodes", partial(recommended_table, plan), missing="substitute"
        ),
        table("budgets", "What each further node buys", partial(steps_table, plan), notes=doubts),
    ]


def saving(subject: str, without: AttackResult, result: AttackResult) -> str:
    """What protecting ``subject``, such as "2 nodes", does to the ALCC that an attack leaves."""
    exposed, held = before_and_after(without.final_alcc, result.final_alcc)
    threat = f"an attack on {counted(result.k, 'node')}"
    if result.final_alcc <= without.final_alcc + TIE:
        return f"Protecting {subject} changes nothing: {threat} still leaves clustering at {held}."
    return f"Protecting {subject} holds clustering at {held} instead of {exposed} under {threat}."


def advice(plan: Protection) -> str:
    """The recommendation in a sentence."""
    more = "more " if len(plan.protected) > len(plan.recommended) else ""
    if plan.recommended:
        return saving(counted(len(plan.recommended), f"{more}node"), plan.baseline, plan.attack)
    if not len(plan.baseline.order):
        return f"No attack was found that lowers clustering, so no {more}nodes need protection."
    held, _ = before_and_after(plan.attack.final_alcc, plan.attack.final_alcc)
    lead = "No defence within this budget helps"
    if not plan.proved_optimal:
        lead = "No defence was found within this budget that helps"
    return (
        f"{lead}: an attack on {counted(plan.attack.k, 'node')} still takes clustering to {held}."
    )


def assurances(plan: Protection) -> list[str]:
    """What is proved about a plan, and what is not."""
    is_worst = plan.attack.proved_optimal or plan.attack.final_alcc <= plan.guarantee + TIE
    judge = " The attack shown is the strongest found in the time; a stronger one may exist."
    verdict = "Proved: no other choice within the budget does better."
    if not plan.proved_optimal:
        verdict = "This is the best defence found in the time; a better one may exist."
        if not plan.recommended:
            verdict = "A longer search may find a defence that helps."
    return [
        bound_statement(plan.attack, plan.guarantee, plan.baseline.final_alcc),
        verdict + judge * (not is_worst),
    ]


def steps_table(plan: Protection) -> pd.DataFrame:
    """What each larger budget buys."""
    network = plan.attack.network
    return pd.DataFrame(
        [
            {
                "Budget": step.budget,
                "ALCC held": step.alcc,
                "Gain per node": (step.alcc - before.alcc) / (step.budget - before.budget),
                "Protect": _change(network, before, step),
                "Proved best": step.proved_optimal,
            }
            for before, step in pairwise(plan.steps)
        ]
    )


def recommended_table(plan: Protection) -> pd.DataFrame:
    network = plan.attack.network
    nodes = network.positions(plan.recommended, "recommended nodes")
    steps = pd.Series(range(1, len(plan.baseline.order) + 1), plan.baseline.order)
    return pd.DataFrame(
        {
            "Node": [full_name(network, node) for node in nodes],
            "Otherwise removed at step": steps.reindex(nodes).astype("Int64").array,
            "Degree": network.degrees[nodes],
            "Triangles": network.triangles.per_node[nodes],
            "LCC": network.lcc[nodes],
        }
    )


def _change(network: Network, before: Step, step: Step) -> str:
    """How a defence differs from the one before it, since the best ones need not be nested."""
    old, new = set(before.nodes), set(step.nodes)
    added = network.list_names([node for node in step.nodes if node not in old])
    dropped = network.list_names([node for node in before.nodes if node not in new])
    if not added:
        return "nothing more"
    if dropped:
        return f"{added} in place of {dropped}"
    return f"also {added}" if old else added
