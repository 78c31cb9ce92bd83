"""Home: what the tool does, and its answer for the current network."""

# ruff: noqa: E402
from pages.shell.head_start import load_plotly

blank_chart = load_plotly()  # first, since the imports below take a second on a fresh server

import streamlit as st

from csa_core.analysis.compare import Outcome
from csa_core.analysis.sentences import answer, caveats, spared
from csa_core.strategies.registry import FAST_GREEDY, RANDOM_FAILURE
from csa_core.views.decay import decay_chart
from csa_core.views.series import chart_notes, series_of
from csa_core.workspace.study import Study
from pages.panels.attack_choice import show_cause
from pages.shell import results
from pages.shell.frame import page
from pages.shell.navigation import page_link
from pages.widgets.figures import show_chart
from pages.widgets.text import caption, headline, section

NEXT_STEPS = {
    "network": "Load or generate a network",
    "compare": "Compare the strategies",
    "critical_nodes": "See the critical nodes",
    "protect": "Choose what to protect",
    "learn": "Learn why clustering can rise",
}


def show_answer(study: Study, found: list[Outcome]) -> None:
    network, result = study.network, found[0].result
    headline(answer(found[0]))
    show_cause(result.fall, result.strategy)
    names = network.list_names(result.order, 8)
    picks = f"these nodes: {names}" if names else "nothing"
    caption(
        f"{network.origin.name}. The fast greedy strategy removes {picks}.", spared(study.problem)
    )
    chart, picture = st.columns(2, gap="medium")
    with chart:
        show_chart(decay_chart(series_of(found), height=390), "alcc-decay")
        caption(*chart_notes(found), *caveats(found))
    with picture:
        # Its libraries are slow to load, and the chart need not wait for them.
        from pages.panels.attack_drawing import show_overview

        show_overview(result, "home-drawing", height=360)


blank_chart.empty()
with page(
    "Which nodes hold the clustering together?", ["network", "k", "protected", "seed"]
) as study:
    st.markdown(
        "This tool looks for the *k* nodes whose failure does most harm to a network's clustering, "
        "the tendency of a node's neighbours to be linked too. It compares ways of choosing "
        "them, draws what is left, and suggests what to protect."
    )
    if results.has_triangles(study):
        found = results.outcomes(study, [FAST_GREEDY.name, RANDOM_FAILURE.name])
        if found and not found[0].repeats:
            show_answer(study, found)
    section("Where to go next")
    with st.container(horizontal=True):
        for name, label in NEXT_STEPS.items():
            page_link(name, label)
