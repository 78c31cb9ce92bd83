"""The further questions on the Compare page."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from csa_core.analysis.confidence.own_list import OwnListTest
from csa_core.analysis.effects_alone import EffectsAlone
from csa_core.analysis.lower_bound import LowerBound
from csa_core.analysis.record import Analysis
from csa_core.analysis.target import TargetSearch
from csa_core.strategies.proofs import has_quick_lower_bound
from csa_core.workspace.study import Study
from pages.shell import export, jobs, results
from pages.widgets.binding import bound
from pages.widgets.pickers import pick_nodes
from pages.widgets.sections import show_answer, show_table
from pages.widgets.switch import offer_switch
from pages.widgets.text import caption, say, section

ASK_ABOVE_EDGES = 100_000


def _lower_bound(study: Study) -> None:
    if not offer_switch(study, "The lower bound is"):
        return
    say("A lower bound is a proof: no attack on k nodes, by any strategy, can go below it.")
    question, is_quick = LowerBound(), True
    if jobs.is_busy():
        return
    if question.known(study.scenario) is None:
        problem = question.problem(study.scenario)
        key, work = ("quick bound", study.network, problem), partial(has_quick_lower_bound, problem)
        is_quick = bool(jobs.run(key, work, question.activity))
    button = "" if is_quick else f"Prove a lower bound, for up to {question.time_limit} seconds"
    if not jobs.is_busy() and (answer := results.ask(study, question, button)):
        show_answer(answer)


def _target(study: Study) -> None:
    problem, last = study.problem, TargetSearch.last_shown(study.scenario)
    targets, scope = st.session_state.setdefault("targets", {}), (study.id, problem.clustering)
    target = targets.setdefault(scope, last.target if last else float(f"{problem.alcc / 2:.2g}"))
    field = bound("target", target, lambda new: targets.update({scope: new or 0.0}))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input("Bring ALCC down to", 0.0, 1.0, step=0.01, format="%g", width=220, **field)
        quick = TargetSearch(target, refine=False)
        export.expect(quick)
        if jobs.is_busy() or target >= problem.alcc:
            say(
                f"ALCC is {problem.alcc:.4f} already, so no removal is needed."
                * (not jobs.is_busy())
            )
            return
        button = "Find the fewest removals" if study.network.n_edges > ASK_ABOVE_EDGES else ""
        answer = (
            results.ask(study, TargetSearch(target), "Search harder") if problem.is_plain else None
        )
        answer = answer or results.ask(study, quick, button)
    if answer:
        show_answer(answer)
        for table in answer.tables:
            show_table(table, titled=False)


def _own_list(study: Study) -> None:
    say(
        f"Name the {study.problem.fails} that you fear may fail, in order. They "
        "join the charts, and are tested against chance."
    )
    chosen = study.own_list
    pick_nodes(study, "own_list", "Your list")
    if len(chosen) > study.k:
        caption(f"Only the first {study.k:,} of your {len(chosen):,} fit within k.")
        st.button(
            f"Set k to {len(chosen):,}",
            key="fit_k",
            on_click=study.change,
            kwargs={study.key("k"): str(len(chosen))},
        )
    if OwnListTest.applies(study.scenario):
        section(OwnListTest.title)
        _show(study, OwnListTest(study.scenario.measure.name))


def _show(study: Study, question: Analysis[Any]) -> None:
    if answer := results.ask(study, question):
        show_answer(answer)
        for table in answer.tables:
            show_table(table, titled=False)


def further_questions(study: Study) -> dict[str, Callable[[Study], None]]:
    of_alcc = {"How much worse can it be?": _lower_bound, "Reach a target": _target}
    return (of_alcc if study.network.n_triangles else {}) | {
        "Your own list": _own_list,
        "Each alone": lambda study: _show(study, EffectsAlone()),
    }
