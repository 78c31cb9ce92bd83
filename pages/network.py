"""Network: choose, load or generate a network, and see what it is like."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from csa_core.analysis.complete import complete_warning
from csa_core.analysis.sentences import OTHER_TOOLS, nothing_to_attack
from csa_core.network import Network
from csa_core.network.weights import count_pairs
from csa_core.views.summaries import degree_chart, lcc_chart
from csa_core.words import counted
from pages.panels.cut_off import cut_off_panel
from pages.panels.explorer import explorer_panel, link_to_explorer
from pages.panels.generating import examples_panel, generator_panel
from pages.panels.importing import cut_by_reading, download_panel, paste_panel, upload_panel
from pages.panels.your_networks import open_queued, saved_panel, show_networks
from pages.shell.frame import page
from pages.shell.navigation import page_link
from pages.widgets.figures import show_chart
from pages.widgets.text import caption, facts, headline, notice, section

PANELS = {
    "Upload": upload_panel,
    "Paste": paste_panel,
    "Examples": examples_panel,
    "Generate": generator_panel,
    "Public data": download_panel,
    "Saved analysis": saved_panel,
}


def show_summary(network: Network) -> DeltaGenerator:
    """Returns a place below the figures."""
    origin = network.origin
    figures = {
        "Nodes": f"{network.n_nodes:,}",
        "Edges": f"{network.n_edges:,}",
        "Triangles": f"{network.n_triangles:,}",
        "ALCC": f"{network.alcc:.6f}",
        "Transitivity": f"{network.transitivity:.4f}",
    }
    with st.container(horizontal=True, gap="large"):
        for name, value in figures.items():
            st.metric(name, value, width="content")
    st.caption(f"ALCC is the average local clustering (LCC) of all nodes. {OTHER_TOOLS}")
    if network.n_triangles == 0:
        notice(nothing_to_attack(network))
    if origin.notes:
        notice("\n".join(origin.notes))
    place = st.container()
    degrees, lccs = st.columns(2, gap="medium")
    with degrees:
        show_chart(degree_chart(network), "degree-distribution")
    with lccs:
        show_chart(lcc_chart(network), "lcc-distribution")
    section("Where it came from")
    facts(origin.facts)
    caption(f"Data: {origin.credit}" if origin.credit else "")
    return place


with page("Network", ["network", "protected"]) as study:
    network = study.network
    nodes = counted(network.n_nodes, "node")
    headline(
        f"{network.origin.name.removesuffix(f', {nodes}')} has {nodes}, "
        f"{counted(network.n_edges, 'edge')} and an average clustering of {network.alcc:.3f}."
    )
    link_to_explorer()
    with st.container():
        open_queued()
        if warning := complete_warning(network):
            notice(warning, "warning")
    top = st.container()
    for tab, panel in zip(st.tabs(list(PANELS)), PANELS.values(), strict=True):
        with tab:
            panel()
    with st.container():
        show_networks(study)
    section("This network")
    below = show_summary(network)
    # Where most pairs have a weight, choosing the cut-off is the first thing to do.
    is_full = network.weights and 2 * len(network.weights.values) > count_pairs(network.n_nodes)
    with below.container():
        explorer_panel(study)
    with top if is_full else below:
        cut_off_panel(network, cut_by_reading())
    page_link("compare", "Next: compare the strategies")
