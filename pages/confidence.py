"""How sure? The fall explained, and tested against other measures, missing edges and chance."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from csa_core.analysis.confidence.agreement import AgreementCheck
from csa_core.analysis.confidence.coefficients import CoefficientCheck
from csa_core.analysis.confidence.fall import FallParts
from csa_core.analysis.confidence.null_model import NULL_MODEL_EFFORT, NullModelCheck
from csa_core.analysis.confidence.own_list import OwnListTest
from csa_core.analysis.confidence.stability import STABILITY_EFFORT, USUAL_MISSING, StabilityCheck
from csa_core.analysis.confidence.trials import Effort
from csa_core.analysis.critical_nodes import describe_attack
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.record import Analysis
from csa_core.attacks import AttackResult
from csa_core.workspace.study import Study
from pages.panels.attack_choice import choose_strategy
from pages.shell import export, results
from pages.shell.frame import page
from pages.widgets.choices import linked
from pages.widgets.sections import plot, show_table
from pages.widgets.text import caption, headline, say, section, tip

PERCENT_MISSING = range(1, 51)


def show_check(study: Study, check: Analysis[Any], estimate: float = 0) -> None:
    if answer := results.ask(study, check, estimate=estimate):
        with st.container(key=f"check-{check.name}", gap="xsmall"):
            headline(answer.answer)
            for chart in answer.charts:
                plot(chart, height=290)
            for table in () if answer.details else answer.tables:  # they would say it twice
                show_table(table, titled=False)
            say(*answer.details)
            caption(*answer.notes[1:])
            tip("How this is worked out", answer.notes[0])


def choose_trials(result: AttackResult, name: str, effort: Effort) -> tuple[int, float]:
    """As many trials as suit their cost, and how long they take."""
    trials = effort.trials_for(result)
    if trials < effort.usual and st.toggle(
        f"Run all {effort.usual} trials, not the {trials} that are quick here",
        **linked(f"all_{name}", (False, True), False, scope=(result.network, result.strategy)),
    ):
        trials = effort.usual
    return trials, trials * effort.seconds_per_trial(result)


def show_stability(study: Study, result: AttackResult) -> None:
    place, last = st.container(), StabilityCheck.last_shown(study.scenario)
    start = round(100 * last.missing) if last else None
    percent = st.slider(
        "Chance that an edge is missing",
        PERCENT_MISSING[0],
        PERCENT_MISSING[-1],
        format="%d%%",
        width=320,
        **linked("missing", PERCENT_MISSING, round(100 * USUAL_MISSING), start=start),
    )
    trials, seconds = choose_trials(result, StabilityCheck.name, STABILITY_EFFORT)
    with place:
        show_check(study, StabilityCheck(result.strategy, percent / 100, trials), seconds)


def show_null_model(study: Study, result: AttackResult) -> None:
    place = st.container()
    trials, seconds = choose_trials(result, NullModelCheck.name, NULL_MODEL_EFFORT)
    check = NullModelCheck(result.strategy, trials)
    with place:
        show_check(study, check, seconds)
        if (found := check.known(study.scenario)) and (k := found.comparable_k):
            st.button(f"Set k to {k:,}", on_click=study.change, kwargs={study.key("k"): str(k)})


def show_checks(study: Study, outcome: Outcome) -> None:
    checks: dict[str, Callable[[Study, AttackResult], None]] = {
        FallParts.title: lambda study, one: show_check(study, FallParts(one.strategy)),
        AgreementCheck.title: lambda study, one: show_check(study, AgreementCheck(one.strategy)),
        StabilityCheck.title: show_stability,
        NullModelCheck.title: show_null_model,
    }
    if outcome.strategy.takes_nodes and OwnListTest.applies(study.scenario):
        with st.container(border=True):
            section(OwnListTest.title)
            show_check(study, OwnListTest(study.scenario.measure.name))
    places = [*st.columns(2, border=True), *st.columns(2, border=True)]
    for place, (title, show) in zip(places, checks.items(), strict=True):
        with place:
            is_stability = show is show_stability
            section(
                StabilityCheck(outcome.strategy.name, 0, 0).title_for(study.scenario)
                if is_stability
                else title
            )
            show(study, outcome.result)
    if CoefficientCheck.applies(study.scenario) and not outcome.strategy.takes_nodes:
        with st.container(border=True):
            section(CoefficientCheck.title)
            show_check(study, CoefficientCheck())


with page("How sure?") as study:
    if results.has_triangles(study):
        top, choice = st.columns([3, 1], gap="medium")
        with choice:
            strategy = choose_strategy(study)
        for outcome in results.outcomes(study, [strategy]):
            one_run = Outcome(outcome.result)
            attack = describe_attack(one_run)
            with top.container(gap="xsmall"):
                headline(attack.answer)
                caption(
                    "These checks show how far that result can be trusted."
                    + " It is the first of the random runs." * bool(outcome.repeats),
                    *attack.notes,
                )
            show_checks(study, outcome)
            export.offer_attack(one_run)
