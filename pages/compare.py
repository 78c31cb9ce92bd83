"""Compare: how ALCC decays under each strategy, and which does most harm."""

from functools import partial

import streamlit as st

from csa_core.analysis.compare import Comparison, MeasureCurves, second_measure
from csa_core.analysis.outcomes import Outcome, strongest
from csa_core.analysis.sections import Table
from csa_core.measures.registry import ALCC, MEASURES
from csa_core.strategies.registry import strategy_called
from csa_core.views.summaries import overlap_html
from csa_core.workspace.study import Study
from pages.panels.attack_choice import show_lead
from pages.panels.further_questions import FURTHER_QUESTIONS
from pages.shell import export, results
from pages.shell.frame import page
from pages.widgets.choices import linked, show_part
from pages.widgets.sections import plot, show_table
from pages.widgets.switch import offer_switch
from pages.widgets.text import caption, notice

OTHERS = [name for name, measure in MEASURES.items() if measure is not ALCC]
VIEWS = ("Overlaid", "Panels")
HEIGHT = 440


def choose_charts(found: list[Outcome]) -> tuple[Comparison, list[str]]:
    """How to draw, and the measures to draw beside ALCC."""
    left, right = st.columns(2, gap="medium", vertical_alignment="center")
    with left.container(horizontal=True, vertical_alignment="center"):
        view = st.segmented_control(
            "Chart style",
            VIEWS,
            required=True,
            label_visibility="collapsed",
            **linked("view", VIEWS, "Overlaid"),
        )
        rises = st.toggle("Mark where ALCC rises", **linked("rises", (False, True), False))
    with right.container(horizontal=True, vertical_alignment="center", wrap=False):
        second = st.selectbox(
            "Second measure",
            OTHERS,
            format_func=lambda name: f"Beside it: {MEASURES[name].title}",
            label_visibility="collapsed",
            **linked("second", OTHERS, second_measure(found).name),
        )
        with st.popover("More measures"):
            more = st.pills(
                "Chart these below",
                OTHERS,
                format_func=lambda name: MEASURES[name].title,
                selection_mode="multi",
                wrap=True,
                **linked("measures", OTHERS, []),
            )
    return Comparison(view == "Panels", rises), list(dict.fromkeys([second, *more]))


def show_comparison(study: Study, found: list[Outcome]) -> Table | None:
    """Returns the table of the nodes that the strategies have in common, if there are several."""
    top, best = st.container(), strongest(found)
    comparison, measures = choose_charts(found)
    if not (answer := results.ask(study, comparison)):
        return None
    with top:
        show_lead(answer, best.strategy.name)
    export.offer_attack(best, found)
    places = [
        place for _ in range(0, len(measures) + 1, 2) for place in st.columns(2, gap="medium")
    ]
    with places[0]:
        plot(answer.charts[0], HEIGHT)
    for place, measure in zip(places[1:], measures, strict=False):
        with place:
            if curves := results.ask(study, MeasureCurves(measure, comparison.panels)):
                plot(curves.charts[0]._replace(title=curves.title), HEIGHT)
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
    if results.has_triangles(study):
        place, overlap = st.container(), None
        found = results.outcomes(study)
        with place:
            show_left_out(study)
            if found:
                overlap = show_comparison(study, found)
            elif not study.strategies:
                notice("Choose at least one strategy in the sidebar.")
        parts = FURTHER_QUESTIONS | (
            {f"Same {study.problem.fails}?": partial(show_overlap, overlap)} if overlap else {}
        )
        show_part(study, "ask", parts)
