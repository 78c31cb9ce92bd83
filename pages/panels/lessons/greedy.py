"""Lesson 3: pick k nodes, then meet the greedy's picks and the best ones."""

from functools import partial
from itertools import islice

import streamlit as st

from csa_core.lessons.boards import Board
from csa_core.lessons.exact import Remainder, with_decimal
from csa_core.lessons.greedy import PUZZLES, Rivals, judgement, ranked_losses, rivals
from csa_core.network import Network
from csa_core.views.lesson_drawings import laid_out, lcc_drawing, loss_drawing
from csa_core.words import counted
from csa_core.workspace.study import Study
from pages.panels.lessons.pieces import choose, explanation, table, verdict
from pages.shell import jobs
from pages.widgets.figures import show_drawing
from pages.widgets.text import caption, headline, say

TITLE = "Beat the greedy"
YOURS, STEPS, BEST = "Your picks", "The greedy, step by step", "The best set"
LOSSES_LISTED = 5


def show(study: Study) -> None:
    headline("Does the most harmful removal at each step add up to the most harm?")
    with st.container(horizontal=True, gap="medium"):
        title = choose("Graph", PUZZLES, "greedy-graph")
        view = choose("View", (YOURS, STEPS, BEST), "greedy-view")
    k = PUZZLES[title].k
    task = f"Click {k} nodes" if view == YOURS else f"The aim is to remove {k} nodes"
    say(
        f"{task} so that ALCC ends as low as possible. "
        "Your rival, the fast greedy (FAGA), always takes the node that lowers it most."
    )
    work = partial(_prepare, title)
    label = "Finding the best set"
    if not (ready := jobs.run(("puzzle", title), work, label, keep=len(PUZZLES), shared=True)):
        return
    board, found = ready
    picks = st.session_state.setdefault(f"greedy-picks-{title}", [])
    left, right = st.columns([1.1, 1], gap="small")
    with right.container(gap="xsmall"):
        if view == STEPS:
            state = _show_step(board.network, found.greedy, f"greedy-step-{title}")
            is_over = len(state.removed) == len(found.greedy)
        else:
            state, is_over = Remainder(board.network, picks if view == YOURS else found.best), True
            if view == YOURS:
                _show_turn(state, picks, k, found)
            else:
                _show_best(state, k, found)
        if is_over and (view != YOURS or len(picks) == k):
            _show_scores(board.network, picks, found)
    with left:
        drawing = (
            lcc_drawing(board, state)
            if is_over
            else loss_drawing(board, state, ranked_losses(state))
        )
        show_drawing(
            drawing,
            "greedy-board",
            height=370,
            on_click=partial(_pick, picks, k) if view == YOURS else None,
        )
    _explain(board.network, found)


def _prepare(title: str) -> tuple[Board, Rivals]:
    board = laid_out(PUZZLES[title].make_board())
    return board, rivals(board.network, PUZZLES[title].k)


def _pick(picks: list[int], k: int, node: int) -> None:
    if node in picks:
        picks.remove(node)
    elif len(picks) < k:
        picks.append(node)
    else:
        st.session_state["greedy-refused"] = True


def _show_turn(state: Remainder, picks: list[int], k: int, found: Rivals) -> None:
    if st.session_state.pop("greedy-refused", False):
        verdict(f"You have used all {k} picks. Click a removed node to put it back.", "warning")
    elif len(picks) < k:
        verdict(f"ALCC is {with_decimal(state.alcc)}. Pick {counted(k - len(picks), 'more node')}.")
    else:
        greedy, best = (Remainder(state.network, one).alcc for one in (found.greedy, found.best))
        verdict(judgement(state.alcc, greedy, best), "success" if state.alcc < greedy else "info")
    st.button("Reset", on_click=picks.clear)
    if len(picks) < k:
        say(
            "A node's LCC is the share of its pairs of neighbours that are linked, and ALCC is "
            "their average. The scores appear after your last pick."
        )


def _show_best(state: Remainder, k: int, found: Rivals) -> None:
    claim = (
        f"No {k} nodes can do better."
        if found.is_proved
        else "The search ran out of time, so a better set may exist."
    )
    names = _names(state.network, found.best)
    verdict(f"Removing {names} takes ALCC to {with_decimal(state.alcc)}. {claim}")


def _show_step(network: Network, order: tuple[int, ...], key: str) -> Remainder:
    """The greedy's next move and its reasons. Returns the graph that it is looking at."""

    def move(by: int) -> None:
        st.session_state[key] = min(max(st.session_state[key] + by, 0), len(order))

    step = st.session_state.setdefault(key, 0)
    state = Remainder(network, order[:step])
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
            (
                network.name_of(one),
                with_decimal(loss),
                f"{float(state.alcc_if_toggled(one)):.3f}",
            )
            for one, loss in islice(losses.items(), LOSSES_LISTED)
        ],
    )
    caption(
        "The number beside a node is its loss: how far the sum of all LCCs falls without it. "
        f"A negative loss means that the sum rises. The {LOSSES_LISTED} largest are listed."
    )
    return state


def _show_scores(network: Network, picks: list[int], found: Rivals) -> None:
    sets = {"You": tuple(picks), "Greedy": found.greedy, _best_title(found): found.best}
    table(
        ("Who", "Removed", "ALCC"),
        [
            (who, _names(network, nodes), with_decimal(Remainder(network, nodes).alcc))
            for who, nodes in sets.items()
            if nodes
        ],
    )


def _explain(network: Network, found: Rivals) -> None:
    def path(order: tuple[int, ...]) -> str:
        states = (Remainder(network, order[:step]) for step in range(len(order) + 1))
        return f"{_names(network, order)}, and ALCC goes " + " → ".join(
            f"{float(state.alcc):.3f}" for state in states
        )

    explanation(
        "Not always. The greedy judges each node alone and never takes a pick back. But some "
        "nodes do most of their harm together, and taken one at a time they look second best.",
        f"Here the greedy removes {path(found.greedy)}. "
        f"The {_best_title(found).lower()} removes {path(found.best)}.",
        "The greedy is still worth having. It is quick on millions of edges, while the number of "
        "sets to consider explodes. The next lesson shows why no shortcut is known.",
    )


def _best_title(found: Rivals) -> str:
    return "Optimum" if found.is_proved else "Best set found"


def _names(network: Network, nodes: tuple[int, ...]) -> str:
    return network.list_names(nodes, len(nodes))
