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
    caveats,
    scale_note,
    spared,
    tie_note,
    tie_range,
)
from csa_core.analysis.series import decay_chart
from csa_core.measures.highest import TIE
from csa_core.measures.registry import ALCC, MEASURES, Measure

_FORMATS = {
    "Fall (%)": ".1f",
    "Rise (%)": ".1f",
    "Robustness": ".3f",
    "Area": ".4g",
    "Time (s)": ".4f",
}
_MEANINGS = {
    "Fall (%)": "Negative if it ends above where it began.",
    "Rise (%)": "Negative if it ends below where it began.",
    "Robustness": ROBUSTNESS_MEANING,
    "Area": "Under the curve, as a share of its start against the share removed, up to k.",
    "Steepest step": "The removal that does most harm.",
    "Removals to halve": "Removals until it is half its first value.",
    "With other ties": "Where it ends when equal scores come in other orders.",
    "Time (s)": "Choosing what to remove, without compiling.",
}


@dataclass(frozen=True)
class Comparison(Analysis[list[Outcome]]):
    """It is answered from the strategies that have finished so far."""

    name, follows_measure = "compare", True

    panels: bool = False
    rises: bool = False
    shares: bool = False

    @classmethod
    def usual(cls, scenario: Scenario) -> Comparison:
        return cls()

    def run(self, scenario: Scenario) -> list[Outcome]:
        return scenario.known_outcomes()

    def known(self, scenario: Scenario) -> list[Outcome] | None:
        return self.run(scenario) or None

    def describe(self, scenario: Scenario, found: list[Outcome]) -> Section:
        measure, fails = scenario.measure, scenario.problem.fails
        best, frame = strongest(found, measure), partial(ranking_table, found, measure)
        notes = [_timed_at_larger_k(scenario, found)]
        formats = _FORMATS | {_final(measure): ".6f" if measure is ALCC else ".6g"}
        tables = [Table("ranking", "Ranking", frame, formats, _MEANINGS, notes, "not within k")]
        if len(found) > 1:
            random = " Random failure is its first run." * any(one.repeats for one in found)
            notes = [f"Each cell counts the {fails} that both strategies remove.{random}"]
            frame = partial(overlap_table, found)
            tables.append(Table("overlap", f"{fails.capitalize()} in common", frame, notes=notes))
        chart = decay_chart(
            found, measure, panels=self.panels, rises=self.rises, shares=self.shares
        )
        return Section(
            "The strategies compared",
            answer(best, measure),
            [cause_of_fall(best) if measure is ALCC else measure.note(best.result)],
            [
                _whose(best, found, scenario),
                tie_note(best, measure),
                spared(scenario.problem),
                scale_note(best.result) if measure is ALCC else "",
            ],
            [
                chart
                if measure is ALCC
                else chart._replace(notes=[*chart.notes, *caveats(found, measure)])
            ],
            tables,
            f"Strategies were ranked by {measure.phrase_for(scenario.problem)} after the last "
            "removal. Robustness is the mean share of its first value that is left after removals "
            "1 to k, after [Schneider 2011]. " + measure.note(best.result),
        )


@dataclass(frozen=True)
class MeasureCurves(Analysis[Chart]):
    name, activity, follows_measure = "measure", "Measuring", True

    measure: str
    panels: bool = False
    shares: bool = False

    @classmethod
    def usual(cls, scenario: Scenario) -> MeasureCurves | None:
        found = scenario.known_outcomes()
        return cls(second_measure(found, scenario.measure).name) if found else None

    def needs(self, scenario: Scenario) -> Sequence[str]:
        return [outcome.strategy.name for outcome in scenario.known_outcomes()]

    def run(self, scenario: Scenario) -> Chart:
        found, measure = scenario.known_outcomes(), MEASURES[self.measure]
        return decay_chart(found, measure, panels=self.panels, shares=self.shares)

    def known(self, scenario: Scenario) -> Chart | None:
        return self.run(scenario) if self.needs(scenario) else None

    def describe(self, scenario: Scenario, found: Chart) -> Section:
        return Section(MEASURES[self.measure].title, "", charts=[found._replace(title="")])


def second_measure(outcomes: Sequence[Outcome], first: Measure = ALCC) -> Measure:
    """ALCC, or beside that the first quick measure that most of these attacks move."""
    if first is not ALCC:
        return ALCC
    quick = [one for one in MEASURES.values() if one is not ALCC and not one.is_costly]

    def moves(measure: Measure) -> bool:
        n_moved = sum(np.ptp(one.result.measure(measure.name)) > TIE for one in outcomes)
        return 2 * n_moved > len(outcomes)

    return next(filter(moves, quick), quick[0])


def _final(measure: Measure) -> str:
    return "Final ALCC" if measure is ALCC else "Final value"


def ranking_table(outcomes: Sequence[Outcome], measure: Measure = ALCC) -> pd.DataFrame:
    """One row per strategy, the most damaging first."""
    rows, is_fall = [], measure.harm < 0
    for outcome in ranked(outcomes, measure):
        curve, final = outcome.measure(measure.name), outcome.final(measure)
        smaller = (run.measure(measure.name) for run in outcome.budgets)
        halved = [steps_to_reach(one, curve[0] / 2) for one in (curve, *smaller)]
        harm = 100 * measure.harm * (final / curve[0] - 1) if curve[0] else 0.0
        row = {
            "Strategy": outcome.title,
            "Removed": len(outcome.result.order),
            _final(measure): final,
            "Fall (%)" if is_fall else "Rise (%)": harm + 0.0,
            "Robustness": outcome.robustness(measure),
            "Area": outcome.area(measure),
            "Steepest step": measure.steepest_step(curve),
        }
        if is_fall:
            row["Removals to halve"] = min(filter(None, halved), default=None)
        if any(one.ties for one in outcomes):
            row["With other ties"] = tie_range(outcome, measure) if outcome.ties else ""
        rows.append(row | {"Time (s)": outcome.result.seconds})
    frame = pd.DataFrame(rows)
    return frame.astype(
        {name: "Int64" for name in ("Steepest step", "Removals to halve") if name in frame}
    )


def overlap_table(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """How many nodes each pair of strategies both remove; for random failure, its first run."""
    orders = {outcome.title: outcome.result.order for outcome in outcomes}
    shared = {
        title: [int(np.isin(other, order, kind="table").sum()) for other in orders.values()]
        for title, order in orders.items()
    }
    return pd.DataFrame({"Strategy": list(orders), **shared})


def _whose(best: Outcome, found: Sequence[Outcome], scenario: Scenario) -> str:
    """Whose result the answer is. It is not the strongest while others have yet to finish."""
    measure, n_chosen = scenario.measure, len(scenario.strategies)
    lead = "Strongest here" if n_chosen > 1 else "Strategy"
    if len(found) < n_chosen:
        lead = f"Strongest so far, with {len(found)} of {n_chosen} strategies done"
    mean = f" This is the mean of {len(best.runs)} runs." if best.repeats else ""
    level = [
        one.title
        for one in found
        if one is not best
        and len(one.result.order) == len(best.result.order)
        and abs(one.final(measure) - best.final(measure)) <= TIE
    ]
    tied = f" Level with it: {'; '.join(level)}." if level else ""
    summary = best.strategy.summary_for(best.result.problem.fails)
    said = f"{lead}: {best.title}, which {summary}.{mean}{tied} {best.result.note}"
    return said.rstrip()


def _timed_at_larger_k(scenario: Scenario, outcomes: Sequence[Outcome]) -> str:
    titles = "; ".join(
        one.title
        for one in outcomes
        if scenario.key_of(one.strategy.name) not in scenario.results.outcomes
        and not one.strategy.ranks_once
    )
    return titles and f"Taken from a run with a larger k, whose time is shown: {titles}."
