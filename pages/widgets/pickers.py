"""One of a study's lists of nodes or edges, to read and to edit, on a network of any size."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from csa_core.words import shortened
from csa_core.workspace.study import Study
from pages.widgets.listing import Row, show_listing
from pages.widgets.text import caption, notice, say

OFFER_ALL_UP_TO = 2000
MOST_MATCHES = 50
MOST_ROWS = 20_000
_STATES = {"protected": "protected", "own_list": "in your list"}


def pick_nodes(study: Study, name: str, label: str, key: str = "") -> None:
    """The list "protected" or "own_list". A second one on a page needs a ``key``.

    It changes only by edits, so what another tab adds or takes out in the meantime stays so.
    """
    items, state, key = study.items, _STATES[name], "edge-" * study.problem.of_edges + (key or name)
    nodes = study.settings[name := study.key(name)]
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            say(f"{items.counted(len(nodes)) if nodes else f'No {items.noun}'} {state}")
            with st.popover("Edit", key=f"{key}-add"):
                _offer_nodes(study, name, label, key)
                _take_pasted(study, name, key)
                if nodes:
                    clear = partial(study.discard, name, nodes)
                    st.button("Clear the list", key=f"{key}-clear", on_click=clear)
        if nodes:
            rows = [Row(one, shortened(items.full_name(one), 120)) for one in nodes[:MOST_ROWS]]
            show_listing(rows, label, f"{key}-list", on_remove=partial(study.discard, name))
        if len(nodes) > MOST_ROWS:
            caption(f"The first {MOST_ROWS:,} are listed. To take out another, paste its name.")


def _offer_nodes(study: Study, name: str, label: str, key: str) -> None:
    items, choice = study.items, f"{key}-choice"
    offered = list(range(min(items.count, OFFER_ALL_UP_TO)))
    if items.count > OFFER_ALL_UP_TO:
        text = st.text_input(
            f"Search the {items.counted(items.count)}",
            key=f"{key}-search",
            type="search",
            live=True,
            help=f"The list below offers the {MOST_MATCHES} best matches.",
        )
        offered = items.search(text.strip(), MOST_MATCHES)

    def add() -> None:
        node, st.session_state[choice] = st.session_state[choice], None
        if node is not None:
            study.add(name, [node])

    listed = set(study.settings[name])
    st.selectbox(
        label,
        [node for node in offered if node not in listed],
        index=None,
        format_func=items.full_name,
        placeholder=f"Choose {'an' if items.noun == 'edge' else 'a'} {items.noun} to add",
        filter_mode="contains",
        key=choice,
        on_change=add,
    )


def _take_pasted(study: Study, name: str, key: str) -> None:
    items, of_edges = study.items, study.problem.of_edges

    def edit(change: Callable[[str, list[int]], None]) -> None:
        found, errors, notes = items.resolve([st.session_state[f"{key}-pasted"]])
        st.session_state[f"{key}-doubts"] = (study.id, errors + notes)
        change(name, found)

    with st.form(f"{key}-form", border=False):
        st.text_area(
            "Or paste names or ids",
            key=f"{key}-pasted",
            height=68,
            placeholder="One pair a line, such as A – B or A,B"
            if of_edges
            else "One a line, or between commas",
            help=None
            if of_edges
            else "With attributes, `state=TX` stands for every node that has this value.",
        )
        with st.container(horizontal=True, gap="xsmall"):
            st.form_submit_button(f"Add these {items.noun}s", on_click=edit, args=(study.add,))
            if study.settings[name]:
                st.form_submit_button("Take them out", on_click=edit, args=(study.discard,))
    owner, doubts = st.session_state.get(f"{key}-doubts", (None, []))
    if owner == study.id and doubts:
        notice("\n".join(doubts), "warning")
