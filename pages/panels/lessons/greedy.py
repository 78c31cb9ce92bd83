"""The lesson in which a class picks k nodes, then meets the greedy's picks and the best ones."""

from functools import partial
from itertools import islice

import streamlit as st

from csa_core.lessons.exact import Subgraph, with_decimal
from csa_core.lessons.greedy import PUZZLES, Solutions, judgement, ranked_losses, solutions
from csa_core.lessons.rise import average
from csa_core.lessons.small_graphs import Nodes, SmallGraph, nodes_text, read_nodes
from csa_core.network import Network
from csa_core.views.lesson_drawings import laid_out, lcc_drawing, loss_drawing
from csa_core.words import counted
from csa_core.workspace.study import Study
from pages.panels.lessons.memory import History, remember
from pages.panels.lessons.predict import ask
from pages.panels.lessons.widgets import (
    HEIGHT,
    button_row,
    choose,
    explanation,
    halves,
    show_arithmetic,
    table,
    verdict,
)
from pages.shell import jobs
from pages.widgets import choices
from pages.widgets.figures import show_drawing
from pages.widgets.text import caption, headline, say

TITLE = "Beat the greedy"
YOURS, STEPS, BEST = "Your picks", "The greedy, step by step", "The best set"
LOSSES_LISTED = 5


def show(study: Study) -> None:
    top = st.container(gap="xsmall")
    controls = button_row()
    with controls:
        title = choose("Graph", PUZZLES, "greedy-graph")
        view = choose("View", (YOURS, STEPS, BEST), "greedy-view")
    k = PUZZLES[title].k
    with top:
        headline(f"Which {k} nodes, failing together, leave clustering lowest?")
        say("Your rival, the greedy, takes one node at a time: always the one that lowers it most.")
    work = partial(_prepare, title)
    label = "Finding the best set"
    if not (ready := jobs.run(("puzzle", title), work, label, keep=len(PUZZLES), shared=True)):
        return
    graph, found = ready
    network = graph.network
    read = partial(read_nodes, n_nodes=network.n_nodes, most=k)
    picks: History[Nodes] = remember("greedy-picks", "picks", (), read, nodes_text, title)
    is_revealed = view != YOURS or len(picks.value) == k
    left, right = halves()
    with right:
        if view == STEPS:
            state = _show_step(network, found.greedy, title)
        elif view == BEST:
            _show_best(state := Subgraph(network, found.best), k, found)
        else:
            _show_turn(state := Subgraph(network, picks.value), picks, k, found)
        is_stepping = view == STEPS and len(state.removed) < len(found.greedy)
        if is_revealed and not is_stepping:
            _show_scores(network, picks.value, found)
            say(average(state))
    if view == YOURS:
        controls.button("Reset", on_click=picks.reset)
    with left:
        show_drawing(
            loss_drawing(graph, state, ranked_losses(state))
            if is_stepping
            else lcc_drawing(graph, state),
            "greedy-board",
            height=HEIGHT - 20,
            on_click=partial(_pick, picks, k) if view == YOURS else None,
        )
    if is_revealed:
        _explain(network, found)


def _prepare(title: str) -> tuple[SmallGraph, Solutions]:
    graph = laid_out(PUZZLES[title].make_graph())
    return graph, solutions(graph.network, PUZZLES[title].k)


def _pick(picks: History[Nodes], k: int, node: int) -> None:
    if node in picks.value:
        picks.set(tuple(one for one in picks.value if one != node))
    elif len(picks.value) < k:
        picks.set((*picks.value, node))
    else:
        st.session_state["greedy-refused"] = True


def _show_turn(state: Subgraph, picks: History[Nodes], k: int, found: Solutions) -> None:
    if st.session_state.pop("greedy-refused", False):
        verdict(f"You have used all {k} picks. Click a removed node to put it back.", "warning")
    elif n_left := k - len(picks.value):
        wanted = counted(n_left, "more node" if picks.value else "node")
        skip = partial(choices.choose, "greedy-view", BEST)
        ask(f"ALCC is {with_decimal(state.alcc)}. Make your guess: click {wanted}.", skip)
        if picks.value:
            show_arithmetic(Subgraph(state.network, picks.value[:-1]), state)
        else:
            say("The scores appear after your last pick.")
    else:
        greedy, best = (Subgraph(state.network, one).alcc for one in (found.greedy, found.best))
        verdict(judgement(state.alcc, greedy, best), "success" if state.alcc < greedy else "info")


def _show_best(state: Subgraph, k: int, found: Solutions) -> None:
    claim = (
        f"No {k} nodes can do better."
        if found.is_proved
        else "The search ran out of time, so a better set may exist."
    )
    names = _names(state.network, found.best)
    verdict(f"Removing {names} takes ALCC to {with_decimal(state.alcc)}. {claim}")


def _show_step(network: Network, order: Nodes, title: str) -> Subgraph:
    """The greedy's next move and its reasons. Returns the graph that it is looking at."""
    steps = range(len(order) + 1)
    taken = remember("greedy-step", "step", 0, lambda text: steps.index(int(text)), scope=title)

    def move(by: int) -> None:
        taken.set(min(max(taken.value + by, 0), len(order)))

    step = taken.value
    state = Subgraph(network, order[:step])
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Back", on_click=move, args=(-1,), disabled=step == 0)
        st.button(
            "Next step", type="primary", on_click=move, args=(1,), disabled=step == len(order)
        )
        say(f"{step} of {len(order)} removed")
    if step == len(order):
        verdict(f"The greedy ends at ALCC {with_decimal(state.alcc)}.")
        return state
    losses, node = ranked_losses(state), order[step]
    is_tie = list(losses.values()).count(losses[node]) > 1
    reason = "is the first of those with" if is_tie else "has"
    verdict(
        f"ALCC is {with_decimal(state.alcc)}. "
        f"Node {network.name_of(node)} {reason} the largest loss, so it goes next."
    )
    table(
        ("Node", "Loss", "ALCC without it"),
        [
            (network.name_of(one), with_decimal(loss), f"{float(state.alcc_if_toggled(one)):.3f}")
            for one, loss in islice(losses.items(), LOSSES_LISTED)
        ],
    )
    caption(
        "The number beside a node is its loss: how far the sum of all LCCs falls without it. "
        f"A negative loss means that the sum rises. The {LOSSES_LISTED} largest are listed."
    )
    return state


def _show_scores(network: Network, picks: Nodes, found: Solutions) -> None:
    sets = {"You": picks, "Greedy": found.greedy, _best_title(found): found.best}
    table(
        ("Who", "Removed", "ALCC"),
        [
            (who, _names(network, nodes), with_decimal(Subgraph(network, nodes).alcc))
            for who, nodes in sets.items()
            if nodes
        ],
    )


def _explain(network: Network, found: Solutions) -> None:
    def path(order: Nodes) -> str:
        states = (Subgraph(network, order[:step]) for step in range(len(order) + 1))
        return f"{_names(network, order)}, and ALCC goes " + " → ".join(
            f"{float(state.alcc):.3f}" for state in states
        )

    explanation(
        "The most harmful removal at each step need not add up to the most harm. "
        "The greedy judges each node alone and never takes a pick back. But some "
        "nodes do most of their harm together, and taken one at a time they look second best.",
        f"Here the greedy removes {path(found.greedy)}. "
        f"The {_best_title(found).lower()} removes {path(found.best)}.",
        "The greedy is still worth having. It is quick on millions of edges, while the number of "
        "sets to consider explodes. The last lesson shows why no shortcut is known.",
    )


def _best_title(found: Solutions) -> str:
    return "Optimum" if found.is_proved else "Best set found"


def _names(network: Network, nodes: Nodes) -> str:
    return network.list_names(nodes, len(nodes))
