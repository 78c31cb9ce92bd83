"""What the report says of a study's floor, protection plan and spread, as plain text."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from csa_core.analysis.compare import Outcome
from csa_core.analysis.protection_summary import advice, assurances, recommended_table
from csa_core.analysis.sentences import floor_statement
from csa_core.influence.shared_neighbours import bound
from csa_core.workspace.inquiries import contagion_of
from csa_core.workspace.study import Study

_MOST_ROWS = 1000


class Section(NamedTuple):
    title: str
    answer: str
    notes: Sequence[str] = ()
    table: pd.DataFrame | None = None


def finding_sections(study: Study, outcomes: Sequence[Outcome]) -> list[Section]:
    """A section for each kind of finding that the study has for its current settings."""
    return [*_floor(study, outcomes), *_protection(study), *_spread(study), *_crossings(study)]


def _floor(study: Study, outcomes: Sequence[Outcome]) -> Iterator[Section]:
    if floors := [floor for _, floor in study.current_findings("floor")]:
        best = min(run.final_alcc for outcome in outcomes for run in outcome.runs)
        meaning = "A floor is a proof. The true worst case lies between it and the best set found."
        statement = floor_statement(study.problem, max(floors), best)
        yield Section("How much worse can it be?", statement, [meaning])


def _protection(study: Study) -> Iterator[Section]:
    found = study.current_findings("protection")
    if plans := [plan for inquiry, plan in found if inquiry.arguments != (0,)]:
        plan, notes = plans[-1], assurances(plans[-1])
        if len(plan.recommended) > _MOST_ROWS:
            notes.append(f"The first {_MOST_ROWS:,} of {len(plan.recommended):,} are listed.")
        table = recommended_table(plan, _MOST_ROWS) if plan.recommended else None
        yield Section("What to protect", advice(plan), notes, table)


def _spread(study: Study) -> Iterator[Section]:
    """The latest simulation of each model."""
    latest = {
        contagion_of(one).model: (one, found) for one, found in study.current_findings("spread")
    }
    for inquiry, (intact, rows) in latest.values():
        contagion = contagion_of(inquiry)
        table = pd.DataFrame(
            {
                "Strategy": row.outcome.title,
                "Removed": row.n_removed,
                "Reached": str(row.attacked),
                "If removed at random": str(row.by_chance),
                "Against random": row.against_chance,
            }
            for row in rows
        )
        notes = [
            f"{contagion.rule} {intact.trials:,} trials, each from {contagion.start}, "
            f"with seed {inquiry.problem.seed}.",
            f"The intact network: {intact} nodes reached. Brackets are 95% confidence intervals.",
        ]
        answer = min(rows, key=lambda row: row.outcome.final_alcc).answer(intact)
        yield Section(f"Spread after the attack: {contagion.title.lower()}", answer, notes, table)


def _crossings(study: Study) -> Iterator[Section]:
    found = [
        one
        for inquiry, one in study.results.findings.items()
        if inquiry.kind == "shared_neighbours"
    ]
    if found and (crossings := found[-1]):
        table = pd.DataFrame(
            {
                "Shared neighbours": one.shared,
                "Such edges": one.n_edges,
                "Proved least chance": f"{bound(one.shared):.1%}",
                "Simulated chance": f"{one.simulated.mean:.1%}",
            }
            for one in crossings
        )
        meaning = "The chance that news crosses an edge, if each telling succeeds half the time."
        trials = f"The average over all such edges, in {crossings[0].simulated.trials:,} trials."
        yield Section("Spread between neighbours", meaning, [trials], table)
