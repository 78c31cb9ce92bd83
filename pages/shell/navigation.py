"""The pages, in the order of a study, and the links between them."""

import streamlit as st

from pages.shell import state

PAGES = {
    "home": "Home",
    "network": "Network",
    "compare": "Compare",
    "critical_nodes": "Critical nodes",
    "confidence": "How sure?",
    "side_by_side": "Side by side",
    "protect": "Protect",
    "learn": "Learn",
    "spread": "Spread",
    "paper": "Paper",
}


def worded(title: str) -> str:
    """A page's title, for what fails now."""
    is_about_nodes = title == PAGES["critical_nodes"]
    return f"Critical {state.current_study().problem.fails}" if is_about_nodes else title


def page_link(name: str, label: str = "", **query: str) -> None:
    """A link to one of ``PAGES`` that keeps the settings in the address."""
    st.page_link(
        "app.py" if name == "home" else f"pages/{name}.py",
        label=label or worded(PAGES[name]),
        query_params=state.current_link() | query,
    )


def show_navigation(title: str) -> None:
    """The product's name and a link to each page, of which the one of this title is marked."""
    st.html('<p class="csa-text csa-product">Clustering under attack</p>', width="content")
    here = title if title in PAGES.values() else PAGES["home"]
    with st.container(key="navigation", horizontal=True, gap=None):
        for name, label in PAGES.items():
            key = f"{'on' if label == here else 'to'}-page-{name}"
            with st.container(key=key, width="content"):
                page_link(name)
