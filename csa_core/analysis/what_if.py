"""The network after failures that the user chooses, and what one more would do."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from csa_core.analysis.critical_nodes import describe_attack
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.record import Analysis, Scenario
from csa_core.analysis.sections import Section
from csa_core.analysis.sentences import before_and_after, percent_change, scale_note
from csa_core.attacks import AttackResult, solve
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.replay import replay
from csa_core.network.arcs import BACK, BOTH
from csa_core.problem import Problem
from csa_core.snapshot import Snapshot
from csa_core.strategies.registry import OWN_LIST
from csa_core.words import counted


class Failures(NamedTuple):
    own: AttackResult
    greedy: AttackResult
    """The fast greedy, given as many removals."""


@dataclass(frozen=True)
class WhatIf(Analysis[Failures]):
    name, activity = "what_if", "Removing your choices"

    def run(self, scenario: Scenario) -> Failures:
        own = fail_nodes(scenario.problem, scenario.failed)
        return Failures(own, solve(own.problem))

    @classmethod
    def usual(cls, scenario: Scenario) -> WhatIf:
        return cls()

    def known(self, scenario: Scenario) -> Failures | None:
        return self.run(scenario) if scenario.problem.allowed[[*scenario.failed]].any() else None

    def describe(self, scenario: Scenario, found: Failures) -> Section:
        attack, fails = describe_attack(Outcome(found.own)), scenario.problem.fails
        return Section(
            f"What if your {fails} fail?",
            attack.answer,
            [beside_greedy(*found) if scenario.network.n_triangles else ""],
            [
                f"Failed, in order: {found.own.items.list_names(found.own.order, 8)}.",
                scale_note(found.own),
            ],
            tables=[
                replace(t, name="failures", title=f"Your failed {fails}") for t in attack.tables
            ],
        )


def fail_nodes(problem: Problem, nodes: Sequence[int]) -> AttackResult:
    """These nodes or edges fail in order, however many they are, but for the protected ones."""
    nodes = tuple(node for node in nodes if problem.allowed[node])
    return solve(replace(problem, k=len(nodes), time_limit=None), replace(OWN_LIST, nodes=nodes))


def node_facts(snapshot: Snapshot, node: int) -> list[tuple[str, str]]:
    """A node's figures, and what its failure alone does to the intact network."""
    network = snapshot.network

    def figure(intact: Array, now: Array, form: str) -> str:
        is_changed = snapshot.present[node] and now[node] != intact[node]
        return format(intact[node], form) + (f", now {now[node]:{form}}" if is_changed else "")

    around = network.neighbours(node)
    around = around[np.argsort(-network.degrees[around], kind="stable")]
    return [
        _alone(snapshot.problem, node),
        ("Neighbours", figure(network.degrees, snapshot.degrees, ",")),
        ("Triangles", figure(network.triangles.per_node, snapshot.triangles, ",")),
        ("Local clustering", figure(snapshot.problem.lcc, snapshot.lcc, ".3f")),
        ("Linked to", network.list_names(around, 5) or "no node"),
    ]


def edge_facts(problem: Problem, edge: int) -> list[tuple[str, str]]:
    network, facts = problem.network, [_alone(problem, edge)]
    facts.append(("Triangles", f"{network.edge_triangles[edge]:,}"))
    if (weights := network.edge_weights) is not None:
        facts.append(("Weight", f"{weights[edge]:,.6g}"))
    if network.is_directed_data and (ways := network.edge_ways) is not None:
        source = network.name_of(network.edge_ends[edge, int(ways[edge] == BACK)])
        facts.append(("Direction", "both ways" if ways[edge] == BOTH else f"only from {source}"))
    return facts


def _alone(problem: Problem, item: int) -> tuple[str, str]:
    alone = replay(replace(problem, protected=()), np.array([item])).alcc[1]
    before, after = before_and_after(problem.alcc, alone)
    change = f" ({percent_change(problem.alcc, alone)})" if problem.alcc else ""
    said = "ALCC stays as it is" if before == after else f"ALCC {before} → {after}{change}"
    return "If it alone fails", said


def beside_greedy(own: AttackResult, greedy: AttackResult) -> str:
    """How the user's failures compare with the greedy's, given as many removals."""
    gap = own.final_alcc - greedy.final_alcc
    # As many decimals as tell it from the user's ALCC, and from the intact one.
    others = [own.problem.alcc] + [own.final_alcc] * (abs(gap) > TIE)
    reached = max((before_and_after(other, greedy.final_alcc)[1] for other in others), key=len)
    verdict = "" if gap > TIE else " Your set does better." if gap < -TIE else " You match it."
    early = f", and needs only {len(greedy.order):,}" if len(greedy.order) < own.k else ""
    return f"With {counted(own.k, 'removal')} the fast greedy reaches {reached}{early}.{verdict}"
