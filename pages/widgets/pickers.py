"""Pickers of nodes, which suit a network of any size."""

from collections.abc import Callable, Sequence

import streamlit as st

from csa_core.network import Network
from csa_core.network.names import full_name, resolve_names, search
from pages.widgets.binding import bound
from pages.widgets.text import caption, notice

LIST_ALL_UP_TO = 2000
MOST_MATCHES = 50
MOST_TAGS = 60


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
        found, errors, notes = resolve_names(network, [st.session_state[f"{key}-pasted"]])
        st.session_state[f"{key}-doubts"] = (id(network), errors + notes)
        on_change(tuple(dict.fromkeys([*chosen, *found])))

    with st.form(f"{key}-form", border=False):
        st.text_area(
            "Or paste names or ids",
            key=f"{key}-pasted",
            height=68,
            placeholder="One a line, or between commas",
        )
        st.form_submit_button("Add these nodes", on_click=add_pasted)
    owner, doubts = st.session_state.get(f"{key}-doubts", (None, []))
    if owner == id(network) and doubts:
        notice("\n".join(doubts), "warning")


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
