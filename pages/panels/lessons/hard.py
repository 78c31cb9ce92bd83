"""Lesson 4: a logic puzzle becomes a graph, and an attack on the graph solves it."""

from dataclasses import dataclass, field
from functools import partial
from html import escape

import streamlit as st

from csa_core.lessons.exact import Remainder
from csa_core.lessons.formula import FormulaError, clause_text, parse_formula
from csa_core.lessons.gadget import (
    EXAMPLES,
    PAPER_FORMULA,
    Gadget,
    build_gadget,
    read_assignment,
    solve,
    without_extras,
)
from csa_core.views.lesson_gadget import gadget_drawing, gadget_scene
from csa_core.views.scene import Scene
from csa_core.words import counted, shortened
from csa_core.workspace.study import Study
from pages.panels.lessons.pieces import explanation, table, verdict
from pages.shell import jobs
from pages.widgets.figures import show_drawing
from pages.widgets.text import caption, headline, notice, say

TITLE = "Why it is hard"


@dataclass
class Game:
    gadget: Gadget
    scene: Scene
    removed: set[int] = field(default_factory=set)
    wants_answer: bool = False

    def toggle(self, node: int) -> None:
        self.removed ^= {node}
        self.wants_answer = False

    def reset(self) -> None:
        self.removed, self.wants_answer = set(), False


def show(study: Study) -> None:
    headline("Can an attack on clustering solve a logic puzzle?")
    say("The puzzle: make each variable true or false so that every clause, in brackets, is true.")
    st.session_state.setdefault("hard-formula", PAPER_FORMULA)
    with st.container(horizontal=True, gap="xsmall"):
        text = st.text_input(
            "Formula",
            key="hard-formula",
            persist_state="session",
            label_visibility="collapsed",
            placeholder="(a or not b or c) and (not a or b)",
        )
        is_asked = st.button("Solve", type="primary")
        is_reset = st.button("Reset")
        st.menu_button("Examples", list(EXAMPLES), key="hard-example", on_click=_use_example)
    status = st.container(gap="xsmall")
    try:
        game = _start_game(text)
    except FormulaError as error:
        game = st.session_state.get("hard-game") or _start_game(PAPER_FORMULA)
        with status:
            _point_at(error, text)
            caption(f"Still shown: {game.gadget.formula}")
    else:
        if is_reset:
            game.reset()
        game.wants_answer |= is_asked
        with status:
            _show_status(game, is_example=text in EXAMPLES.values())
    drawing = gadget_drawing(game.gadget, game.scene, game.removed)
    show_drawing(drawing, "hard-board", height=340, on_click=game.toggle)
    caption(
        "∨ means or, ∧ means and, ¬ means not. Type the words, or | & ~ if you prefer. "
        "A literal is a variable or its negation. A clause of under three literals repeats one."
    )
    with st.container():
        _show_check(game)
    _explain(game.gadget)


def _use_example() -> None:
    st.session_state["hard-formula"] = EXAMPLES[st.session_state["hard-example"]]


def _start_game(text: str) -> Game:
    """The game on this formula: the current one, unless the formula has changed."""
    formula, game = parse_formula(text), st.session_state.get("hard-game")
    if not game or game.gadget.formula != formula:
        gadget = build_gadget(formula)
        game = st.session_state["hard-game"] = Game(gadget, gadget_scene(gadget))
    return game


def _point_at(error: FormulaError, text: str) -> None:
    notice(str(error), "error")
    before, after = escape(text[: error.start]), escape(shortened(text[error.stop :], 200))
    mistake = escape(shortened(text[error.start : error.stop], 40)) or "&nbsp;&nbsp;"
    st.html(f'<p class="csa-text csa-mistake">{before}<mark>{mistake}</mark>{after}</p>')


def _show_status(game: Game, is_example: bool) -> None:
    gadget, search = game.gadget, None
    if game.wants_answer:
        key, work = ("gadget", gadget.formula), partial(solve, gadget)
        search = jobs.run(key, work, "Searching for the best attack", shared=is_example)
    if search:
        game.removed = set(search.removed)
    n_left = Remainder(gadget.network, game.removed).n_triangles
    n_used, budget = len(game.removed), gadget.budget
    if n_left == 0 and n_used <= budget:
        if search:
            game.removed = set(without_extras(gadget, game.removed))
        values = read_assignment(gadget, game.removed).items()
        assignment = ", ".join(f"{name} = {str(value).lower()}" for name, value in values)
        verdict(
            f"{n_used} removals take ALCC to 0. They spell a solution: {assignment}.", "success"
        )
    elif search and search.is_proved:
        verdict(
            f"No assignment exists: the search proved that no {budget} removals take ALCC to 0. "
            f"The lowest ALCC, shown here, leaves {counted(n_left, 'triangle')}.",
            "warning",
        )
    elif search:
        verdict(
            "Undecided: the search ran out of time with neither a solution nor a proof.", "warning"
        )
    elif n_used > budget:
        verdict(
            f"That is {n_used} removals, and only {budget} are allowed. Put some back.", "warning"
        )
    else:
        verdict(
            f"Click nodes to break every triangle with {budget} removals. "
            f"So far: {n_used} removed, {counted(n_left, 'triangle')} left."
        )


def _show_check(game: Game) -> None:
    """Put the assignment into the formula, if there is one."""
    gadget = game.gadget
    if len(game.removed) > gadget.budget or Remainder(gadget.network, game.removed).n_triangles:
        return
    values = read_assignment(gadget, game.removed)
    true_literals = [
        dict.fromkeys(str(one) for one in clause if values[one.variable] == one.is_plain)
        for clause in gadget.formula.clauses
    ]
    rows = zip(map(clause_text, gadget.formula.clauses), map(", ".join, true_literals), strict=True)
    table(("Clause", "Is made true by"), rows)


def _explain(gadget: Gadget) -> None:
    n_variables, n_clauses = len(gadget.formula.variables), len(gadget.formula.clauses)
    explanation(
        "Yes. The puzzle is called 3-SAT, and a clause is true if any of its three literals is. "
        "In the graph every edge lies in a triangle, and ALCC is 0 only when all "
        "are broken. That takes one removal for each variable and two for each clause: "
        f"{n_variables} + 2 × {n_clauses} = {gadget.budget}, with none to spare.",
        "So each variable loses one of its two literals; call that one true. Each clause keeps a "
        "corner, whose edge up to its literal is broken only if that literal was removed. The "
        "budget is enough exactly when every clause has a true literal. (Removing an extra node "
        "is never better than removing an end of its edge, so it is read as that.)",
        "A fast method for the best attack on any network would thus solve 3-SAT fast, and none "
        "is known: the problem is NP-complete. That is why large networks get a greedy attack. "
        "The construction is from the paper by Kuhnle, Nguyen, Dinh and Thai.",
    )
