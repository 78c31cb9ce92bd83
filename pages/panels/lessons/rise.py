"""The lesson in which a class removes and restores nodes, and watches ALCC move both ways."""

import streamlit as st

from csa_core.errors import InputError
from csa_core.lessons import rise
from csa_core.lessons.exact import Subgraph, with_decimal
from csa_core.lessons.rise import Challenge
from csa_core.lessons.small_graphs import Nodes, SmallGraph, nodes_text, read_nodes
from csa_core.lessons.typed_edges import MOST_NODES, typed_network, what_was_read
from csa_core.views.lesson_charts import trace_chart
from csa_core.views.lesson_drawings import laid_out, lcc_drawing, preview_drawing
from csa_core.workspace.study import Study
from pages.panels.lessons.memory import ANSWER, History, remember
from pages.panels.lessons.predict import ask
from pages.panels.lessons.widgets import (
    HEIGHT,
    button_row,
    choose,
    explanation,
    halves,
    show_arithmetic,
    verdict,
)
from pages.shell import jobs
from pages.widgets.choices import linked
from pages.widgets.figures import show_chart, show_drawing
from pages.widgets.messages import tell
from pages.widgets.text import caption, headline, notice, say

TITLE = "One failure"
OWN = "Your own edges"
FIRST_EDGES = "A-B A-C B-C C-D D-E D-F E-F B-D"
STEPS_SHOWN = 8


def show(study: Study) -> None:
    has_edges = "rise-edges" in st.query_params or "rise-text" in st.session_state
    if st.query_params.get("rise-graph") == OWN and not has_edges:
        tell("The link does not hold its sender's edges, so this is not what they saw.")
    top = st.container()
    controls = button_row()
    with controls:
        title = choose("Graph", [*rise.CHALLENGES, OWN], "rise-graph")
    left, right = halves()
    with right:
        challenge = rise.CHALLENGES.get(title) or _own_challenge()
    if not challenge:
        return
    with top:
        headline(challenge.question)
    graph, network = challenge.graph, challenge.graph.network

    def read(text: str) -> Nodes:
        return rise.solution(challenge) if text == ANSWER else read_nodes(text, network.n_nodes)

    def undo() -> None:
        last = () if clicks.is_answer else clicks.value
        clicks.undo()
        if not clicks.value:  # clicks that came in a link are taken back one by one
            clicks.set(last[:-1])

    scope = f"{title} {network.digest}"
    clicks: History[Nodes] = remember("rise-clicks", "clicks", (), read, nodes_text, scope)
    with controls:
        # Never disabled: they must work even before the answer to a click has arrived.
        st.button("Undo", on_click=undo)
        st.button("Reset", on_click=clicks.reset)
        reveal = st.toggle(
            "Show each node's effect", **linked("rise-effects", (False, True), False)
        )

    now = Subgraph(network, rise.removed_after(clicks.value))
    with left:
        show_drawing(
            (preview_drawing if reveal else lcc_drawing)(graph, now),
            "rise-board",
            height=HEIGHT,
            on_click=lambda node: clicks.set((*clicks.value, node)),
        )
    with right:
        if not clicks.value:
            ask(
                f"ALCC is {with_decimal(now.alcc)}. Make a guess: click a node, and it fails.",
                clicks.show_answer,
            )
            say("A node that fails is removed, with its edges. Click it again to restore it.")
            return
        _show_effect(challenge, clicks.value, clicks.is_answer, now)
    explanation(
        "A network can become more clustered by losing a node. ALCC is an average, and a removal "
        "changes it in two ways. The node's own LCC leaves the average. And each of its "
        "neighbours loses the pairs that the node was part of.",
        "If those pairs were linked, triangles break and LCC tends to fall. If they were not, "
        "the neighbour is left with a tighter circle and its LCC rises, though no edge was added. "
        "So an attacker cannot count on more removals doing more harm.",
    )


def _own_challenge() -> Challenge | None:
    """The challenge on the last edges that could be read."""
    edges = remember("rise-edges", "edges", "", _readable)
    edges.set(edges.value or FIRST_EDGES)  # even these go in the address, unlike in older links
    st.session_state.setdefault("rise-text", edges.value)
    with (
        st.form("rise-form", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        label = f"Edges, such as A-B B-C, or two names a line; up to {MOST_NODES} nodes"
        text = st.text_area(label, key="rise-text", persist_state="session", height=68)
        st.form_submit_button("Draw these edges")
    try:
        edges.set(_readable(text))
    except InputError as error:
        notice(str(error), "error")
    network = typed_network(edges.value)
    caption(what_was_read(network), *network.origin.notes)
    return jobs.run(
        ("own edges", network.digest),
        lambda: rise.own_challenge(laid_out(SmallGraph(network))),
        "Laying out the drawing",
        keep=1,
    )


def _readable(text: str) -> str:
    typed_network(text)
    return text


def _show_effect(challenge: Challenge, clicks: Nodes, is_answer: bool, now: Subgraph) -> None:
    network = now.network
    before = Subgraph(network, rise.removed_after(clicks[:-1]))
    if is_answer:
        names = ", then ".join(map(network.name_of, clicks))
        verdict(f"One answer is {names}. {rise.verdict(before, now)}")
    elif rise.is_met(challenge, clicks):
        verdict(f"Solved! {rise.verdict(before, now)}", "success")
    else:
        text = f"{rise.verdict(before, now)} {rise.advice(challenge, clicks)}"
        verdict(text, "rise" if now.alcc > before.alcc else "info")
    show_arithmetic(before, now)
    first = max(len(clicks) - STEPS_SHOWN, 0)
    steps = ["…" if first else "start"] + [
        ("−" if node in rise.removed_after(clicks[:step]) else "+") + network.name_of(node)
        for step, node in enumerate(clicks[first:], first + 1)
    ]
    show_chart(trace_chart(rise.alcc_trace(network, clicks, first), steps), "rise-trace")
