"""The lesson in which a logic puzzle becomes a graph, and an attack on the graph solves it."""

from functools import partial
from html import escape

import streamlit as st

from csa_core.lessons.exact import Subgraph
from csa_core.lessons.formula import (
    FormulaError,
    clause_text,
    parse_formula,
    what_was_read,
)
from csa_core.lessons.gadget import (
    EXAMPLES,
    PAPER_FORMULA,
    Gadget,
    budget_quiz,
    build_gadget,
    read_assignment,
    solve,
    without_extras,
)
from csa_core.lessons.small_graphs import Nodes, nodes_text, read_nodes
from csa_core.views.lesson_gadget import gadget_drawing
from csa_core.words import counted, shortened
from csa_core.workspace.study import Study
from pages.panels.lessons.memory import History, remember
from pages.panels.lessons.predict import quiz
from pages.panels.lessons.widgets import button_row, explanation, table, verdict
from pages.shell import jobs
from pages.widgets.figures import show_drawing
from pages.widgets.text import caption, headline, notice, say

TITLE = "Why it is hard"
SOLVE = "solve"


def show(study: Study) -> None:
    headline("Can an attack on clustering solve a logic puzzle?")
    say(
        "Make each variable true or false so that every clause, in brackets, is true. "
        "Read ∨ as or, ∧ as and, ¬ as not."
    )
    typed = remember("hard-formula", "formula", PAPER_FORMULA, _readable)
    st.session_state.setdefault("hard-text", typed.value)
    controls = button_row()
    # Only a form sends the text along with a tap, which need not take the focus from the field.
    with controls.form("hard-form", border=False), button_row():
        text = st.text_input(
            "Formula",
            key="hard-text",
            persist_state="session",
            label_visibility="collapsed",
            placeholder="(a or not b or c) and (not a or b)",
        )
        st.form_submit_button("Draw")
        wants_solution = st.form_submit_button("Solve", type="primary")
    notes = st.container(gap="xsmall")
    board = st.container(gap="xsmall")  # on a phone, the status stays in sight while this is
    try:
        typed.set(_readable(text))
    except FormulaError as error:
        wants_solution = False
        with notes:
            _point_at(error, text)
            caption(f"Still shown: {typed.value}")
    formula = parse_formula(typed.value)
    if text == typed.value and text not in EXAMPLES.values():
        with notes:
            caption(what_was_read(formula))
    gadget = build_gadget(formula)
    n_nodes, scope = gadget.network.n_nodes, str(formula)
    # None stands for the search's answer, whichever that is.
    move: History[Nodes | None] = remember(
        "hard-removed",
        "removals",
        (),
        lambda text: None if text == SOLVE else read_nodes(text, n_nodes, n_nodes),
        lambda nodes: SOLVE if nodes is None else nodes_text(nodes),
        scope,
    )
    if wants_solution:
        move.set(None)
    guess, removed = None, frozenset[int]()
    with board.container(gap="xsmall", key="hard-status"):
        if move.value == ():
            guess = quiz("hard-guess", budget_quiz(gadget), scope)
        else:
            removed = _show_status(gadget, move.value, typed.value in EXAMPLES.values())

    def reset() -> None:
        move.reset()
        if guess:
            guess.reset()

    with controls:
        st.button("Reset", on_click=reset)
        st.menu_button("Examples", list(EXAMPLES), key="hard-example", on_click=_use_example)
    with board:
        show_drawing(
            gadget_drawing(gadget, removed),
            "hard-board",
            height=290,
            on_click=lambda node: move.set(tuple(sorted(removed ^ {node}))),
        )
    caption(
        "To type a formula, use the words or, and, not, or the signs | & ~. "
        "A literal is a variable or its negation. A clause of under three literals repeats one."
    )
    with st.container():
        _show_check(gadget, removed)
    if not guess or guess.value:
        _explain(gadget)


def _use_example() -> None:
    st.session_state["hard-text"] = EXAMPLES[st.session_state["hard-example"]]


def _readable(text: str) -> str:
    parse_formula(text)
    return text


def _point_at(error: FormulaError, text: str) -> None:
    notice(str(error), "error")
    before, after = escape(text[: error.start]), escape(shortened(text[error.stop :], 200))
    mistake = escape(shortened(text[error.start : error.stop], 40)) or "&nbsp;&nbsp;"
    st.html(f'<p class="csa-text csa-mistake">{before}<mark>{mistake}</mark>{after}</p>')


def _show_status(gadget: Gadget, move: Nodes | None, is_example: bool) -> frozenset[int]:
    """Judge the class's removals, or else the search's. Returns those to draw."""
    search = None
    if move is None:
        key, work = ("gadget", gadget.formula), partial(solve, gadget)
        search = jobs.run(key, work, "Searching for the best attack", shared=is_example)
    removed = frozenset(search.removed if search else move or ())
    n_left = Subgraph(gadget.network, removed).n_triangles
    n_used, budget = len(removed), gadget.budget
    if n_left == 0 and n_used <= budget:
        removed = without_extras(gadget, removed) if search else removed
        values = read_assignment(gadget, removed).items()
        assignment = ", ".join(f"{name} = {str(value).lower()}" for name, value in values)
        text = f"{n_used} removals take ALCC to 0. They spell a solution: {assignment}."
        verdict(
            f"The search's {text}" if search else f"Solved! Your {text}",
            "info" if search else "success",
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
    return removed


def _show_check(gadget: Gadget, removed: frozenset[int]) -> None:
    """Put the assignment into the formula, if there is one."""
    if len(removed) > gadget.budget or Subgraph(gadget.network, removed).n_triangles:
        return
    values = read_assignment(gadget, removed)
    true_literals = [
        dict.fromkeys(str(one) for one in clause if values[one.variable] == one.is_plain)
        for clause in gadget.formula.clauses
    ]
    rows = zip(map(clause_text, gadget.formula.clauses), map(", ".join, true_literals), strict=True)
    table(("Clause", "Is made true by"), rows)


def _explain(gadget: Gadget) -> None:
    n_variables, n_clauses = len(gadget.formula.variables), len(gadget.formula.clauses)
    explanation(
        "The best attack settles the puzzle either way. It is called 3-SAT, and a clause is true "
        "if any of its three literals is. In the graph every edge lies in a triangle, and ALCC is "
        "0 only when all are broken. "
        "That takes one removal for each variable and two for each clause: "
        f"{n_variables} + 2 × {n_clauses} = {gadget.budget}, with none to spare.",
        "So each variable loses one of its two literals; call that one true. Each clause keeps a "
        "corner, whose edge up to its literal is broken only if that literal was removed. The "
        "budget is enough exactly when every clause has a true literal. (Removing an extra node "
        "is never better than removing an end of its edge, so it is read as that.)",
        "A fast method for the best attack on any network would thus solve 3-SAT fast, and none "
        "is known: the problem is NP-complete. That is why large networks get a greedy attack. "
        "The construction is from the paper by Kuhnle, Nguyen, Dinh and Thai.",
    )
