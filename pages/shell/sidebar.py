"""The sidebar: the question being asked, as far as it applies to the page."""

from collections.abc import Collection
from typing import Any, Literal

import streamlit as st

from csa_core.clusterings import CLUSTERINGS
from csa_core.datasets.recipe import READY_MADE, Recipe
from csa_core.errors import InputError
from csa_core.network.items import ITEMS
from csa_core.problem import as_share, percentage
from csa_core.strategies.registry import STRATEGIES_FOR, USUAL_STRATEGIES, strategy_called
from csa_core.words import counted, free_name
from csa_core.workspace import links
from csa_core.workspace.study import Study
from pages.shell import state
from pages.shell.visitor import is_remembered, workspace
from pages.widgets.binding import bound
from pages.widgets.pickers import pick_nodes
from pages.widgets.rankings import add_ranking
from pages.widgets.text import caption, literal, say

Control = Literal["network", "question", "k", "protected", "strategies", "seed", "time_limit"]
"""With "strategies" come the user's own list, and "time_limit" once the exact search is chosen."""
ALL_CONTROLS: tuple[Control, ...] = ("network", "question", "k", "protected", "strategies", "seed")


def show_sidebar(study: Study, controls: Collection[Control]) -> None:
    if not controls:
        return
    with st.sidebar.container(gap="small"):
        if "network" in controls:
            _network(study)
        if "question" in controls:
            _question(study)
        if "k" in controls:
            _budget(study)
        if "protected" in controls:
            pick_nodes(study, "protected", f"Protected {study.problem.fails}")
        if "strategies" in controls:
            if study.own_list:
                pick_nodes(study, "own_list", "Your list", key="own-nodes")
            _strategies(study)
            if any(strategy_called(name).proves for name in study.strategies):
                controls = [*controls, "time_limit"]
        if "time_limit" in controls or "seed" in controls:
            _more(study, controls)


def network_choices(study: Study) -> dict[str, Recipe | str]:
    """By name: the id of each of the user's networks, then the recipe of each ready-made one."""
    entries = [entry for entry in workspace().entries.values() if not entry.damage]
    choices: dict[str, Recipe | str] = {entry.name: entry.id for entry in entries}
    if study.id not in choices.values():
        choices[free_name(study.name, choices)] = study.id
    in_use = [study.recipe, *(entry.recipe for entry in entries)]
    for title, recipe in READY_MADE.items():
        if recipe not in in_use:
            choices[free_name(title, choices)] = recipe
    return choices


def _network(study: Study) -> None:
    network, choices = study.network, network_choices(study)
    current = next(name for name, wanted in choices.items() if wanted == study.id)

    def choose(name: str) -> None:
        if name in choices and name != current:
            state.request_network(choices[name])

    st.selectbox(
        "Network",
        list(choices),
        help="Your own come first. Add, rename or remove them on the Network page.",
        **bound("network_choice", current, choose),
    )
    store = workspace().storage
    kept = (
        f"Kept on the server for {store.lifetime}" if store.is_limited else "Kept on this computer"
    )
    is_kept = study.id in workspace().entries and not workspace().trouble and is_remembered()
    caption(
        f"{counted(network.n_nodes, 'node')}, {counted(network.n_edges, 'edge')}",
        kept if is_kept and not study.recipe.is_self_contained else "",
    )


def _question(study: Study) -> None:
    """What fails, and which clustering if the network has several."""
    network, problem = study.network, study.problem

    def choose_clustering(name: str) -> None:
        try:
            study.change(clustering=name)
        except InputError as error:
            state.tell(f"{error} The Network page has these settings.")

    with st.container(key="what-fails", horizontal=True, vertical_alignment="center", gap="xsmall"):
        say("What fails")
        st.segmented_control(
            "What fails",
            list(ITEMS),
            format_func=str.capitalize,
            required=True,
            label_visibility="collapsed",
            **bound("fails", problem.fails, lambda fails: study.change(fails=fails)),
        )
    if len(kinds := dict.fromkeys((*network.clusterings, problem.coefficient))) > 1:
        meanings = (f"- **{one.title}**, as in {one.tools}. {one.meaning}" for one in kinds)
        st.selectbox(
            "Clustering",
            [one.name for one in kinds],
            format_func=lambda name: CLUSTERINGS[name].title,
            help="\n".join(meanings),
            **bound("clustering", problem.clustering, choose_clustering),
        )
    caption("Weights count as strengths, not as distances." * problem.coefficient.uses_weights)


def _budget(study: Study) -> None:
    items, fails, is_share = study.items, study.problem.fails, study.k_text.endswith("%")
    key = study.key("k")

    def set_k(k: str) -> None:
        try:
            study.change(**{key: k})
        except InputError as error:
            state.tell(f"{error} It stays at {study.k_text}.")
        else:
            st.session_state.k_chosen = True

    def set_unit(unit: str) -> None:
        set_k(as_share(study.k, max(items.count, 1)) if unit == "%" else str(study.k))

    row = st.container(key="budget", horizontal=True, gap="xsmall", vertical_alignment="bottom")
    label = f"{fails.capitalize()} to remove (k)"
    if is_share:
        share = bound(
            f"{key}_share", float(study.k_text[:-1]), lambda value: set_k(percentage(value or 0))
        )
        row.number_input(label, step=1.0, format="%g", **share)
    else:
        count = bound(f"{key}_count", study.k, lambda value: set_k(str(value)))
        row.number_input(label, step=1, **count)
    row.segmented_control(
        "Unit of k",
        [fails, "%"],
        required=True,
        label_visibility="collapsed",
        **bound(f"{key}_unit", "%" if is_share else fails, set_unit),
    )
    if is_share:
        caption(f"k = {items.counted(study.k)}")


def _strategies(study: Study) -> None:
    """The usual strategies, which for nodes are the paper's, and any others that are chosen."""
    fails = study.problem.fails
    usual = USUAL_STRATEGIES[fails]
    others = [
        name for name, one in STRATEGIES_FOR[fails].items() if name not in usual and not one.ranking
    ]
    _pills(study, "Strategies", "strategies", list(dict.fromkeys((*usual, *study.chosen))))
    with st.expander("More strategies", key="more_strategies"):
        if others := [name for name in others if name not in study.chosen]:
            _pills(study, "Beyond the paper", "other_strategies", others)
        add_ranking(study)


def _pills(study: Study, label: str, key: str, names: list[str]) -> None:
    shown, setting = [name for name in names if name in study.chosen], study.key("strategies")
    strategies, fails = map(strategy_called, names), study.problem.fails

    def choose(picked: list[str]) -> None:
        study.discard(setting, set(shown) - set(picked))
        study.add(setting, set(picked) - set(shown))

    st.pills(
        label,
        names,
        format_func=lambda name: literal(strategy_called(name).title),
        selection_mode="multi",
        help="\n".join(
            f"- **{literal(one.title)}** {one.summary_for(fails)}." for one in strategies
        ),
        **bound("edge_" * study.problem.of_edges + key, shown, choose),
    )


def _more(study: Study, controls: Collection[Control]) -> None:
    def setting(name: str) -> dict[str, Any]:
        value = study.settings[name]
        return bound(name, value, lambda new: study.change(**{name: value if new is None else new}))

    with st.expander("More settings"):
        if "seed" in controls:
            st.number_input(
                "Seed",
                0,
                links.MOST_SEED,
                help="Fixes every random choice, so that a result repeats.",
                **setting("seed"),
            )
        if "time_limit" in controls:
            st.number_input(
                "Time for the exact search (s)",
                *links.TIME_LIMITS,
                step=5.0,
                format="%g",
                help="The smaller budgets on its chart share as much again.",
                **setting("time_limit"),
            )
