"""Compare: how ALCC decays under each strategy, and which does most harm."""

import streamlit as st

from csa_core.analysis.compare import Outcome
from csa_core.analysis.sentences import (
    ALCC_MEANING,
    ROBUSTNESS_MEANING,
    answer,
    caveats,
    spared,
    whose_answer,
)
from csa_core.analysis.tables import overlap_table, ranking_table, strongest
from csa_core.measures.registry import ALCC, MEASURES, Measure
from csa_core.views.decay import decay_chart, panel_chart
from csa_core.views.series import Series, chart_notes, second_measure, series_of
from csa_core.views.summaries import overlap_html
from csa_core.workspace.study import Study
from pages.panels import ask_more
from pages.panels.attack_choice import show_cause
from pages.shell import export, jobs, results
from pages.shell.frame import page
from pages.widgets.choices import linked
from pages.widgets.figures import show_chart
from pages.widgets.text import caption, headline, notice, section

OTHERS = [name for name, measure in MEASURES.items() if measure is not ALCC]
VIEWS = ("Overlaid", "Panels")


def show_charts(study: Study, found: list[Outcome]) -> None:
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
    second = right.selectbox(
        "Second measure",
        OTHERS,
        format_func=lambda name: f"Beside it: {MEASURES[name].title}",
        label_visibility="collapsed",
        width=300,
        **linked("second", OTHERS, second_measure(found).name),
    )

    def show_pair(*measures: Measure) -> None:
        for column, measure in zip(st.columns(2, gap="medium"), measures, strict=False):
            with column:
                if series := measured(study, found, measure, rises):
                    chart = panel_chart if view == "Panels" else decay_chart
                    show_chart(chart(series, measure), f"{measure.name}-decay")
                    caption(
                        ALCC_MEANING if measure is ALCC else f"{measure.axis}: {measure.meaning}.",
                        coincidence(series),
                        *dict.fromkeys(note for one in found for note in one.notes(measure)),
                    )

    show_pair(ALCC, MEASURES[second])
    caption(*chart_notes(found, rises=rises), *caveats(found))
    choice = linked("measures", OTHERS, [])
    st.session_state[choice["key"]] = [
        one for one in st.session_state[choice["key"]] if one != second
    ]
    extra = st.pills(
        "More measures",
        [name for name in OTHERS if name != second],
        format_func=lambda name: MEASURES[name].title,
        selection_mode="multi",
        wrap=True,
        **choice,
    )
    more = [MEASURES[name] for name in extra]
    for start in range(0, len(more), 2):
        show_pair(*more[start : start + 2])


def coincidence(series: list[Series]) -> str:
    """Lines that hide each other would pass for missing ones."""
    is_flat = all(set(one.points.y) == {1} for one in series)
    return "No strategy moves it here." if is_flat else ""


def measured(
    study: Study, found: list[Outcome], measure: Measure, rises: bool
) -> list[Series] | None:
    """A costly measure is computed as a job, on request."""
    if not measure.is_costly:
        return series_of(found, measure, rises=rises)
    # Not keyed by the outcomes, since one that is cut from a longer run is new every time.
    runs = [study.run_of(outcome.strategy.name) for outcome in found]
    key = ("measure", study.network, measure, *runs)
    return jobs.run(key, lambda: series_of(found, measure), measure.title, keep=len(MEASURES))


def show_ranking(study: Study, found: list[Outcome]) -> None:
    section("Ranking")
    number = st.column_config.NumberColumn
    st.dataframe(
        ranking_table(found),
        hide_index=True,
        placeholder="not within k",
        column_config={
            "Removed": number(format="localized"),
            "Final ALCC": number(format="%.6f"),
            "Fall (%)": number(format="%.1f", help="Negative if ALCC ends above where it began."),
            "Robustness": number(format="%.3f", help=ROBUSTNESS_MEANING),
            "Removals to halve": number(help="Removals until ALCC is half its first value."),
            "Time (s)": number(format="%.4f", help="Choosing the nodes, without compiling."),
        },
    )
    if reused := study.timed_at_larger_k(found):
        caption(f"Taken from a run with a larger k, whose time is shown: {', '.join(reused)}.")


def show_overlap(found: list[Outcome]) -> None:
    section("Do they pick the same nodes?")
    random = " Random failure is its first run." if any(one.repeats for one in found) else ""
    st.caption(f"Each cell counts the nodes that both strategies remove.{random}")
    st.html(overlap_html(overlap_table(found)))


with page("Compare") as study:
    if results.has_triangles(study):
        top = st.container(gap="xsmall")
        found = results.outcomes(study)
        with st.container():
            if found:
                best = strongest(found)
                with top:
                    headline(answer(best))
                    show_cause(best.result.fall, best.strategy.name, bool(best.repeats))
                    caption(
                        whose_answer(best, found, len(study.strategies)),
                        best.result.note,
                        spared(study.problem),
                    )
                show_charts(study, found)
                show_ranking(study, found)
                if len(found) > 1:
                    show_overlap(found)
            elif not study.strategies:
                notice("Choose at least one strategy in the sidebar.")
        section("Ask more")
        ask_more.show_questions(study, found)
        if found:
            export.offer_attack(study, strongest(found).result)
