"""The whole network, to look at and to ask "what if"."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from csa_core.snapshot import Snapshot
from csa_core.views.canvas import picture
from csa_core.workspace.study import Study
from pages.panels import what_if
from pages.panels.appearance import choose_appearance
from pages.panels.groups import show_groups
from pages.widgets.canvas import show_picture
from pages.widgets.choices import linked
from pages.widgets.text import caption

HOW_TO_USE = (
    "Point at a node for its figures. To fail or protect it, click it or choose it in the Node "
    "list. Drag or use the arrow keys to move, and Ctrl + scroll or + and − to zoom."
)


def explorer_panel(
    study: Study, drawing: DeltaGenerator, side: DeltaGenerator, on_click: Callable[[], None]
) -> None:
    def choose_node(node: int) -> None:
        what_if.choose_node(node)
        on_click()

    network = study.network
    with side:
        result = what_if.failures(study)
        node = what_if.pick_node(network)
    if result is None:
        return
    snapshot = Snapshot(result, result.k)
    with side:
        what_if.show_node(study, snapshot, node)
    with drawing:
        with st.container(horizontal=True):
            appearance = choose_appearance(network)
        with st.container(gap="xsmall"):
            if appearance and (geometry := appearance.geometry(result, node)):
                show_picture(
                    geometry,
                    picture(
                        geometry, snapshot, appearance.encode(snapshot, intact=False), intact=False
                    ),
                    "network-drawing",
                    height=470,
                    chosen=node,
                    on_click=choose_node,
                )
        what_if.show_outcome(study, result)
        if appearance and geometry:
            caption(geometry.note, HOW_TO_USE)
    title = "Groups: who is hit, and fail or protect a whole group"
    if st.toggle(title, **linked("groups", (False, True), False)):
        show_groups(study, snapshot, "Failed")
