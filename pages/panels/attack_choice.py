"""What the pages about one attack share: which attack it is, and how sure."""

import streamlit as st

from csa_core.analysis.sections import Section
from csa_core.strategies.registry import FAST_GREEDY
from csa_core.workspace.study import Study
from pages.shell.navigation import page_link
from pages.widgets.choices import choose, linked
from pages.widgets.text import caption, headline, say


def choose_strategy(study: Study, *, has_label: bool = True) -> str:
    names = study.strategies or (FAST_GREEDY.name,)
    has_arrived = "drawn_page" not in st.session_state
    if has_arrived and (named := st.query_params.get("strategy")) in names:
        choose("strategy", named)  # a link from another page outranks an earlier choice
    return st.selectbox(
        "Strategy",
        names,
        format_func=lambda name: study.scenario.key_of(name).strategy.title,
        label_visibility="visible" if has_label else "collapsed",
        **linked("strategy", names, names[0]),
    )


def show_lead(answer: Section, strategy: str = "") -> None:
    """An attack's answer, with the way to the page that tests that strategy's result."""
    with st.container(gap="xsmall"):
        headline(answer.answer)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            with st.container(width="content"):
                say(*answer.details)
            if strategy:
                page_link("confidence", strategy=strategy)
        caption(" ".join(filter(None, answer.notes)))
