"""Lesson 1: remove and restore nodes, and watch ALCC move both ways."""

from dataclasses import dataclass, field

import streamlit as st

from csa_core.analysis.sentences import ALCC_MEANING
from csa_core.errors import InputError
from csa_core.lessons import rise
from csa_core.lessons.boards import MOST_NODES, Board, typed_network
from csa_core.lessons.exact import Remainder, with_decimal
from csa_core.views.lesson_charts import trace_chart
from csa_core.views.lesson_drawings import laid_out, lcc_drawing, preview_drawing
from csa_core.workspace.study import Study
from pages.panels.lessons.pieces import choose, explanation, table, verdict
from pages.shell import jobs
from pages.widgets.figures import show_chart, show_drawing
from pages.widgets.text import caption, headline, notice, say

TITLE = "Clustering can go up"
OWN = "Your own edges"
FIRST_EDGES = "A-B A-C B-C C-D D-E D-F E-F B-D"
HOW = "Click a node to remove it, and again to restore it."
STEPS_SHOWN = 8


@dataclass
class Game:
    board: Board
    clicks: list[int] = field(default_factory=list)

    def undo(self) -> None:
        del self.clicks[-1:]

    def after(self, n_clicks: int) -> Remainder:
        return Remainder(self.board.network, rise.removed_after(self.clicks[:n_clicks]))


def show(study: Study) -> None:
    headline("Can a network become more clustered by losing a node?")
    controls = st.container(horizontal=True, vertical_alignment="center")
    with controls:
        title = choose("Graph", [*rise.CHALLENGES, OWN], "rise-graph")
    challenge = rise.CHALLENGES.get(title)
    games = st.session_state.setdefault("rise-games", {})
    with st.container(gap="xsmall"):
        if challenge:
            games.setdefault(title, Game(challenge.board))
            say(f"{challenge.task} {HOW}")
        else:
            _ask_for_edges(games)
    if not (game := games.get(title)):
        return
    with controls:
        # Never disabled: they must work even before the answer to a click has arrived.
        st.button("Undo", on_click=game.undo)
        st.button("Reset", on_click=game.clicks.clear)
        reveal = st.toggle("Show each node's effect", key="reveal", persist_state="session")

    now = game.after(len(game.clicks))
    left, right = st.columns([1.1, 1], gap="small")
    with left:
        drawing = (preview_drawing if reveal else lcc_drawing)(game.board, now)
        show_drawing(drawing, "rise-board", height=370, on_click=game.clicks.append)
    with right.container(gap="xsmall"):
        _show_effect(game, now, bool(challenge and rise.is_met(challenge, game.clicks)))
    explanation(
        "Yes. ALCC is an average, and a removal changes it in two ways. The node's own LCC leaves "
        "the average. And each of its neighbours loses the pairs that the node was part of.",
        "If those pairs were linked, triangles break and LCC tends to fall. If they were not, "
        "the neighbour is left with a tighter circle and its LCC rises, though no edge was added. "
        "So an attacker cannot count on more removals doing more harm.",
        rise.solution(title) if challenge else "",
    )


def _ask_for_edges(games: dict[str, Game]) -> None:
    """Keep the game on the last edges that could be read."""
    say(f"Type edges such as A-B B-C, or two names a line; up to {MOST_NODES} nodes. {HOW}")
    with st.form("rise-form", border=False), st.container(horizontal=True):
        text = st.text_area(
            "Edges",
            FIRST_EDGES,
            key="rise-edges",
            persist_state="session",
            height=68,
            label_visibility="collapsed",
        )
        st.form_submit_button("Draw these edges")
    try:
        network = typed_network(text)
    except InputError as error:
        notice(str(error), "error")
        return
    caption(*network.origin.notes)
    key = ("own edges", network.digest)
    board = jobs.run(key, lambda: laid_out(Board(network)), "Laying out the drawing", keep=1)
    if board and (OWN not in games or games[OWN].board is not board):
        games[OWN] = Game(board)


def _show_effect(game: Game, now: Remainder, is_met: bool) -> None:
    network, clicks = game.board.network, game.clicks
    before = game.after(len(clicks) - 1)
    if not clicks:
        verdict(f"ALCC starts at {with_decimal(now.alcc)}.")
    elif is_met:
        verdict(f"Solved! {rise.verdict(before, now)}", "success")
    else:
        verdict(rise.verdict(before, now), "rise" if now.alcc > before.alcc else "info")

    first = max(len(clicks) - STEPS_SHOWN, 0)
    steps = ["…" if first else "start"] + [
        ("−" if node in rise.removed_after(clicks[:step]) else "+") + network.name_of(node)
        for step, node in enumerate(clicks[first:], first + 1)
    ]
    show_chart(trace_chart(rise.alcc_trace(network, clicks, first), steps), "rise-trace")
    say(rise.average(now))
    if clicks:
        table(("Node", "LCC was", "Now", "Why"), rise.arithmetic(before, now))
        caption("LCC is linked pairs of neighbours ÷ all pairs. Only neighbours are affected.")
    else:
        say(ALCC_MEANING)
