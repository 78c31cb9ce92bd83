"""The further questions on the Compare page."""

from dataclasses import replace
from functools import partial

import streamlit as st

from csa_core.analysis.compare import Outcome
from csa_core.analysis.results import ResultKey
from csa_core.analysis.sentences import effect, floor_statement
from csa_core.analysis.tables import strongest
from csa_core.analysis.target import reach_target
from csa_core.strategies.proofs import has_quick_lower_bound, prove_lower_bound
from csa_core.words import counted
from csa_core.workspace.study import Study
from pages.shell import jobs, results
from pages.widgets.pickers import pick_nodes
from pages.widgets.text import caption, headline, say

FLOOR_SECONDS = 30
ASK_ABOVE_EDGES = 100_000


def show_questions(study: Study, found: list[Outcome]) -> None:
    floor, target, own = st.tabs(["How much worse can it be?", "Reach a target", "Your own list"])
    with floor:
        _floor(study, found)
    with target:
        _target(study)
    with own:
        _own_list(study)


def _floor(study: Study, found: list[Outcome]) -> None:
    st.markdown(
        "A floor is a proof: no attack on *k* nodes, by any strategy, can go below it. "
        "The true worst case lies between the floor and the best set found."
    )
    problem = replace(study.problem, seed=0, time_limit=FLOOR_SECONDS)
    if not found or jobs.is_busy():
        return
    best = strongest(found).result
    if best.proved_optimal or best.final_alcc == 0:
        floor: float | None = best.final_alcc
    else:
        key = ("quick floor", study.network, problem)
        is_quick = jobs.run(key, partial(has_quick_lower_bound, problem), "Proving a floor")
        if is_quick is None:
            return
        floor = results.finding(
            study,
            ResultKey("floor", problem),
            partial(prove_lower_bound, problem),
            f"Proving a floor, for up to {FLOOR_SECONDS} seconds",
            ask="" if is_quick else "Prove a floor",
        )
    if floor is not None:
        headline(floor_statement(problem, floor, best.final_alcc))
        gap = best.final_alcc - floor
        caption(
            "That set is the worst case."
            if gap < 1e-8
            else f"The floor is {max(gap / best.final_alcc, 1e-4):.2%} below the best set. "
            "The refined or exact search, in the sidebar, may find a better set.",
            "Protected nodes are left out of every attack." if problem.protected else "",
        )


def _target(study: Study) -> None:
    network, problem = study.network, replace(study.problem, k=0, time_limit=None)
    target = st.number_input(
        "Bring ALCC down to",
        0.0,
        1.0,
        float(f"{network.alcc / 2:.2g}"),
        step=0.01,
        format="%g",
        key=f"target-{network.alcc}",
        persist_state="session",
        width=220,
    )
    if jobs.is_busy():
        return
    if target >= network.alcc:
        say(f"ALCC is {network.alcc:.4f} already, so no removal is needed.")
        return
    search = partial(reach_target, problem, target)
    key = (network, target, problem)
    place = st.container()
    with place:
        quick = jobs.run(
            ("target", *key),
            partial(search, refine=False),
            "Searching for the target",
            ask="Find the fewest removals" if network.n_edges > ASK_ABOVE_EDGES else "",
        )
    if quick is None and network.n_edges > ASK_ABOVE_EDGES:
        return
    refined = jobs.run(
        ("refined target", *key), search, "Searching for fewer removals", ask="Search harder"
    )
    if result := refined or quick:
        with place:
            headline(f"The fewest found: {counted(result.k, 'removal')}.")
            say(effect(network, result.k, result.final_alcc))
            caption(
                f"Found by: {result.chosen_by.title}. Fewer may exist.",
                "The refined search found nothing shorter."
                if refined and refined.chosen_by.nested  # still the start of the greedy's order
                else "",
                f"Nodes: {network.list_names(result.order, 30)}.",
            )


def _own_list(study: Study) -> None:
    st.markdown("Name the nodes that you fear may fail, in order. They join the charts above.")
    chosen = study.own_list
    pick_nodes(study, "own_list", "Your list")
    if len(chosen) > study.k:
        caption(f"Only the first {study.k:,} of your {len(chosen):,} nodes fit within k.")
        st.button(
            f"Set k to {len(chosen):,}",
            key="fit_k",
            on_click=study.change,
            kwargs={"k": str(len(chosen))},
        )
