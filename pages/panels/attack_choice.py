"""What the pages about one attack share: which attack it is, and how sure."""

import streamlit as st

from csa_core.analysis.sentences import cause_of_fall
from csa_core.measures.fall import Fall
from csa_core.strategies.registry import FAST_GREEDY
from csa_core.workspace.study import Study
from pages.shell.navigation import page_link
from pages.widgets.choices import choose, linked
from pages.widgets.text import say


def choose_strategy(study: Study) -> str:
    names = study.strategies or (FAST_GREEDY.name,)
    has_arrived = "drawn_page" not in st.session_state
    if has_arrived and (named := st.query_params.get("strategy")) in names:
        choose("strategy", named)  # a link from another page outranks an earlier choice
    return st.selectbox(
        "Strategy",
        names,
        format_func=lambda name: study.run_of(name).strategy.title,
        help="Add more in the sidebar.",
        **linked("strategy", names, names[0]),
    )


def show_cause(fall: Fall, strategy: str, of_first_run: bool = False) -> None:
    """Where a headline's fall comes from, with the way to the page that tests it."""
    if cause := cause_of_fall(fall):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            with st.container(width="content"):
                say(f"First run: {cause}" if of_first_run else cause)
            page_link("confidence", strategy=strategy)
