"""The sidebar, the same on every page: where to go, the network, k and the strategies."""

from typing import Any

import streamlit as st

from csa_core.datasets.recipe import READY_MADE
from csa_core.errors import InputError
from csa_core.problem import as_share, percentage
from csa_core.strategies.registry import STRATEGIES
from csa_core.words import counted
from csa_core.workspace import links
from csa_core.workspace.study import Study
from pages.shell import state
from pages.widgets.binding import bound
from pages.widgets.text import caption

PAGES = {
    "home": ("Home", "home"),
    "network": ("Network", "hub"),
    "compare": ("Compare", "show_chart"),
    "critical_nodes": ("Critical nodes", "my_location"),
    "protect": ("Protect", "shield"),
    "learn": ("Learn", "school"),
    "spread": ("Spread", "cell_tower"),
    "paper": ("Paper", "article"),
}


def page_link(name: str, label: str = "", **query: str) -> None:
    """A link to one of ``PAGES`` that keeps the settings in the address."""
    title, icon = PAGES[name]
    st.page_link(
        "app.py" if name == "home" else f"pages/{name}.py",
        label=label or title,
        icon=f":material/{icon}:",
        query_params=links.link_of(state.current_study()) | query,
    )


def show_sidebar(study: Study) -> None:
    with st.sidebar.container(gap="small"):
        with st.container(key="navigation"):
            for name in PAGES:
                page_link(name)
        _network(study)
        _budget(study)
        _strategies(study)
        _more(study)


def _network(study: Study) -> None:
    network = study.network
    current = next((title for title, made in READY_MADE.items() if made == study.recipe), None)
    options = list(READY_MADE)
    if current is None:
        current = network.origin.name + (" (yours)" if network.origin.name in READY_MADE else "")
        options.insert(0, current)

    def choose(title: str) -> None:
        if title in READY_MADE:
            state.request_network(READY_MADE[title])

    st.selectbox(
        "Network",
        options,
        help="Upload, paste or generate your own on the Network page.",
        **bound("network_choice", current, choose),
    )
    caption(f"{counted(network.n_nodes, 'node')}, {counted(network.n_edges, 'edge')}")
    if not study.recipe.is_self_contained:
        from pages.panels.takeaway import save_reminder  # slow to import, and Home can do without

        save_reminder(study)


def _budget(study: Study) -> None:
    n_nodes, is_share = study.network.n_nodes, study.k_text.endswith("%")

    def set_k(k: str) -> None:
        try:
            study.change(k=k)
        except InputError as error:
            state.tell(f"{error} It stays at {study.k_text}.")
        else:
            st.session_state.k_chosen = True

    def set_unit(unit: str) -> None:
        set_k(as_share(study.k, n_nodes) if unit == "%" else str(study.k))

    row = st.container(key="budget", horizontal=True, gap="xsmall", vertical_alignment="bottom")
    label = "Nodes to remove (k)"
    if is_share:
        share = bound(
            "k_share", float(study.k_text[:-1]), lambda value: set_k(percentage(value or 0))
        )
        row.number_input(label, step=1.0, format="%g", **share)
    else:
        count = bound("k_count", study.k, lambda value: set_k(str(value)))
        row.number_input(label, step=1, **count)
    row.segmented_control(
        "Unit of k",
        ["nodes", "%"],
        required=True,
        label_visibility="collapsed",
        **bound("k_unit", "%" if is_share else "nodes", set_unit),
    )
    if is_share:
        caption(f"k = {counted(study.k, 'node')}, rounded down")


def _strategies(study: Study) -> None:
    def choose(names: list[str]) -> None:
        study.change(strategies=tuple(name for name in STRATEGIES if name in names))

    st.pills(
        "Strategies",
        list(STRATEGIES),
        format_func=lambda name: STRATEGIES[name].title,
        selection_mode="multi",
        help="\n".join(f"- **{one.title}** {one.summary}." for one in STRATEGIES.values()),
        **bound("strategies", list(study.chosen), choose),
    )
    for name, text in (("protected", "protected"), ("own_list", "in your list")):
        if nodes := study.settings[name]:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"{counted(len(nodes), 'node')} {text}")
                st.button("Clear", key=f"clear-{name}", on_click=study.change, kwargs={name: ()})


def _more(study: Study) -> None:
    def setting(name: str) -> dict[str, Any]:
        value = study.settings[name]
        return bound(name, value, lambda new: study.change(**{name: value if new is None else new}))

    with st.expander("More settings"):
        st.number_input(
            "Seed",
            0,
            links.MOST_SEED,
            help="Fixes the strategies' random choices, so that a result repeats.",
            **setting("seed"),
        )
        st.number_input(
            "Time for the exact search (s)",
            *links.TIME_LIMITS,
            step=5.0,
            format="%g",
            help="The smaller budgets on its chart share as much again.",
            **setting("time_limit"),
        )
