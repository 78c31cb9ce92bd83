"""Critical nodes: where they are, what is left without them, and why each matters."""

from functools import partial

import numpy as np
import streamlit as st

from csa_core.analysis.compare import Outcome
from csa_core.analysis.sentences import effect, spared
from csa_core.analysis.tables import PICKED_IN_TRIALS, node_table
from csa_core.attacks import AttackResult
from csa_core.measures.fall import split_fall
from csa_core.network.names import containing
from csa_core.snapshot import Snapshot
from csa_core.views.scene import MOST_CENTRES, first_centres
from csa_core.words import counted
from csa_core.workspace.confidence import known_stability
from csa_core.workspace.study import Study
from pages.panels import what_if
from pages.panels.appearance import Appearance, choose_appearance
from pages.panels.attack_choice import choose_strategy, show_cause
from pages.panels.attack_drawing import base_of, note_on, show_attack
from pages.panels.explorer import HOW_TO_USE
from pages.panels.groups import show_groups
from pages.panels.replay import choose_step, play_on
from pages.shell import export, results
from pages.shell.frame import page
from pages.widgets.binding import is_new_page
from pages.widgets.choices import choose, linked
from pages.widgets.text import caption, headline, section

MOST_ROWS, MOST_ATTRIBUTES, HEIGHT = 1000, 30, 400
WHOLE, TOP, STEP, PICKED = "Whole network", "Top critical nodes", "This step", "A node I pick"
WHAT_IF = "What if"


def choose_view(attack: Snapshot, n_failed: int) -> str:
    """The drawings turn to the user's failures at a new one, and back when the attack moves."""
    network, shown = attack.network, (attack.result.strategy, attack.step)
    failed_before, shown_before = st.session_state.get("drawn", (n_failed, shown))
    st.session_state.drawn = n_failed, shown
    if not is_new_page():
        if n_failed > failed_before:
            choose("draw", WHAT_IF, scope=network)
        elif shown != shown_before and st.query_params.get("draw") == WHAT_IF:
            choose("draw", WHOLE, scope=network)
    views = [WHOLE, TOP, STEP, PICKED] + [WHAT_IF] * bool(n_failed)
    return st.segmented_control(
        "Draw", views, required=True, wrap=True, **linked("draw", views, WHOLE, scope=network)
    )


def centres_of(view: str, snapshot: Snapshot, chosen: int | None) -> tuple[int, ...]:
    """The nodes to draw the surroundings of; none for the whole network."""
    first = first_centres(snapshot.network, snapshot.result.order)
    if view == PICKED:
        return (first[0] if chosen is None else chosen,)
    if view == STEP and snapshot.step:
        return (int(snapshot.result.order[snapshot.step - 1]),)
    return first if view in (TOP, STEP) else ()


def show_drawings(
    snapshot: Snapshot, view: str, appearance: Appearance, chosen: int | None
) -> None:
    network, centres = snapshot.network, centres_of(view, snapshot, chosen)
    before, after = st.columns(2, gap="small")
    with st.container(gap=None):
        if not (base := base_of(snapshot.result, appearance, centres, chosen)):
            return
        caption(
            "To pick another node, click it, or choose it below." if view == PICKED else "",
            note_on(base),
            "LCC is the share of a node's pairs of neighbours that are linked. A stranded node was "
            f"in a triangle and now has one neighbour or none. {HOW_TO_USE}",
        )
    show = partial(
        show_attack,
        base,
        snapshot,
        appearance,
        height=HEIGHT,
        chosen=chosen,
        on_click=what_if.choose_node,
    )
    with before:
        whose = "Your failures" if view == WHAT_IF else "Critical nodes"
        st.markdown(f"**{whose}** in the intact network, ALCC {network.alcc:.4f}")
        show("critical-drawing", intact=True)
    with after:
        removals, alcc = (
            counted(snapshot.step, "removal"),
            snapshot.result.curves.alcc[snapshot.step],
        )
        st.markdown(f"**Residual network** after {removals}, ALCC {alcc:.4f}")
        show("residual-drawing", intact=False)


def explore(study: Study, attack: Snapshot) -> Snapshot:
    """The drawings, and under them the node that is chosen there. Returns what they show."""
    drawings = st.container()
    section("What if")
    choice, card = st.columns(2, gap="medium")
    with choice:
        chosen = what_if.pick_node(study.network, attack.result.order[:MOST_CENTRES].tolist())
        if not (failures := what_if.failures(study)):
            return attack
        what_if.show_outcome(study, failures)
    own = Snapshot(failures, failures.k)
    with card:
        what_if.show_node(study, own, chosen)
    with drawings:
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            view = choose_view(attack, own.step)
            appearance = choose_appearance(study.network, is_whole=view in (WHOLE, WHAT_IF))
        snapshot = own if view == WHAT_IF else attack
        if appearance:
            show_drawings(snapshot, view, appearance, chosen)
    return snapshot


def show_table(study: Study, result: AttackResult) -> None:
    section("Why each node matters")
    text = st.text_input("Search by name or id", key="node_search", width=320).strip()
    rows = np.arange(len(result.order))
    if text:
        rows = rows[containing(result.network, text)[result.order]]
    if not len(rows):
        caption(f"No critical node matches {text}." if text else "No node is removed.")
        return
    number, stability = st.column_config.NumberColumn, known_stability(study, result)
    st.dataframe(
        node_table(result, rows[:MOST_ROWS], stability, n_attributes=MOST_ATTRIBUTES),
        hide_index=True,
        column_config={
            "Degree": number(format="localized"),
            "LCC": number(format="%.3f"),
            "Triangles broken": number(format="localized"),
            "Change in ALCC": number(format="%+.6f"),
            "ALCC after": number(format="%.6f"),
            PICKED_IN_TRIALS: number(format="%.1f"),
        },
    )
    caption(
        "Degree (the number of neighbours) and LCC are those in the intact network. Triangles "
        "broken and the change in ALCC are those at the node's turn, after the ones above it.",
        stability.meaning if stability else "The page “How sure?” adds how firm each pick is.",
        f"The first {MOST_ROWS:,} of {len(rows):,} rows are shown; search to find the others."
        if len(rows) > MOST_ROWS
        else "",
    )


def describe_step(study: Study, outcome: Outcome, step: int) -> None:
    result = outcome.result
    headline(effect(result.network, step, result.curves.alcc[step]))
    show_cause(split_fall(result.network, result.order[:step]), result.strategy)
    lines = [result.note, spared(study.problem)]
    if step:
        change = result.curves.alcc[step] - result.curves.alcc[step - 1]
        name = result.network.name_of(result.order[step - 1])
        first_run = " (one of the random runs)" if outcome.repeats else ""
        lines.insert(
            0,
            f"{outcome.title}{first_run}, step {step:,}: removing node {name} "
            f"changes ALCC by {change:+.6f}.",
        )
    caption(*lines)


with page("Critical nodes") as study:
    if results.has_triangles(study):
        top = st.container(gap="xsmall")
        left, right = st.columns([1, 2.4], gap="medium")
        with left:
            strategy = choose_strategy(study)
        for outcome in results.outcomes(study, [strategy]):
            with right:
                step = choose_step(outcome.result)
            with top:
                describe_step(study, outcome, step)
            snapshot = Snapshot(outcome.result, step)
            with st.container():
                shown = explore(study, snapshot)
            with st.container():
                show_table(study, outcome.result)
            with st.container():
                section("Who is hit" if shown is snapshot else "Who is hit by your failures")
                show_groups(study, shown, "Critical nodes" if shown is snapshot else "Failed")
            export.offer_attack(study, outcome.result)
play_on()
