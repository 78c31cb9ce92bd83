"""The whole network, to look at and to ask "what if"."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.what_if import WhatIf
from csa_core.snapshot import Snapshot
from csa_core.views.edge_marks import marked_edges
from csa_core.workspace.study import Study
from pages.panels import what_if
from pages.panels.appearance import choose_appearance
from pages.panels.attack_drawing import HOW_TO_USE, show_attack
from pages.panels.groups import show_groups
from pages.shell import export, results
from pages.widgets.choices import linked
from pages.widgets.text import caption, notice, tip


def explorer_panel(
    study: Study, drawing: DeltaGenerator, side: DeltaGenerator, on_click: Callable[[], None]
) -> None:
    def choose_node(node: int) -> None:
        what_if.choose_node(node)
        on_click()

    def choose_pair(u: int, v: int) -> None:
        what_if.choose_pair(u, v)
        on_click()

    network = study.network
    with side:
        result = what_if.failures(study)
    if result is None:
        return
    snapshot, chosen = Snapshot(result, result.k), what_if.chosen_in(study)
    with side.container(gap="xsmall"):
        what_if.list_items(snapshot, chosen)
        what_if.show_chosen(study, snapshot, chosen)
    with drawing:
        with st.container(horizontal=True):
            appearance = choose_appearance(network)
        with st.container(gap="xsmall"):
            if appearance and (geometry := appearance.geometry(result, chosen.node)):
                show_attack(
                    geometry,
                    snapshot,
                    appearance,
                    "network-drawing",
                    intact=False,
                    height=470,
                    chosen=chosen.node,
                    on_click=choose_node,
                    on_pair=choose_pair,
                    lines=marked_edges(snapshot, intact=False, chosen=chosen.edge),
                )
        if result.k and (answer := results.ask(study, WhatIf())):
            notice("\n".join((answer.answer, *answer.details)))
            what_if.show_next_steps(study, result)
            export.offer_attack(Outcome(result))
        if appearance and geometry:
            caption(geometry.note)
            tip("How to use the picture", HOW_TO_USE)
    title = "Groups: who is hit, and fail or protect a whole group"
    if st.toggle(title, **linked("groups", (False, True), False)):
        show_groups(study, snapshot, "Failed" + " edges" * study.problem.of_edges)
