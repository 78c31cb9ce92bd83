"""Widgets that show a value kept elsewhere, and pickers that suit a network of any size."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from csa_core.names import full_name, resolve_names, search, split_names
from csa_core.network import Network
from csa_core.words import listed
from pages.shell.state import is_new_page
from pages.widgets.text import caption, notice

LIST_ALL_UP_TO = 2000
MOST_MATCHES = 50
MOST_TAGS = 60


def bound(key: str, value: object, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments that make a widget show ``value`` and pass the user's changes to ``on_change``."""
    # A new page must be told every value. After that, telling it an unchanged one would wipe
    # out what the user is typing.
    if is_new_page() or key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}


def pick_nodes(
    network: Network,
    label: str,
    key: str,
    chosen: Sequence[int],
    on_change: Callable[[tuple[int, ...]], None],
) -> None:
    """Let the user pick or paste nodes. ``on_change`` receives all their positions, in order."""
    if len(chosen) <= MOST_TAGS:
        options, _ = candidates(network, key)
        st.multiselect(
            label,
            list(dict.fromkeys([*options, *chosen])),
            format_func=lambda node: full_name(network, node),
            placeholder="Choose nodes",
            select_all=False,
            **bound(key, list(chosen), lambda nodes: on_change(tuple(nodes))),
        )
    else:
        caption(f"{label}: {network.list_names(chosen, 10)}.")
        st.button("Clear the list", key=f"{key}-clear", on_click=on_change, args=((),))

    def add_pasted() -> None:
        names = split_names(network, st.session_state[f"{key}-pasted"])
        found, *problems = resolve_names(network, names)
        st.session_state[f"{key}-problems"] = (id(network), *problems)
        on_change(tuple(dict.fromkeys([*chosen, *found])))

    with st.form(f"{key}-form", border=False):
        st.text_area(
            "Or paste names or ids",
            key=f"{key}-pasted",
            height=68,
            placeholder="One a line, or between commas",
        )
        st.form_submit_button("Add these nodes", on_click=add_pasted)
    owner, unknown, ambiguous = st.session_state.get(f"{key}-problems", (None, [], []))
    if owner == id(network) and unknown:
        notice(f"Not in this network: {listed(unknown, 20)}. Check the spelling.", "warning")
    if owner == id(network) and ambiguous:
        notice(f"Several nodes are called {listed(ambiguous, 20)}. Give their ids.", "warning")


def candidates(network: Network, key: str) -> tuple[list[int], str]:
    """Every node of a small network, or the matches of a search; and the text searched for."""
    if network.n_nodes <= LIST_ALL_UP_TO:
        return list(range(network.n_nodes)), ""
    text = st.text_input(
        f"Search the {network.n_nodes:,} nodes",
        key=f"{key}-search",
        placeholder="Part of a name or id, then Enter",
        help=f"The list below offers the {MOST_MATCHES} best matches.",
    ).strip()
    return search(network, text, MOST_MATCHES), text
