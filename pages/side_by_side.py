"""Side by side: one strategy on several networks, or on one network at several cut-offs."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import pandas as pd
import streamlit as st

from csa_core.analysis import side_by_side as analysis
from csa_core.analysis.compare import Outcome
from csa_core.analysis.results import AttackKey
from csa_core.analysis.sentences import ROBUSTNESS_MEANING, caveats, spared
from csa_core.problem import as_share, resolve_k
from csa_core.strategies.registry import FAST_GREEDY, STRATEGIES
from csa_core.views.side_by_side import (
    ABSENT,
    SPARED,
    critical_table,
    relative_chart,
    summary_table,
)
from csa_core.words import counted
from csa_core.work.progress import part
from csa_core.workspace.study import Study
from pages.panels.comparing import choose_cut_offs, choose_networks
from pages.shell import export, jobs, state
from pages.shell.frame import page
from pages.shell.sidebar import Control
from pages.widgets.choices import chosen_part, linked
from pages.widgets.figures import show_chart
from pages.widgets.text import caption, headline, say, section

MOST_ROWS = 500
USUAL_SHARE = "5%"
WAYS = {"networks": "Several networks", "cut-offs": "One network at several cut-offs"}


class Comparison(NamedTuple):
    outcomes: dict[str, Outcome]
    table: pd.DataFrame
    nodes: list[analysis.CriticalNode]


def common_k(study: Study, studies: dict[str, Study]) -> str:
    """The sidebar's k; as a share if it is a count that some network does not have."""
    fits = all(study.k <= one.network.n_nodes for one in studies.values())
    return study.k_text if fits or "%" in study.k_text else as_share(study.k, study.network.n_nodes)


def attack_all(studies: dict[str, Study], runs: dict[str, AttackKey]) -> Comparison:
    outcomes = {}
    for done, (name, run) in enumerate(runs.items()):
        with part(done, len(runs)):
            outcomes[name] = studies[name].results.outcome(run)
    table = summary_table(analysis.summary(outcomes))
    return Comparison(outcomes, table, analysis.critical_nodes(outcomes))


def compare(study: Study, studies: dict[str, Study], name: str, k: str) -> Comparison | None:
    """Each network keeps its own protected nodes; the other settings are the sidebar's."""
    asked, strategy = study.run_of(name)
    runs = {
        title: AttackKey(
            replace(
                asked,
                network=one.network,
                k=resolve_k(k, one.network.n_nodes),
                protected=one.problem.protected,
            ),
            strategy,
        )
        for title, one in studies.items()
    }
    key, estimate = tuple(runs.items()), 0.0
    if strategy.can_be_slow:
        due = [run for title, run in runs.items() if not studies[title].results.find(run)]
        work = partial(sum, (run.estimate_seconds() for run in due), 0.0)
        if (seconds := jobs.run(("side estimate", key), work, strategy.title, keep=1)) is None:
            return None
        estimate = seconds
    attack = partial(attack_all, studies, runs)
    return jobs.run(("side by side", key), attack, strategy.title, estimate=estimate, keep=1)


def notes_on(outcome: Outcome) -> list[str]:
    if not outcome.result.network.alcc:
        return ["No triangles, so no line."]
    return [*caveats([outcome]), spared(outcome.result.problem)]


def offer_a_share(found: Comparison) -> None:
    if unlike := analysis.unlike_sizes(found.outcomes):
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(width="content"):
                caption(unlike)
            st.button(f"Set k to {USUAL_SHARE}", on_click=_use_a_share)


def _use_a_share() -> None:
    state.current_study().change(k=USUAL_SHARE)
    st.session_state.k_chosen = True


def show_comparison(found: Comparison) -> None:
    if any(one.result.network.alcc for one in found.outcomes.values()):
        show_chart(relative_chart(found.outcomes), "side-by-side")
    caption(*analysis.each_note_once({n: notes_on(one) for n, one in found.outcomes.items()}))
    formats = {"ALCC before": "%.4f", "ALCC after": "%.4f", "Robustness": "%.3f"}
    formats |= dict.fromkeys(("Fall (%)", "Stranded share (%)"), "%.1f")
    st.dataframe(
        found.table,
        hide_index=True,
        height="content",
        placeholder="–",
        column_config={
            name: st.column_config.NumberColumn(format=formats.get(name, "localized"))
            for name in found.table.columns[1:]
        },
    )
    caption(ROBUSTNESS_MEANING, analysis.STRANDED_MEANING)
    export.offer_table("Table as CSV", "side-by-side", found.table.copy)


def show_critical(found: Comparison) -> None:
    names, nodes = list(found.outcomes), found.nodes
    section("Which nodes are critical where?")
    say(analysis.shared_verdict(nodes, len(names)))
    st.dataframe(critical_table(nodes[:MOST_ROWS], names), hide_index=True)
    caption(
        f"A number is the step at which the node is removed. “{SPARED}” means that the attack "
        f"leaves it, and “{ABSENT}” that the network has no node of that name.",
        analysis.MATCHING_MEANING,
        "These are the nodes of the first run." if found.outcomes[names[0]].repeats else "",
        f"The first {MOST_ROWS:,} of {len(nodes):,} are listed." if len(nodes) > MOST_ROWS else "",
    )
    export.offer_table(
        "Nodes by network", "side-by-side-nodes", partial(critical_table, nodes, names)
    )


def controls() -> list[Control]:
    is_exact = STRATEGIES[chosen_part("strategy", list(STRATEGIES))].proves
    return ["network", "k", "seed", "time_limit"] if is_exact else ["network", "k", "seed"]


with page("Side by side", controls) as study:
    top = st.container(gap="xsmall")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        strategy = st.selectbox(
            "Strategy",
            list(STRATEGIES),
            format_func=lambda name: STRATEGIES[name].title,
            width=260,
            **linked("strategy", list(STRATEGIES), FAST_GREEDY.name),
        )
        way = "networks"
        if study.network.weights:
            choice = linked("across", list(WAYS), way)
            way = st.segmented_control(
                "Compare", list(WAYS), format_func=WAYS.__getitem__, required=True, **choice
            )
    with st.container():
        studies = choose_networks(study) if way == "networks" else choose_cut_offs(study)
    k = common_k(study, studies)
    with st.container():
        if studies and (found := compare(study, studies, strategy, k)):
            with top:
                headline(analysis.verdict(found.outcomes))
                budget = f"{k} of the nodes" if "%" in k else counted(study.k, "node")
                caption(
                    f"{STRATEGIES[strategy].title} removes up to {budget} from each.",
                    f"Some have under {study.k:,} nodes, so k is taken as a share."
                    if k != study.k_text
                    else "",
                )
                if "%" not in k:
                    offer_a_share(found)
            show_comparison(found)
            if found.nodes and len(studies) > 1:
                show_critical(found)
