"""Compare: how ALCC decays under each strategy, and which does most harm."""

import streamlit as st

from csa_core.analysis.compare import Outcome
from csa_core.analysis.sentences import ALCC_MEANING, answer, caveats
from csa_core.analysis.tables import overlap_table, ranking_table, strongest
from csa_core.measures.highest import TIE
from csa_core.views.decay import MEASURE_VIEWS, chart_notes, decay_chart, panel_chart
from csa_core.views.summaries import overlap_html
from csa_core.workspace.study import Study
from pages.panels import ask_more
from pages.panels.takeaway import show_takeaway
from pages.shell import jobs, results
from pages.shell.frame import page
from pages.widgets.choices import linked
from pages.widgets.figures import show_chart
from pages.widgets.text import caption, headline, notice

ALWAYS_SHOWN = ("alcc", "max_lcc")
ON_REQUEST = [name for name in MEASURE_VIEWS if name not in ALWAYS_SHOWN]
VIEWS = ("Overlaid", "Panels")


def show_charts(study: Study, found: list[Outcome]) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        view = st.segmented_control(
            "Chart style",
            VIEWS,
            required=True,
            label_visibility="collapsed",
            **linked("view", VIEWS, "Overlaid"),
        )
        extra = st.pills(
            "More measures",
            ON_REQUEST,
            format_func=lambda name: MEASURE_VIEWS[name].title,
            selection_mode="multi",
            wrap=True,
            label_visibility="collapsed",
            **linked("measures", ON_REQUEST, []),
        )
    measures = [*ALWAYS_SHOWN, *extra]
    for start in range(0, len(measures), 2):
        for column, measure in zip(st.columns(2, gap="medium"), measures[start:], strict=False):
            with column:
                if is_measured(study, found, measure):
                    chart = panel_chart if view == "Panels" else decay_chart
                    show_chart(chart(found, measure), f"{measure}-decay")
                    axis, meaning = MEASURE_VIEWS[measure].axis, MEASURE_VIEWS[measure].meaning
                    st.caption(f"{axis}: {meaning}.{coincidence(found, measure)}")
    caption(*chart_notes(found), *caveats(found))
    st.caption(ALCC_MEANING)


def coincidence(found: list[Outcome], measure: str) -> str:
    """Lines that hide each other would pass for missing ones."""
    is_flat = all((outcome.measure(measure) == 1).all() for outcome in found)
    return " No strategy moves it here." if is_flat else ""


def is_measured(study: Study, found: list[Outcome], measure: str) -> bool:
    """Components are found only on request, and take a while on a large network."""
    if measure != "largest_component":
        return True
    runs = [run for outcome in found for run in (*outcome.runs, *outcome.budgets)]
    key = ("components", study.network, *runs)
    return bool(jobs.run(key, lambda: [run.measure(measure) for run in runs], "Finding components"))


def show_ranking(study: Study, found: list[Outcome]) -> None:
    st.subheader("Ranking", anchor=False)
    number = st.column_config.NumberColumn
    st.dataframe(
        ranking_table(found),
        hide_index=True,
        placeholder="not within k",
        column_config={
            "Removed": number(format="localized"),
            "Final ALCC": number(format="%.6f"),
            "Fall (%)": number(format="%.1f", help="Negative if ALCC ends above where it began."),
            "Removals to halve": number(help="Removals until ALCC is half its first value."),
            "Time (s)": number(format="%.4f", help="Choosing the nodes, without compiling."),
        },
    )
    if reused := [one.title for one in found if study.is_cut_from_longer_run(one.style.name)]:
        caption(f"Taken from a run with a larger k, whose time is shown: {', '.join(reused)}.")


def show_overlap(found: list[Outcome]) -> None:
    st.subheader("Do they pick the same nodes?", anchor=False)
    random = " Random failure is its first run." if any(one.repeats for one in found) else ""
    st.caption(f"Each cell counts the nodes that both strategies remove.{random}")
    st.html(overlap_html(overlap_table(found)))


def credit(study: Study, found: list[Outcome], best: Outcome) -> str:
    """Whose result the answer is. It is not the strongest while others have yet to finish."""
    n_chosen = len(study.strategies)
    lead = "Strongest here" if n_chosen > 1 else "Strategy"
    if len(found) < n_chosen:
        lead = f"Strongest so far, with {len(found)} of {n_chosen} strategies done"
    mean = f" This is the mean of {len(best.runs)} runs." if best.repeats else ""
    level = [one.title for one in found if one is not best and is_level(one, best)]
    tied = f" Level with it: {', '.join(level)}." if level else ""
    return f"{lead}: {best.title}, which {best.style.summary}.{mean}{tied}"


def is_level(one: Outcome, other: Outcome) -> bool:
    as_many = len(one.result.order) == len(other.result.order)
    return as_many and abs(one.final_alcc - other.final_alcc) <= TIE


with page("Compare strategies") as study:
    if results.has_triangles(study):
        top = st.container(gap="xsmall")
        found = results.outcomes(study)
        with st.container():
            if found:
                best = strongest(found)
                with top:
                    headline(answer(best))
                    caption(credit(study, found, best), best.result.note, results.spared(study))
                show_charts(study, found)
                show_ranking(study, found)
                if len(found) > 1:
                    show_overlap(found)
            elif not study.strategies:
                notice("Choose at least one strategy in the sidebar.")
        st.subheader("Ask more", anchor=False)
        ask_more.show_questions(study, found)
        show_takeaway(study)
