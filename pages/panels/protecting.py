"""The first defence: which nodes are worth protecting, on top of those that cannot fail already."""

import streamlit as st

from csa_core.analysis.protection import ProtectionPlan, unprotected
from csa_core.words import counted
from csa_core.workspace.study import Study
from pages.shell import export, results
from pages.widgets.choices import choose, linked
from pages.widgets.sections import plot, show_answer, show_table
from pages.widgets.switch import offer_switch
from pages.widgets.text import caption, headline

LONGER_SECONDS = 60.0


def choose_budget(study: Study) -> int:
    n_nodes, last = study.network.n_nodes, ProtectionPlan.last_shown(study.scenario)
    enough_to_see = min(max(3, study.k // 10), n_nodes)
    start = last.budget if last else None
    return st.number_input(
        "More nodes to protect" if study.problem.protected else "Nodes to protect",
        0,
        n_nodes,
        help="Your budget. The protected nodes in the sidebar do not count against it.",
        width=180,
        **linked("budget", range(n_nodes + 1), enough_to_see, scope=study.network, start=start),
    )


def best_plan(study: Study, budget: int) -> ProtectionPlan | None:
    """The question with the longest search that has been made; None while one is being made."""
    scenario, longer = study.scenario, ProtectionPlan(budget, LONGER_SECONDS)
    export.expect(longer)
    if longer.known(scenario):
        return longer
    if not (found := results.compute(scenario, quick := ProtectionPlan(budget))):
        return None
    bare = unprotected(scenario)
    if study.problem.protected and results.compute(bare, ProtectionPlan(0)) is None:
        return None
    better = (
        None if found.proved_optimal else results.compute(scenario, longer, "Search for a minute")
    )
    return longer if better else quick


def offer_to_adopt(study: Study, plan: ProtectionPlan) -> None:
    found = plan.known(study.scenario)
    nodes = study.network.positions(
        found.recommended if found else [], "recommended nodes"
    ).tolist()

    def adopt() -> None:
        study.add("protected", nodes)
        choose("budget", 0, study.network)  # it is spent, and the page should show what it bought

    if not plan.budget:
        caption("Raise the number to get a recommendation.")
    elif nodes:
        st.button("Adopt the recommendation", type="primary", on_click=adopt)


def show_protection(study: Study) -> None:
    if not offer_switch(study, "Recommended protection is"):
        return
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        budget, adoption = choose_budget(study), st.container(width="content")
        plan = best_plan(study, budget)
    answer = results.ask(study, plan) if plan else None
    with top:
        if answer:
            show_answer(answer)
        else:
            headline(f"What should be protected from an attack on {counted(study.k, 'node')}?")
    if plan and answer:
        with adoption:
            offer_to_adopt(study, plan)
        chart, beside = st.columns([6, 5], gap="medium") if answer.tables else [st.container()] * 2
        with chart:
            plot(answer.charts[0], height=460)
        for place, table in zip((beside, st.container()), answer.tables, strict=False):
            with place:
                show_table(table)
