"""Compare: how ALCC decays under each strategy, and which does most harm."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from csa_core.analysis.compare import Comparison, MeasureCurves, second_measure
from csa_core.analysis.outcomes import Outcome, strongest
from csa_core.analysis.sections import Table
from csa_core.measures.registry import ALCC, MEASURES
from csa_core.strategies.registry import strategy_called
from csa_core.views.summaries import overlap_html
from csa_core.workspace.study import Study
from pages.panels.attack_choice import show_lead
from pages.panels.further_questions import further_questions
from pages.shell import export, results
from pages.shell.frame import page
from pages.widgets.choices import linked, show_part
from pages.widgets.rankings import choose_measure
from pages.widgets.sections import plot, show_table
from pages.widgets.switch import offer_switch
from pages.widgets.text import caption, notice

VIEWS = ("Overlaid", "Panels")
HEIGHT = 440


def choose_charts(
    study: Study, found: list[Outcome], place: DeltaGenerator
) -> tuple[Comparison, list[str]]:
    """How to draw, and the measures to draw beside the one that harm is judged by."""
    first = study.scenario.measure
    others = [name for name in MEASURES if name != first.name]
    with place.container(horizontal=True, vertical_alignment="center", wrap=False):
        second = st.selectbox(
            "Second measure",
            others,
            format_func=lambda name: f"Beside it: {MEASURES[name].title}",
            label_visibility="collapsed",
            **linked("second", others, second_measure(found, first).name),
        )
        menu = st.popover("Charts")
    with menu:
        view = st.segmented_control(
            "Chart style", VIEWS, required=True, **linked("view", VIEWS, "Overlaid")
        )
        shares = st.toggle("Show shares of the start", **linked("shares", (False, True), False))
        rises = st.toggle("Mark where ALCC rises", **linked("rises", (False, True), False))
        more = st.pills(
            "More measures",
            list(MEASURES),
            format_func=lambda name: MEASURES[name].title,
            selection_mode="multi",
            wrap=True,
            **linked("measures", list(MEASURES), []),
        )
    beside = [name for name in dict.fromkeys([second, *more]) if name != first.name]
    return Comparison(view == "Panels", rises and first is ALCC, shares), beside


def show_comparison(
    study: Study, found: list[Outcome], top: DeltaGenerator, controls: DeltaGenerator
) -> Table | None:
    """Returns the table of the nodes that the strategies have in common, if there are several."""
    first = study.scenario.measure
    comparison, measures = choose_charts(study, found, controls)
    if first.is_costly and not results.compute(study.scenario, MeasureCurves(first.name)):
        return None
    if not (answer := results.ask(study, comparison)):
        return None
    best = strongest(found, first)
    with top:
        show_lead(answer, best.strategy.name * (first is ALCC))
    export.offer_attack(best, found)
    places = [
        place for _ in range(0, len(measures) + 1, 2) for place in st.columns(2, gap="medium")
    ]
    with places[0]:
        plot(answer.charts[0], HEIGHT)
    for place, measure in zip(places[1:], measures, strict=False):
        with place:
            if curves := results.ask(
                study, MeasureCurves(measure, comparison.panels, comparison.shares)
            ):
                chart = curves.charts[0]
                notes = [note for note in chart.notes if note not in answer.charts[0].notes]
                plot(chart._replace(title=curves.title, notes=notes), HEIGHT)
    ranking, *overlap = answer.tables
    show_table(ranking)
    return next(iter(overlap), None)


def show_overlap(table: Table, study: Study) -> None:
    st.html(overlap_html(table.frame()))
    caption(*table.notes)


def show_left_out(study: Study) -> None:
    """The chosen strategies that cannot answer this question."""
    unable = [strategy_called(name) for name in study.chosen if name not in study.strategies]
    if titles := [one.title for one in unable if one.unweighted_only]:
        offer_switch(study, f"{' and '.join(titles)} {'are' if titles[1:] else 'is'}")
    caption(*(one.obstacle(study.problem) for one in unable if not one.unweighted_only))


with page("Compare") as study:
    top, (left, right) = st.container(), st.columns(2, gap="medium", vertical_alignment="center")
    with left:
        choose_measure(study)
    with top:
        remedy = "Another measure, such as the largest component, can still be compared."
        is_ready = not study.scenario.measure.needs_triangles or results.has_triangles(
            study, remedy
        )
    if is_ready:
        place, overlap = st.container(), None
        found = results.outcomes(study, ties=True)
        with top:
            show_left_out(study)
        with place:
            if found:
                overlap = show_comparison(study, found, top, right)
            elif not study.strategies:
                notice("Choose at least one strategy in the sidebar.")
        parts = further_questions(study)
        parts |= {f"Same {study.problem.fails}?": partial(show_overlap, overlap)} if overlap else {}
        show_part(study, "ask", parts)
