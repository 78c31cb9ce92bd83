"""Network: load, generate or choose a network, and see what it is like."""

import streamlit as st

from csa_core.analysis.complete import why_no_attack
from csa_core.network import Network
from csa_core.network.weights import count_pairs
from csa_core.problem import Problem
from csa_core.views.style import stylesheet
from csa_core.views.summaries import degree_chart, figures_of, lcc_chart
from csa_core.words import counted
from csa_core.workspace.study import Study
from pages.panels.cut_off import can_be_cut, cut_off_panel
from pages.panels.explorer import explorer_panel
from pages.panels.generating import download_panel, examples_panel, fetch_download, generator_panel
from pages.panels.importing import paste_panel, read_files, show_reading, upload_panel
from pages.panels.your_networks import open_queued, show_networks
from pages.shell import jobs
from pages.shell.frame import page
from pages.shell.navigation import page_link
from pages.widgets.figures import show_chart
from pages.widgets.popovers import popover
from pages.widgets.text import caption, facts, headline, notice

SOURCES = {
    "Paste": paste_panel,
    "Examples": examples_panel,
    "Generate": generator_panel,
    "Public data": download_panel,
}
ASK_ABOVE_EDGES = 2_000_000
ABOUT, CUT_OFF, YOURS = "About", "Cut-off", "Your networks"


def show_figures(problem: Problem) -> None:
    network = problem.network
    nodes = counted(network.n_nodes, "node")
    headline(
        f"{network.origin.name.removesuffix(f', {nodes}')} has {nodes}, "
        f"{counted(network.n_edges, 'edge')} and an average {problem.coefficient.phrase} of "
        f"{problem.alcc:.3f}."
    )
    figures = st.container(key="figures", horizontal=True, gap="medium")
    ask = "Measure weighted and directed clustering" * (
        network.n_edges > ASK_ABOVE_EDGES and bool(network.weights or network.is_directed_data)
    )
    others = jobs.run(
        ("clusterings", network), network.all_clusterings, "Measuring", ask=ask, keep=2
    )
    with figures:
        for name, value, meaning in figures_of(network, others or {}):
            st.metric(name, value, help=meaning, width="content")


def show_origin(network: Network) -> None:
    origin = network.origin
    with st.container(key="about", gap="xsmall"):
        for note in origin.notes:
            notice(note)
        if not network.arcs and any(
            note.startswith("Ignored the direction") for note in origin.notes
        ):
            notice("This network was saved without direction. To use that, read its file again.")
        facts(origin.facts)
        caption(f"Data: {origin.credit}" if origin.credit else "")


def first_tab(network: Network) -> str:
    """Where most pairs have a weight, choosing the cut-off is the first thing to do."""
    is_full = can_be_cut(network) and 2 * network.n_edges > count_pairs(network.n_nodes)
    return CUT_OFF if is_full else ABOUT


def show_stage(study: Study) -> None:
    """The picture, and the one panel beside it."""
    network, key = study.network, f"panel-{study.id}"
    picture, panel = st.container(key="network-stage").columns((2, 1), gap="medium")
    with panel:
        with st.container(key="sources", gap=None):
            upload_panel()
            with st.container(horizontal=True, gap="xsmall", horizontal_alignment="distribute"):
                for title, source in SOURCES.items():
                    with popover(title, type="tertiary"):
                        source()
        listing = study.problem.fails.capitalize()
        titles = [ABOUT, listing, *[CUT_OFF] * can_be_cut(network), YOURS]
        if st.session_state.get(key) not in titles:
            st.session_state[key] = first_tab(network)
        tabs = dict(zip(titles, st.tabs(titles, key=key, on_change="rerun"), strict=True))
    with tabs[ABOUT]:
        show_origin(network)
    with tabs[YOURS]:
        show_networks(study)
    if CUT_OFF in tabs:
        with tabs[CUT_OFF]:
            cut_off_panel(network)
    explorer_panel(study, picture, tabs[listing], lambda: st.session_state.update({key: listing}))


with page("Network", ["network", "question", "protected"]) as study:
    st.html(stylesheet("network"))
    show_figures(study.problem)
    with st.container(gap="xsmall"):
        open_queued()
        fetch_download()
        read_files(study)
        show_reading(study)
        if warning := why_no_attack(study.network):
            notice(warning, "warning" if study.network.is_complete else "info")
    show_stage(study)
    degrees, lccs = st.columns(2, gap="medium")
    with degrees:
        show_chart(degree_chart(study.network), "degree-distribution")
    with lccs:
        show_chart(lcc_chart(study.problem), "lcc-distribution")
    page_link("compare", "Next: compare the strategies")
