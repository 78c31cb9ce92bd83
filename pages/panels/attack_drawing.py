"""A drawing of an attack: by pyvis if it is small or a close-up, and otherwise on the canvas."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from csa_core.attacks import AttackResult
from csa_core.snapshot import Snapshot
from csa_core.views.attack_drawings import close_up
from csa_core.views.canvas import Geometry, is_drawn_singly, picture
from csa_core.views.edge_marks import Lines
from csa_core.views.scene import MOST_CENTRES, Scene, first_centres, is_legible
from csa_core.views.timeline import can_replay, timeline
from pages.panels.appearance import Appearance, usual_appearance
from pages.shell import jobs, results
from pages.widgets.canvas import send_timeline, show_picture
from pages.widgets.figures import show_drawing
from pages.widgets.text import caption

HOW_TO_USE = (
    "Point at a node or a marked edge for its figures, and click to fail or protect it. Drag or "
    "use the arrow keys to move, and Ctrl + scroll or + and − to zoom. A stranded node was in a "
    "triangle and now has one neighbour or none."
)


def base_of(
    result: AttackResult,
    appearance: Appearance,
    centres: tuple[int, ...] = (),
    chosen: int | None = None,
) -> Scene | Geometry | None:
    """The positions that a page's drawings share; None until they are ready."""
    if centres or (is_legible(result.network) and not appearance.placing):
        return results.scene_around(result.network, centres)
    return appearance.geometry(result, chosen)


def top_centres(result: AttackResult) -> tuple[int, ...]:
    return first_centres(result.network, result.items.nodes_at(result.order[:MOST_CENTRES]))


def note_on(base: Scene | Geometry) -> str:
    return base.note if isinstance(base, Geometry) else base.extent()


def show_overview(result: AttackResult, key: str, height: int) -> None:
    """The critical nodes. A network too large to draw node by node gets a quick close-up."""
    network, place = result.network, st.container()
    centres = () if is_drawn_singly(network) else top_centres(result)
    appearance = Appearance() if centres else usual_appearance(network)
    if appearance and (base := base_of(result, appearance, centres)):
        with place:
            snapshot = Snapshot(result, len(result.order))
            show_attack(base, snapshot, appearance, key, intact=True, height=height)
        caption(note_on(base))


def show_attack(
    base: Scene | Geometry,
    snapshot: Snapshot,
    appearance: Appearance,
    key: str,
    *,
    intact: bool,
    height: int,
    chosen: int | None = None,
    on_click: Callable[[int], None] | None = None,
    on_pair: Callable[[int, int], None] | None = None,
    lines: Lines | None = None,
    is_replayed: bool = False,
) -> None:
    """``on_click`` receives a node's position in the network, and ``on_pair`` an edge's ends."""
    encoding = appearance.encode(snapshot, intact=intact)
    replay = {}
    if is_replayed and not intact and can_replay(base, result := snapshot.result):
        attack = result.problem, result.strategy, result.order.tobytes()
        inputs = ("timeline", result.network, base, *attack, appearance.colour, *encoding.palette)
        if found := jobs.run(
            inputs, partial(timeline, base, result, encoding), "Preparing the replay", keep=2
        ):
            send_timeline(found)
            replay = {"timeline": found["id"], "step": snapshot.step}
    if isinstance(base, Geometry):
        drawing = picture(base, snapshot, encoding, intact=intact, lines=lines) | replay
        show_picture(
            base, drawing, key, height=height, chosen=chosen, on_click=on_click, on_pair=on_pair
        )
        return
    nodes = base.nodes.tolist()
    show_drawing(
        close_up(base, snapshot, encoding, intact=intact, chosen=chosen, lines=lines) | replay,
        key,
        height=height,
        group="attack",
        on_click=(lambda index: on_click(nodes[index])) if on_click else None,
        on_pair=(lambda u, v: on_pair(nodes[u], nodes[v])) if on_pair else None,
    )
