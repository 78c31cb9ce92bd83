"""Would another measure of clustering agree?"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from csa_core.analysis.confidence.trials import Check, about
from csa_core.analysis.record import Scenario
from csa_core.analysis.sections import Axis, Chart, Points, Section, Series
from csa_core.analysis.sentences import before_and_after, percent_change
from csa_core.attacks import AttackResult
from csa_core.clusterings import UNWEIGHTED
from csa_core.kernels.jit import Array
from csa_core.measures.highest import TIE
from csa_core.measures.registry import ALCC, ALCC_DEG2, TRANSITIVITY, Measure
from csa_core.strategies.registry import FAST_GREEDY, GREEDY_DEG2, GREEDY_TRANSITIVITY
from csa_core.words import counted

GREEDY_FOR = {ALCC: FAST_GREEDY, ALCC_DEG2: GREEDY_DEG2, TRANSITIVITY: GREEDY_TRANSITIVITY}
"""The three measures of clustering, each with the greedy attack that aims at it."""
_HOW = (
    "A measure agrees if it moves the same way as ALCC, and at least half as far. igraph averages "
    "over the nodes of degree ≥ 2, and so does Gephi if it takes the network as undirected. "
    "Cytoscape measures only the largest component. Transitivity is the share of two-edge paths "
    "that close."
)


@dataclass(frozen=True, eq=False)
class Agreement:
    result: AttackResult
    """The attack in question."""
    greedy: Sequence[AttackResult]
    """The attacks of ``GREEDY_FOR``, in its order. Only the first serves other questions."""

    @property
    def attacks(self) -> list[AttackResult]:
        others = [one for one in self.greedy if one.chosen_by != self.result.chosen_by]
        return [self.result, *others]

    @property
    def common(self) -> Array:
        """The nodes that all three greedy attacks pick while there are triangles to break."""
        picks = [one.order[one.curves.triangles[:-1] > 0] for one in self.greedy]
        return reduce(lambda some, others: some[np.isin(some, others)], picks)


@dataclass(frozen=True)
class AgreementCheck(Check[Agreement]):
    name, title = "agreement", "Would another measure agree?"

    @classmethod
    def usual(cls, scenario: Scenario) -> "AgreementCheck":
        return cls(FAST_GREEDY.name)

    def needs(self, scenario: Scenario) -> Sequence[str]:
        rivals = GREEDY_FOR.values() if scenario.problem.is_plain else [FAST_GREEDY]
        return [self.strategy, *(strategy.name for strategy in rivals)]

    def run(self, scenario: Scenario) -> Agreement:
        result, *greedy = (scenario.outcome(name).result for name in self.needs(scenario))
        return Agreement(result, greedy)

    def describe(self, scenario: Scenario, found: Agreement) -> Section:
        pairs, common = [ends(found.result, measure) for measure in GREEDY_FOR], found.common
        ours, *others = (after / before - 1 for before, after in pairs)
        verdict = ""
        if abs(ours) > TIE:
            verdict = ("No. ", "Only in part. ", "Yes. ")[sum(x / ours >= 0.5 for x in others)]
        alcc, deg2, transitivity = (percent_change(*pair) for pair in pairs)
        picks = f"{counted(len(common), 'node')}: {found.result.items.list_names(common, 8)}"
        x, y = Axis(names=[one.axis for one in GREEDY_FOR]), Axis("Change in the measure", ".0%")
        return Section(
            self.title,
            f"{verdict}The removals that change ALCC by {alcc} change the average over nodes with "
            f"two or more neighbours by {deg2}, and transitivity by {transitivity}.",
            [
                f"The three greedy attacks, one aimed at each measure, all pick {picks}."
                if len(common)
                else "No node is picked by all three greedy attacks, one aimed at each measure."
            ]
            if scenario.problem.is_plain
            else [
                "Transitivity ignores weights and direction."
                * (scenario.problem.coefficient is not UNWEIGHTED)
            ],
            [f"{about(found.result)} {_HOW}"],
            [Chart("agreement", "bars", [*map(_bars, found.attacks)], x, y)],
        )


def _bars(result: AttackResult) -> Series:
    pairs = [ends(result, measure) for measure in GREEDY_FOR]
    texts = [" to ".join(before_and_after(*pair)) for pair in pairs]
    points = Points([0, 1, 2], [after / before - 1 for before, after in pairs], texts)
    labels = [percent_change(*pair) for pair in pairs]
    return Series(result.chosen_by.title, result.strategy, points, labels=labels)


def ends(result: AttackResult, measure: Measure) -> tuple[float, float]:
    """A measure before and after an attack."""
    values = result.measure(measure.name)
    return float(values[0]), float(values[-1])
