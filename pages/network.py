"""Network: choose, load or generate a network, and see what it is like."""

import streamlit as st

from csa_core.analysis.sentences import OTHER_TOOLS, nothing_to_attack
from csa_core.network import Network
from csa_core.views.summaries import degree_chart, lcc_chart
from csa_core.words import counted
from pages.panels.generating import examples_panel, generator_panel
from pages.panels.importing import download_panel, paste_panel, upload_panel
from pages.panels.takeaway import open_saved_panel
from pages.shell.frame import page
from pages.shell.sidebar import page_link
from pages.widgets.figures import show_chart
from pages.widgets.text import caption, facts, headline, notice

PANELS = {
    "Upload": upload_panel,
    "Paste": paste_panel,
    "Examples": examples_panel,
    "Generate": generator_panel,
    "Public data": download_panel,
    "Saved analysis": open_saved_panel,
}


def show_summary(network: Network) -> None:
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
    degrees, lccs = st.columns(2, gap="medium")
    with degrees:
        show_chart(degree_chart(network), "degree-distribution")
    with lccs:
        show_chart(lcc_chart(network), "lcc-distribution")
    st.subheader("Where it came from", anchor=False)
    facts(origin.facts)
    caption(f"Data: {origin.credit}" if origin.credit else "")


with page("Network") as study:
    network = study.network
    nodes = counted(network.n_nodes, "node")
    headline(
        f"{network.origin.name.removesuffix(f', {nodes}')} has {nodes}, "
        f"{counted(network.n_edges, 'edge')} and an average clustering of {network.alcc:.3f}."
    )
    for tab, panel in zip(st.tabs(list(PANELS)), PANELS.values(), strict=True):
        with tab:
            panel()
    st.subheader("This network", anchor=False)
    show_summary(network)
    page_link("compare", "Next: compare the strategies")
