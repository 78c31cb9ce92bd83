"""Critical nodes: where they are, what is left without them, and why each matters."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from csa_core.analysis.confidence.stability import known_stability
from csa_core.analysis.critical_nodes import describe_attack, up_to_step
from csa_core.analysis.outcomes import Outcome
from csa_core.analysis.sections import Section
from csa_core.analysis.what_if import WhatIf
from csa_core.snapshot import Snapshot
from csa_core.views.edge_marks import marked_edges
from csa_core.words import counted
from csa_core.workspace.study import Study
from pages.panels import what_if
from pages.panels.appearance import Appearance, choose_appearance
from pages.panels.attack_choice import choose_strategy, show_lead
from pages.panels.attack_drawing import HOW_TO_USE, base_of, note_on, show_attack, top_centres
from pages.panels.groups import show_groups
from pages.panels.replay import choose_step, play_on
from pages.panels.what_if import Chosen
from pages.shell import export, results
from pages.shell.frame import page
from pages.widgets.binding import is_new_page
from pages.widgets.choices import choose, linked
from pages.widgets.sections import show_table
from pages.widgets.text import caption, tip

MOST_ATTRIBUTES, HEIGHT = 30, 495
WHOLE, TOP, STEP, PICKED = "Whole network", "Top critical nodes", "This step", "A node I pick"
WHAT_IF = "What if"
STAGES = {"Intact": [True], "Residual": [False], "Both": [True, False]}


def choose_view(attack: Snapshot, n_failed: int) -> str:
    """The stage turns to the user's failures at a new one, and back when the attack moves."""
    network, shown = attack.network, (attack.result.strategy, attack.step)
    failed_before, shown_before = st.session_state.get("drawn", (n_failed, shown))
    st.session_state.drawn = n_failed, shown
    if not is_new_page():
        if n_failed > failed_before:
            choose("draw", WHAT_IF, scope=network)
        elif shown != shown_before and st.query_params.get("draw") == WHAT_IF:
            choose("draw", WHOLE, scope=network)
    names = {TOP: f"Top critical {attack.problem.fails}"}
    views = [WHOLE, TOP, STEP, PICKED] + [WHAT_IF] * bool(n_failed)
    choice = linked("draw", views, WHOLE, scope=network)
    return st.selectbox(
        "Draw",
        views,
        format_func=lambda one: names.get(one, one),
        label_visibility="collapsed",
        width=175,
        **choice,
    )


def centres_of(view: str, snapshot: Snapshot, chosen: Chosen) -> tuple[int, ...]:
    """The nodes to draw the surroundings of; none for the whole network."""
    first, ends_of = top_centres(snapshot.result), snapshot.result.items.nodes_at
    if view == PICKED and chosen.edge is not None:
        return tuple(ends_of([chosen.edge]).tolist())
    if view == PICKED:
        return (first[0] if chosen.node is None else chosen.node,)
    if view == STEP and snapshot.step:
        return tuple(ends_of([snapshot.result.order[snapshot.step - 1]]).tolist())
    return first if view in (TOP, STEP) else ()


def show_drawings(
    snapshot: Snapshot, view: str, stage: str, appearance: Appearance, chosen: Chosen
) -> None:
    places = st.columns(len(STAGES[stage]), gap="small")
    with st.container(gap=None):
        base = base_of(snapshot.result, appearance, centres_of(view, snapshot, chosen), chosen.node)
        if not base:
            return
        caption(note_on(base))
        tip("How to use the picture", HOW_TO_USE)
    alcc = snapshot.result.curves.alcc
    for place, intact in zip(places, STAGES[stage], strict=True):
        with place.container(gap="xsmall"):
            if stage == "Both":
                when = "Intact" if intact else f"After {counted(snapshot.step, 'removal')}"
                caption(f"{when}: ALCC {alcc[0 if intact else snapshot.step]:.4f}")
            key = "critical-drawing" if intact else "residual-drawing"
            show_attack(
                base,
                snapshot,
                appearance,
                key,
                intact=intact,
                height=HEIGHT,
                chosen=chosen.node,
                on_click=what_if.choose_node,
                on_pair=what_if.choose_pair,
                lines=marked_edges(snapshot, intact=intact, chosen=chosen.edge),
                is_replayed=view not in (WHAT_IF, STEP),
            )


def describe_step(outcome: Outcome, step: int) -> Section:
    result, answer = outcome.result, describe_attack(up_to_step(outcome, step))
    said = outcome.title + " (one of the random runs)" * bool(outcome.repeats)
    if step:
        change = result.curves.alcc[step] - result.curves.alcc[step - 1]
        name = result.items.name_of(result.order[step - 1])
        said += f", step {step:,}: removing {result.items.noun} {name} changes ALCC by "
        said += f"{change:+.6f}".replace("-", "−")
    return replace(answer, notes=[f"{said}.", *answer.notes])


def show_stage(study: Study, outcome: Outcome, step: int, top: DeltaGenerator) -> None:
    if not (failures := what_if.failures(study)):
        return
    attack, own = Snapshot(outcome.result, step), Snapshot(failures, failures.k)
    chosen = what_if.chosen_in(study)
    picture, panel = st.container(key="stage").columns([2.7, 1], gap="medium")
    with picture.container(horizontal=True, gap="xsmall"):
        stage = st.segmented_control(
            "Show",
            list(STAGES),
            required=True,
            label_visibility="collapsed",
            **linked("stage", list(STAGES), "Residual"),
        )
        view = choose_view(attack, own.step)
        appearance = choose_appearance(study.network, is_whole=view in (WHOLE, WHAT_IF))
    shown = own if view == WHAT_IF else attack
    with top:
        if shown is attack:
            show_lead(describe_step(outcome, step), outcome.strategy.name)
        elif answer := results.ask(study, WhatIf()):
            show_lead(answer)
    with panel.container(gap="xsmall", key="panel" if chosen == Chosen() else "panel-with-node"):
        what_if.list_items(shown, chosen)
        if shown is own:
            what_if.show_next_steps(study, failures)
        what_if.show_chosen(study, own, chosen)
    with picture:
        if appearance:
            show_drawings(shown, view, stage, appearance, chosen)
    export.offer_attack(up_to_step(Outcome(shown.result), shown.step))
    show_details(study, shown, is_own=shown is own)


def show_details(study: Study, shown: Snapshot, *, is_own: bool) -> None:
    why, who = st.tabs(
        [f"Why each {study.items.noun} matters", "Who is hit" + " by your failures" * is_own]
    )
    stability = known_stability(study.scenario, shown.result)
    with why:
        for table in describe_attack(Outcome(shown.result), stability, MOST_ATTRIBUTES).tables:
            show_table(table, titled=False)
            export.offer_table(table)
        caption("" if stability or is_own else "The page “How sure?” adds how firm each pick is.")
    with who:
        show_groups(
            study,
            shown,
            "Failed" + " edges" * study.problem.of_edges
            if is_own
            else f"Critical {study.problem.fails}",
        )


with page("Critical nodes") as study:
    if results.has_triangles(study):
        top = st.container()
        left, right = st.columns([2.7, 1], gap="medium", vertical_alignment="bottom")
        with right:
            strategy = choose_strategy(study, has_label=False)
        for outcome in results.outcomes(study, [strategy], ties=True):
            with left:
                step = choose_step(outcome.result)
            with st.container():
                show_stage(study, outcome, step, top)
play_on()
