"""The first lesson: link pairs of your friends, and see what clustering counts."""

from functools import partial

import streamlit as st

from csa_core.lessons import friends
from csa_core.lessons.exact import Subgraph, with_decimal
from csa_core.lessons.friends import EgoNetwork
from csa_core.lessons.rise import average
from csa_core.views.lesson_drawings import friends_drawing
from csa_core.workspace.study import Study
from pages.panels.lessons.memory import History, remember
from pages.panels.lessons.predict import PAST, quiz
from pages.panels.lessons.widgets import (
    HEIGHT,
    button_row,
    choose,
    explanation,
    halves,
    pair_selection,
    table,
    verdict,
)
from pages.widgets import choices
from pages.widgets.figures import show_drawing
from pages.widgets.text import headline, say

TITLE = "Friends"
ONE, ALL = "One node", "All nodes"


def show(study: Study) -> None:
    headline("Do your friends know each other?")
    controls = button_row()
    with controls:
        view = choose("View", (ONE, ALL), "friends-view")
    ego = remember("friends-links", "friendships", EgoNetwork(), friends.read_ego_network)
    state = Subgraph(ego.value.graph.network)
    left, right = halves()
    with right:
        if view == ONE:
            guess = quiz("friends-guess", friends.pairs_quiz(ego.value), view)
        else:
            guess = quiz("friends-guess", friends.mean_quiz(state), view)
        if not guess.value:
            say(_INTRODUCTIONS[view])
        elif view == ONE:
            _show_yours(state, has_moved=guess.value == PAST)
        else:
            _show_everyones(ego, state)

    def change(new: EgoNetwork) -> None:
        ego.set(new)
        guess.set(PAST)

    def link(u: int, v: int) -> None:
        change(ego.value.toggled(u, v))

    def resize(by: int) -> None:
        change(ego.value.with_friends(ego.value.n_friends + by))

    def reset() -> None:
        ego.reset()
        guess.reset()

    pair = pair_selection("friends", str(ego.value), range(1, ego.value.n_friends + 1))
    if guess.value:
        count = ego.value.n_friends
        with controls:
            st.button(
                "Add a friend", on_click=resize, args=(1,), disabled=count == friends.MOST_FRIENDS
            )
            st.button("Drop a friend", on_click=resize, args=(-1,), disabled=count == 1)
            st.button("Reset", on_click=reset)
    with left:
        is_open = bool(guess.value)
        drawing = friends_drawing(
            ego.value, state, pair.first, has_pairs=is_open, has_lccs=is_open and view == ALL
        )
        on_click = partial(pair.click, on_pair=link) if is_open else None
        show_drawing(drawing, "friends-board", height=HEIGHT, on_click=on_click, on_pair=link)
    if guess.value:
        explanation(
            "Two of your friends who know each other make a triangle with you. Your local "
            "clustering coefficient, LCC, is the share of your pairs of friends that do: 0 if no "
            "two know each other, and 1 if all do. With fewer than two friends it counts as 0.",
            "Every node has an LCC, and their average, ALCC, says how close-knit the whole "
            "network is. In networks of any kind, a node's friends are called its neighbours.",
        )


_INTRODUCTIONS = {
    ONE: "The drawing is a network. Each circle, or node, is a person, and each line, or edge, is "
    "a friendship. Ann and Bo are one pair of your friends.",
    ALL: "A node's local clustering (LCC) is the share of its pairs of friends that are linked. "
    "Look at Ann: who are her friends, and do they know each other?",
}


def _show_yours(state: Subgraph, has_moved: bool) -> None:
    if has_moved:
        verdict(friends.your_verdict(state))
    say("Click two friends, or the dashed line between them, to link or unlink them.")
    table((), friends.your_counts(state))
    st.button("Next: all nodes", on_click=choices.choose, args=("friends-view", ALL))


def _show_everyones(ego: History[EgoNetwork], state: Subgraph) -> None:
    table(("Node", "Friends", "Linked pairs", "LCC"), friends.everyones_counts(state))
    say(average(state))
    verdict(f"The average LCC, called ALCC, is {with_decimal(state.alcc)}.")
    if answer := friends.lowering_link(ego.value):
        say(f"Can a new link ever lower ALCC? {answer}")
        return
    with button_row():
        say("Link more friends. Can a new link ever lower ALCC?")
        st.button("Show me", type="tertiary", on_click=ego.set, args=(friends.LOWERED,))
