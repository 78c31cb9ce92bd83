"""The two defences that add edges: beforehand, and afterwards."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from csa_core.analysis.new_edges import Remedy, candidates_text
from csa_core.analysis.reinforcement import Reinforcement, ReinforcementPlan
from csa_core.analysis.repair import FAILURES, Repair, RepairPlan
from csa_core.analysis.sections import Section
from csa_core.attacks import AttackResult
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.network.places import coordinates
from csa_core.reading.corrections import Request
from csa_core.reading.document import File
from csa_core.snapshot import Snapshot
from csa_core.strategies.registry import FAST_GREEDY, strategy_called
from csa_core.views.canvas import is_drawn_singly
from csa_core.views.edge_marks import added_edges, marked_edges
from csa_core.views.scene import first_centres
from csa_core.workspace.links import LONGEST_KM
from csa_core.workspace.study import Study
from pages.panels.appearance import usual_appearance
from pages.panels.attack_drawing import base_of, note_on, show_attack
from pages.shell import export, jobs, results, state
from pages.widgets.binding import bound
from pages.widgets.choices import chosen_part, linked
from pages.widgets.sections import plot, show_answer, show_table
from pages.widgets.switch import offer_switch
from pages.widgets.text import caption

MOST_EDGES, LONGER_SECONDS, HEIGHT = 100_000, 60.0, 400


def show_reinforcement(study: Study) -> None:
    if not offer_switch(study, "Reinforcement is"):
        return
    top, controls = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        usual = min(max(3, study.network.n_edges // 100), 100)
        budget = _choose_budget(study, ReinforcementPlan, "new_edges", usual, None)
        plan = ReinforcementPlan(budget, *_choose_limits(study))
        longer, scenario = replace(plan, time_limit=LONGER_SECONDS), study.scenario
        export.expect(plan)
    if longer.known(scenario):
        plan = longer
    elif results.compute(scenario, plan):
        with controls:
            plan = longer if results.compute(scenario, longer, "Search for a minute") else plan
    else:
        return
    if (answer := results.ask(study, plan)) and (found := plan.known(scenario)):
        _show(answer, found, found.baseline, top, controls)


def show_repair(study: Study) -> None:
    if not offer_switch(study, "Repair is", edges_too=True):
        return
    top, controls = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    has_failures = study.problem.allowed[[*study.failed]].any()
    names = [FAILURES] * bool(has_failures) + list(study.strategies or [FAST_GREEDY.name])
    with controls:
        after = st.selectbox(
            "After",
            names,
            format_func=lambda name: (
                "Your failures" if name == FAILURES else strategy_called(name).title
            ),
            width=200,
            **linked("after", names, names[0] if has_failures else chosen_part("strategy", names)),
        )
        meaning = "With 0, edges are added until clustering is back where it was."
        budget = _choose_budget(study, RepairPlan, "repairs", 0, meaning)
        plan = RepairPlan(budget, *_choose_limits(study), after)
    if (answer := results.ask(study, plan)) and (found := plan.known(study.scenario)):
        _show(answer, found, found.attack, top, controls)


def _choose_budget(
    study: Study, kind: type[Remedy], key: str, usual: int, meaning: str | None
) -> int:
    last = kind.last_shown(study.scenario)
    choice = linked(
        key, range(MOST_EDGES + 1), usual, scope=study.network, start=last.budget if last else None
    )
    label = "Edges to add" if usual else "Most edges to add"
    return st.number_input(label, 0, MOST_EDGES, help=meaning, width=150, **choice)


def _choose_limits(study: Study) -> tuple[str, float]:
    candidates, max_km = study.settings["candidates"], study.settings["max_km"]

    def take_table() -> None:
        if upload := st.session_state["candidates-file"]:
            found, _ = Request(File(upload.name, upload.getvalue())).attempt()
            if isinstance(found, InputError):
                state.tell(f"The candidates cannot be read, so they are as before. {found}")
            else:
                study.change(candidates=candidates_text(found))

    label = "Which can be built: " + ("some" if candidates.strip() or max_km else "any")
    with st.popover(label, key="buildable"):
        if max_km or jobs.run(
            ("has map", study.network),
            lambda: coordinates(study.network) is not None,
            "Reading the positions",
        ):
            st.number_input(
                "Greatest length (km)",
                0.0,
                LONGEST_KM,
                step=100.0,
                format="%g",
                help="As the crow flies. With 0, any length will do.",
                **bound("max_km", max_km, lambda km: study.change(max_km=km or 0.0)),
            )
        st.text_area(
            "Only these pairs",
            placeholder="One pair a line, such as A – B or A,B. Leave it empty for any pair.",
            **bound("candidates", candidates, lambda text: study.change(candidates=text)),
        )
        st.file_uploader("Or a table of pairs", key="candidates-file", on_change=take_table)
    return candidates, max_km


def _show(
    answer: Section,
    found: Repair | Reinforcement,
    attack: AttackResult,
    top: DeltaGenerator,
    controls: DeltaGenerator,
) -> None:
    with top:
        show_answer(answer)
    if not len(found.pairs):
        return
    meaning = "It joins your networks, so that every page can test it."
    if controls.button("Study the changed network", type="primary", help=meaning):
        state.load_network(found.network, Recipe("paste", found.network.origin.name))
        st.switch_page("pages/compare.py", query_params=state.current_link())
    picture, chart = st.columns([3, 2], gap="medium")
    with chart:
        plot(answer.charts[0], HEIGHT + 30)
    with picture:
        _draw(found, attack, intact=isinstance(found, Reinforcement))
    for place, table in zip(
        st.columns(len(answer.tables), gap="medium"), answer.tables, strict=True
    ):
        with place:
            show_table(table)


def _draw(found: Repair | Reinforcement, attack: AttackResult, *, intact: bool) -> None:
    network, place, snapshot = attack.network, st.container(), Snapshot(attack, len(attack.order))
    centres = () if is_drawn_singly(network) else first_centres(network, found.pairs[:6].ravel())
    if (appearance := usual_appearance(network)) and (base := base_of(attack, appearance, centres)):
        lines = [one | {"label": ""} for one in marked_edges(snapshot, intact=intact)]
        with place:
            show_attack(
                base,
                snapshot,
                appearance,
                "remedy-drawing",
                intact=intact,
                height=HEIGHT,
                lines=lines + added_edges(network, found.pairs),
            )
        caption("The critical nodes are those without the new edges." * intact, note_on(base))
