"""Where does the fall come from?"""

from __future__ import annotations

from dataclasses import dataclass

from csa_core.analysis.confidence.trials import Check, about
from csa_core.analysis.outcomes import Outcome, strongest
from csa_core.analysis.record import Scenario
from csa_core.analysis.sections import Axis, Chart, Points, Section, Series
from csa_core.analysis.sentences import before_and_after, can_explain, cause_of_fall, explained_fall
from csa_core.attacks import AttackResult
from csa_core.measures.registry import ALCC
from csa_core.words import counted

_PARTS = {
    "Own": "the removed nodes leave the average",
    "Stranded": "nodes left with one neighbour or none now count as 0",
    "Loosened": "the other nodes' clustering changes",
}


@dataclass(frozen=True)
class FallParts(Check[AttackResult]):
    name, title = "fall", "Where does the fall come from?"

    @classmethod
    def usual(cls, scenario: Scenario) -> FallParts | None:
        found = scenario.known_outcomes()
        return cls(strongest(found).strategy.name) if found else None

    def run(self, scenario: Scenario) -> AttackResult:
        return self.attack(scenario)

    def describe(self, scenario: Scenario, found: AttackResult) -> Section:
        (step, fall), network = explained_fall(found), found.network
        cause = cause_of_fall(Outcome(found))
        if not can_explain(found, step):
            few = counted(network.n_nodes - step, "node")
            why = f"Most nodes are gone, and the {few} left cannot explain the change."
            return Section(self.title, f"{cause} {why}".lstrip(), notes=[about(found)])
        first = int(found.problem.of_edges)  # no node leaves
        changes, parts = (
            [0 - fall.own, 0 - fall.stranded, 0 - fall.loosened][first:],
            [*_PARTS][first:],
        )
        texts = [f"{change:+.4f}".replace("-", "−") for change in changes]
        before, after = before_and_after(found.alcc[0], found.final_alcc)
        points = Points([*range(len(parts) + 2)], [found.alcc[0], *changes, 0], [])
        series = Series("ALCC", found.strategy, points, labels=[before, *texts, after])
        x = Axis(names=["Before", *parts, "After"])
        return Section(
            self.title,
            cause or "ALCC does not change, so there is no fall to explain.",
            [f"{name}, {text}: {_PARTS[name]}." for name, text in zip(parts, texts, strict=True)],
            [f"{about(found)} The parts add up exactly to the change in ALCC."],
            [Chart("fall", "waterfall", [series], x, Axis(ALCC.axis_for(found.problem), ".3f"))],
        )
