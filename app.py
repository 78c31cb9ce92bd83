"""Home: what the tool does, and its answer for the current network."""

# ruff: noqa: E402
from pages.shell.head_start import load_plotly

blank_chart = load_plotly()  # first, since the imports below take a second on a fresh server

import streamlit as st

from csa_core.analysis.first_answer import STRATEGIES, first_answer, without_compiling
from csa_core.analysis.outcomes import Outcome
from csa_core.workspace.study import Study
from pages.panels.attack_choice import show_lead
from pages.shell import export, results
from pages.shell.frame import page
from pages.shell.navigation import page_link
from pages.widgets.sections import plot
from pages.widgets.text import say

NEXT_STEPS = {
    "network": "Load or generate a network",
    "compare": "Compare the strategies",
    "critical_nodes": "See what is critical",
    "protect": "Choose what to protect",
    "learn": "Learn why clustering can rise",
}


def show_at_once(study: Study) -> None:
    """The very first start compiles the engine, and the first chart need not wait for that."""
    if answer := without_compiling(study.problem):
        show_lead(answer)
        with st.columns([2, 3], gap="medium")[0]:
            plot(answer.charts[0], height=480)


def show_answer(study: Study, found: list[Outcome]) -> None:
    result, answer = found[0].result, first_answer(found)
    show_lead(answer, result.strategy)
    export.offer_attack(found[0], found)
    chart, picture = st.columns([2, 3], gap="medium")
    with chart:
        plot(answer.charts[0], height=480)
    with picture:
        # Its libraries are slow to load, and the chart need not wait for them.
        from pages.panels.attack_drawing import show_overview

        show_overview(result, "home-drawing", height=480)


blank_chart.empty()
with page(
    "Which nodes hold the clustering together?",
    ["network", "question", "k", "protected", "seed"],
    show_at_once,
) as study:
    say(
        f"This tool finds the k {study.problem.fails} whose failure does most harm to a network's "
        "clustering, the tendency of a node's neighbours to be linked too."
    )
    if results.has_triangles(study):
        found = results.outcomes(study, [one.name for one in STRATEGIES])
        if found and not found[0].repeats:
            show_answer(study, found)
    with st.container(horizontal=True, gap="medium"):
        for name, label in NEXT_STEPS.items():
            page_link(name, label)
