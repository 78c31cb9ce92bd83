"""Say that something answers only the paper's question, and offer the way back to it."""

import streamlit as st

from csa_core.clusterings import UNWEIGHTED
from csa_core.network.items import NODES
from csa_core.workspace.study import Study
from pages.widgets.text import notice


def offer_switch(study: Study, subject: str, *, edges_too: bool = False) -> bool:
    """True if no switch is needed. ``subject`` is such as "The lower bound is"."""
    problem, wanted, words = study.problem, {}, []
    if problem.of_edges and not edges_too:
        wanted["fails"], words = NODES, ["failing nodes"]
    if problem.coefficient is not UNWEIGHTED:
        wanted["clustering"], words = UNWEIGHTED.name, [*words, "unweighted clustering"]
    if wanted:
        with st.container(horizontal=True, vertical_alignment="center"):
            notice(f"{subject} only for {' and '.join(words)}.")
            label = f"Switch to {' and '.join(words)}"
            st.button(label, key=f"switch-{subject}", on_click=study.change, kwargs=wanted)
    return not wanted
