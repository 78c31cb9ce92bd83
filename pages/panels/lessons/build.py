"""The lesson in which a class builds networks by clicking."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from csa_core.errors import InputError
from csa_core.lessons import build, rise
from csa_core.lessons.build import CHALLENGES, FREE
from csa_core.lessons.exact import Subgraph
from csa_core.lessons.sketch import Sketch, read_sketch
from csa_core.views.lesson_drawings import sketch_drawing
from csa_core.workspace.study import Study
from pages.panels.lessons.memory import ANSWER, History, remember
from pages.panels.lessons.predict import PAST, ask, quiz
from pages.panels.lessons.widgets import (
    HEIGHT,
    button_row,
    choose,
    explanation,
    halves,
    pair_selection,
    show_arithmetic,
    verdict,
)
from pages.widgets.figures import show_drawing
from pages.widgets.text import headline, say

TITLE = "Build"
HOW = (
    "Click an empty place to add a node. Click two nodes to link or unlink them. "
    "Click one node to see why it has its colour, or to remove it."
)


def show(study: Study) -> None:
    top = st.container()
    controls = button_row()
    with controls:
        title = choose("Challenge", CHALLENGES, "build-challenge")
    challenge = CHALLENGES[title]
    with top:
        headline(challenge.question)

    def read(text: str) -> Sketch:
        return build.solution(title) if text == ANSWER and title != FREE else read_sketch(text)

    sketch = remember("build-graph", "network", challenge.start, read, scope=title)
    graph, names = sketch.value.graph, sketch.value.names
    state = Subgraph(graph.network)
    pair = pair_selection("build", str(sketch.value), range(len(names)))
    left, right = halves()
    guess = None
    with right:
        if title == FREE and sketch.texts == [""]:
            guess = quiz("build-guess", build.rise_quiz(state))
    if guess and not guess.value:
        with right:
            say("Press its letter, or click it in the drawing.")
            say(rise.average(state))
        with left:
            drawing = sketch_drawing(graph, state, None, has_effects=False)
            show_drawing(
                drawing, "build-board", height=HEIGHT, on_click=lambda n: guess.set(names[n])
            )
        return

    def link(u: int, v: int) -> None:
        sketch.set(sketch.value.toggled(names[u], names[v]))

    def choose_node(node: int) -> None:
        pair.click(node, link)
        if guess:
            guess.set(PAST)

    with controls:
        st.button("Add a node", on_click=_edit, args=(sketch, Sketch.with_node))
        st.button("Undo", on_click=sketch.undo)
        st.button("Reset", on_click=sketch.reset)
    with right:
        if guess and guess.value in names:
            show_arithmetic(state, Subgraph(graph.network, [names.index(guess.value)]))
        else:
            _show_progress(title, sketch, state)
        if pair.first is None:
            say(HOW)
        else:
            _show_chosen(sketch, state, pair.first)
    with left:
        show_drawing(
            sketch_drawing(graph, state, pair.first, has_effects=True),
            "build-board",
            height=HEIGHT,
            on_click=choose_node,
            on_pair=link,
            on_place=partial(_edit, sketch, Sketch.with_node),
        )
    explanation(
        "The number beside a node is what its failure would add to ALCC. It is positive when the "
        "node's own LCC is low, or when it is the odd one out among its neighbours' friends.",
        "A node can hold many triangles together and still lower the average. And no network has "
        "only nodes whose failure raises ALCC: the lesson on random failure shows why.",
    )


def _edit(sketch: History[Sketch], edit: Callable[..., Sketch], *arguments: object) -> None:
    try:
        sketch.set(edit(sketch.value, *arguments))
    except InputError as error:
        st.session_state["build-refused"] = str(error)


def _show_progress(title: str, sketch: History[Sketch], state: Subgraph) -> None:
    is_met, text = CHALLENGES[title].check(state)
    if refusal := st.session_state.pop("build-refused", ""):
        verdict(refusal, "warning")
    elif sketch.is_answer:
        verdict(f"Here is one answer. {text}")
    elif is_met:
        verdict(f"Solved! {text}", "success")
    elif title == FREE:
        verdict(text)
    else:
        ask(text, sketch.show_answer)


def _show_chosen(sketch: History[Sketch], state: Subgraph, node: int) -> None:
    name, after = sketch.value.names[node], Subgraph(state.network, [node])
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(f"Remove {name}", on_click=_edit, args=(sketch, Sketch.without, name))
        say(f"Or click another node to link it to {name}.")
    say(rise.verdict(state, after))
    show_arithmetic(state, after)
