"""Which strategy does most harm, and how does each measure decay under each?"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from csa_core.analysis.outcomes import Outcome, ranked, steps_to_reach, strongest
from csa_core.analysis.record import Analysis, Scenario
from csa_core.analysis.sections import Chart, Section, Table
from csa_core.analysis.sentences import (
    ROBUSTNESS_MEANING,
    answer,
    cause_of_fall,
    scale_note,
    spared,
)
from csa_core.analysis.series import decay_chart
from csa_core.measures.highest import TIE
from csa_core.measures.registry import ALCC, MEASURES, Measure

_FORMATS = {"Final ALCC": ".6f", "Fall (%)": ".1f", "Robustness": ".3f", "Time (s)": ".4f"}
_MEANINGS = {
    "Fall (%)": "Negative if ALCC ends above where it began.",
    "Robustness": ROBUSTNESS_MEANING,
    "Removals to halve": "Removals until ALCC is half its first value.",
    "Time (s)": "Choosing what to remove, without compiling.",
}


@dataclass(frozen=True)
class Comparison(Analysis[list[Outcome]]):
    """It is answered from the strategies that have finished so far."""

    name = "compare"

    panels: bool = False
    rises: bool = False

    @classmethod
    def usual(cls, scenario: Scenario) -> Comparison:
        return cls()

    def run(self, scenario: Scenario) -> list[Outcome]:
        return scenario.known_outcomes()

    def known(self, scenario: Scenario) -> list[Outcome] | None:
        return self.run(scenario) or None

    def describe(self, scenario: Scenario, found: list[Outcome]) -> Section:
        best, frame = strongest(found), partial(ranking_table, found)
        fails = scenario.problem.fails
        notes = [_timed_at_larger_k(scenario, found)]
        tables = [Table("ranking", "Ranking", frame, _FORMATS, _MEANINGS, notes, "not within k")]
        if len(found) > 1:
            random = " Random failure is its first run." * any(one.repeats for one in found)
            notes = [f"Each cell counts the {fails} that both strategies remove.{random}"]
            frame = partial(overlap_table, found)
            tables.append(Table("overlap", f"{fails.capitalize()} in common", frame, notes=notes))
        return Section(
            "The strategies compared",
            answer(best),
            [cause_of_fall(best)],
            [
                _whose(best, found, len(scenario.strategies)),
                spared(scenario.problem),
                scale_note(best.result),
            ],
            [decay_chart(found, panels=self.panels, rises=self.rises)],
            tables,
        )


@dataclass(frozen=True)
class MeasureCurves(Analysis[Chart]):
    name, activity = "measure", "Measuring"

    measure: str
    panels: bool = False

    @classmethod
    def usual(cls, scenario: Scenario) -> MeasureCurves | None:
        found = scenario.known_outcomes()
        return cls(second_measure(found).name) if found else None

    def needs(self, scenario: Scenario) -> Sequence[str]:
        return [outcome.strategy.name for outcome in scenario.known_outcomes()]

    def run(self, scenario: Scenario) -> Chart:
        return decay_chart(scenario.known_outcomes(), MEASURES[self.measure], panels=self.panels)

    def known(self, scenario: Scenario) -> Chart | None:
        return self.run(scenario) if self.needs(scenario) else None

    def describe(self, scenario: Scenario, found: Chart) -> Section:
        return Section(MEASURES[self.measure].title, "", charts=[found._replace(title="")])


def second_measure(outcomes: Sequence[Outcome]) -> Measure:
    """What to chart beside ALCC: the first quick measure that most of these attacks move."""
    quick = [one for one in MEASURES.values() if one is not ALCC and not one.is_costly]

    def moves(measure: Measure) -> bool:
        n_moved = sum(np.ptp(one.result.measure(measure.name)) > TIE for one in outcomes)
        return 2 * n_moved > len(outcomes)

    return next(filter(moves, quick), quick[0])


def ranking_table(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """One row per strategy, the most damaging first."""
    rows = []
    for outcome in ranked(outcomes):
        start = outcome.result.problem.alcc
        halved = [
            steps_to_reach(curve, start / 2)
            for curve in (outcome.measure("alcc"), *(run.curves.alcc for run in outcome.budgets))
        ]
        rows.append(
            {
                "Strategy": outcome.title,
                "Removed": len(outcome.result.order),
                "Final ALCC": outcome.final_alcc,
                "Fall (%)": 100 * (1 - outcome.final_alcc / start) if start else 0.0,
                "Robustness": outcome.robustness(),
                "Removals to halve": min(filter(None, halved), default=None),
                "Time (s)": outcome.result.seconds,
            }
        )
    return pd.DataFrame(rows).astype({"Removals to halve": "Int64"})


def overlap_table(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """How many nodes each pair of strategies both remove; for random failure, its first run."""
    orders = {outcome.title: outcome.result.order for outcome in outcomes}
    shared = {
        title: [int(np.isin(other, order, kind="table").sum()) for other in orders.values()]
        for title, order in orders.items()
    }
    return pd.DataFrame({"Strategy": list(orders), **shared})


def _whose(best: Outcome, found: Sequence[Outcome], n_chosen: int) -> str:
    """Whose result the answer is. It is not the strongest while others have yet to finish."""
    lead = "Strongest here" if n_chosen > 1 else "Strategy"
    if len(found) < n_chosen:
        lead = f"Strongest so far, with {len(found)} of {n_chosen} strategies done"
    mean = f" This is the mean of {len(best.runs)} runs." if best.repeats else ""
    level = [
        one.title
        for one in found
        if one is not best
        and len(one.result.order) == len(best.result.order)
        and abs(one.final_alcc - best.final_alcc) <= TIE
    ]
    tied = f" Level with it: {', '.join(level)}." if level else ""
    summary = best.strategy.summary_for(best.result.problem.fails)
    said = f"{lead}: {best.title}, which {summary}.{mean}{tied} {best.result.note}"
    return said.rstrip()


def _timed_at_larger_k(scenario: Scenario, outcomes: Sequence[Outcome]) -> str:
    titles = ", ".join(
        one.title
        for one in outcomes
        if scenario.key_of(one.strategy.name) not in scenario.results.outcomes
        and not one.strategy.ranks_once
    )
    return titles and f"Taken from a run with a larger k, whose time is shown: {titles}."
