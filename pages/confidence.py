"""How sure? The fall explained, and tested against other measures, missing edges and chance."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import plotly.graph_objects as go
import streamlit as st

from csa_core.analysis.compare import Outcome
from csa_core.analysis.confidence import answers
from csa_core.analysis.confidence.agreement import GREEDY_FOR
from csa_core.analysis.confidence.answers import Answer
from csa_core.analysis.confidence.null_model import NULL_MODEL_EFFORT, null_model_of
from csa_core.analysis.confidence.stability import STABILITY_EFFORT, USUAL_MISSING, stability_of
from csa_core.analysis.confidence.trials import Effort
from csa_core.analysis.sentences import effect, spared
from csa_core.attacks import AttackResult
from csa_core.views import confidence_charts as charts
from csa_core.workspace.confidence import NULL_MODEL, STABILITY, inquiry_about, known_agreement
from csa_core.workspace.study import Study
from pages.panels.attack_choice import choose_strategy
from pages.shell import export, results
from pages.shell.frame import page
from pages.widgets.choices import linked
from pages.widgets.figures import show_chart
from pages.widgets.text import caption, headline, notice, say, section

Finding = TypeVar("Finding")
PERCENT_MISSING = range(1, 51)


def show_answer(answer: Answer, figure: go.Figure, key: str) -> None:
    words, picture = st.columns([2, 3], gap="medium")
    with words.container(gap="xsmall"):
        headline(answer.sentence)
        for detail in answer.details:
            say(detail)
        caption(*answer.notes)
    with picture:
        show_chart(figure, key)


def from_trials(
    study: Study,
    result: AttackResult,
    kind: str,
    effort: Effort,
    work: Callable[..., Finding],
    *arguments: float,
) -> Finding | None:
    """The finding of ``work(result, *arguments, trials)``, with as many trials as suit its cost."""
    trials = effort.trials_for(result)
    if trials < effort.usual and st.toggle(
        f"Run all {effort.usual} trials, not the {trials} that are quick here",
        **linked(f"all_{kind}", (False, True), False, scope=(study.network, result.strategy)),
    ):
        trials = effort.usual
    inquiry = inquiry_about(result, kind, *arguments, trials)
    estimate = trials * effort.seconds_per_trial(result)
    run = partial(work, result, *arguments, trials)
    found = results.finding(study, inquiry, run, f"Running {trials} trials", estimate=estimate)
    if found and study.current_findings(kind)[-1][1] is not found:
        study.results.keep_finding(inquiry, found)  # tables and the report take the one shown last
    return found


def show_fall(study: Study, result: AttackResult) -> None:
    show_answer(answers.fall_answer(result), charts.fall_chart(result), "fall")


def show_agreement(study: Study, result: AttackResult) -> None:
    results.outcomes(study, [strategy.name for strategy in GREEDY_FOR.values()])
    if found := known_agreement(study, result):
        show_answer(answers.agreement_answer(found), charts.agreement_chart(found), "agreement")


def show_stability(study: Study, result: AttackResult) -> None:
    percent = st.slider(
        "Chance that an edge is missing",
        PERCENT_MISSING[0],
        PERCENT_MISSING[-1],
        format="%d%%",
        width=320,
        **linked("missing", PERCENT_MISSING, round(100 * USUAL_MISSING)),
    )
    if found := from_trials(
        study, result, STABILITY, STABILITY_EFFORT, stability_of, percent / 100
    ):
        show_answer(answers.stability_answer(found), charts.stability_chart(found), "stability")


def show_null_model(study: Study, result: AttackResult) -> None:
    if found := from_trials(study, result, NULL_MODEL, NULL_MODEL_EFFORT, null_model_of):
        show_answer(answers.null_model_answer(found), charts.null_model_chart(found), "null-model")


def show_questions(study: Study, outcome: Outcome) -> None:
    result = outcome.result
    for question, show, repeats_attack in (
        (answers.FALL_QUESTION, show_fall, False),
        (answers.AGREEMENT_QUESTION, show_agreement, False),
        (answers.STABILITY_QUESTION, show_stability, True),
        (answers.NULL_MODEL_QUESTION, show_null_model, True),
    ):
        with st.container(border=True):
            section(question)
            if repeats_attack and outcome.strategy.takes_nodes:
                notice("Your list is the same whatever the data. Choose a strategy above to ask.")
            else:
                show(study, result)


with page("How sure?") as study:
    if results.has_triangles(study):
        top, choice = st.columns([2.4, 1], gap="medium")
        with choice:
            strategy = choose_strategy(study)
        for outcome in results.outcomes(study, [strategy]):
            attack = outcome.result
            with top.container(gap="xsmall"):
                headline(effect(study.network, len(attack.order), attack.final_alcc))
                caption(
                    "Four checks show how far that result can be trusted."
                    + " It is the first of the random runs." * bool(outcome.repeats),
                    attack.note,
                    spared(study.problem),
                )
            show_questions(study, outcome)
            export.offer_attack(study, outcome.result)
