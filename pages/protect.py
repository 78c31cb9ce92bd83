"""Protect: mark the nodes that cannot fail, and learn which others are worth protecting."""

from dataclasses import replace
from functools import partial

import streamlit as st

from csa_core.analysis.compare import Outcome
from csa_core.analysis.protection import Protection, choose_protection
from csa_core.analysis.protection_summary import (
    advice,
    assurances,
    recommended_table,
    saving,
    steps_table,
)
from csa_core.analysis.results import ResultKey
from csa_core.analysis.sentences import effect
from csa_core.attacks import AttackResult
from csa_core.problem import Problem
from csa_core.strategies.registry import REFINED
from csa_core.views.decay import decay_chart
from csa_core.views.series import series_of
from csa_core.views.style import MARKED_STYLE, RECOMMENDED_STYLE, style_of
from csa_core.views.thinning import MOST_POINTS
from csa_core.words import counted
from csa_core.workspace.study import Study
from pages.shell import export, results
from pages.shell.frame import page
from pages.widgets.choices import choose, linked
from pages.widgets.figures import show_chart
from pages.widgets.pickers import pick_nodes
from pages.widgets.text import caption, headline, say, section

MOST_ROWS = 1000
FIRST_SECONDS, LONGER_SECONDS = 5.0, 60.0


def adopt(study: Study, protection: Protection) -> None:
    study.change(protected=protection.attack.problem.protected)
    choose("budget", 0, study.network)  # it is spent, and the page should show what it bought


def choose_budget(study: Study) -> int:
    n_nodes = study.network.n_nodes
    enough_to_see = min(max(3, study.k // 10), n_nodes)
    return st.number_input(
        "More nodes to protect" if study.problem.protected else "Nodes to protect",
        0,
        n_nodes,
        help="Your budget. Nodes that you have marked already do not count against it.",
        width=180,
        **linked("budget", range(n_nodes + 1), enough_to_see, scope=study.network),
    )


def search(
    study: Study, problem: Problem, budget: int, label: str, ask: str = ""
) -> Protection | None:
    work = partial(choose_protection, problem, budget)
    return results.finding(study, ResultKey("protection", problem, (budget,)), work, label, ask=ask)


def plan(study: Study, budget: int) -> tuple[AttackResult, Protection] | None:
    """The attack with nothing protected, and the recommendation."""
    problem = replace(study.problem, seed=0, time_limit=FIRST_SECONDS)
    protection = search(study, problem, budget, "Choosing what to protect")
    if protection and not protection.proved_optimal:
        longer = replace(problem, time_limit=LONGER_SECONDS)
        label = "Searching for a better defence and a stronger attack"
        protection = search(study, longer, budget, label, "Search for a minute") or protection
    if not (protection and problem.protected):
        return (protection.baseline, protection) if protection else None
    exposed = search(study, replace(problem, protected=()), 0, "Attacking with nothing protected")
    return (exposed.baseline, protection) if exposed else None


def show_answer(study: Study, budget: int, exposed: AttackResult, protection: Protection) -> None:
    n_given = len(study.problem.protected)
    yours = saving(f"your {counted(n_given, 'node')}", exposed, protection.baseline)
    if budget:
        headline(advice(protection))
    else:
        headline(yours if n_given else effect(study.network, len(exposed.order), exposed.alcc[-1]))
    nodes = study.network.positions(protection.recommended, "recommended nodes")
    guarantee, verdict = assurances(protection)
    names = f"Protect {study.network.list_names(nodes, 6)}. " if len(nodes) else ""
    say(names + guarantee)
    caption(
        yours if budget and n_given else "",
        verdict if budget else "Raise the number below to get a recommendation.",
    )


def show_decay(study: Study, exposed: AttackResult, protection: Protection) -> None:
    attacks = {("No protection", style_of(REFINED)): exposed}
    if study.problem.protected:
        attacks["Your protected nodes", MARKED_STYLE] = protection.baseline
    if protection.recommended:
        attacks["With the recommendation", RECOMMENDED_STYLE] = protection.attack
    # An exact search is otherwise charted by its end point alone, and here the way there matters.
    curves = series_of([Outcome(replace(one, strategy=REFINED.name)) for one in attacks.values()])
    series = [
        replace(curve, name=name, style=style, rises=None)
        for curve, (name, style) in zip(curves, attacks, strict=True)
    ]
    show_chart(decay_chart(series, height=400), "protection-decay")
    lengths = [len(result.order) for result in attacks.values()]
    caption(
        "A line ends early where more removals would not lower ALCC."
        if min(lengths) < study.k
        else "",
        f"Curves are thinned to {MOST_POINTS:,} points." if max(lengths) >= MOST_POINTS else "",
    )


def show_recommended(study: Study, protection: Protection) -> None:
    number = st.column_config.NumberColumn
    section("Recommended nodes")
    st.dataframe(
        recommended_table(protection, MOST_ROWS),
        hide_index=True,
        placeholder="as a substitute",
        column_config={
            "Otherwise removed at step": number(
                format="%d",
                help="When the attack takes this node without the recommendation. A substitute "
                "is a node that it would turn to once the others are protected.",
            ),
            "Degree": number(format="localized", help="Its neighbours in the intact network."),
            "Triangles": number(format="localized"),
            "LCC": number(format="%.3f"),
        },
    )
    if len(protection.recommended) > MOST_ROWS:
        caption(f"The first {MOST_ROWS:,} of {len(protection.recommended):,} are listed.")
    export.offer_table("Table as CSV", "protect", partial(recommended_table, protection))


def show_steps(protection: Protection) -> None:
    number = st.column_config.NumberColumn
    section("What each further node buys")
    st.dataframe(
        steps_table(protection),
        hide_index=True,
        column_config={
            "Budget": number(format="localized", help="How many nodes may be protected."),
            "ALCC held": number(format="%.4f", help="What the strongest attack found leaves."),
            "Gain per node": number(format="%+.5f", help="The rise in ALCC over the row above."),
            "Protect": st.column_config.TextColumn(help="What changes from the row above."),
        },
    )
    if not all(step.proved_optimal for step in protection.steps):
        caption(
            "A row that is not proved takes the recommended nodes from the top of their list. "
            "All but the last meet a quicker attack, so their figures may be a little high."
        )


def show_marks(study: Study) -> None:
    section("Nodes that cannot fail")
    st.markdown("No strategy removes these, on any page.")
    pick_nodes(study, "protected", "Protected nodes", key="marks")


with page("Protect", ["network", "k", "protected"]) as study:
    if results.has_triangles(study):
        top = st.container(gap="xsmall")
        left, right = st.columns([5, 3], gap="large")
        with left:
            controls = st.container(horizontal=True, vertical_alignment="bottom")
            with controls:
                budget = choose_budget(study)
                adoption = st.container(width="content")
                planned = plan(study, budget)
        with right:
            show_marks(study)
        with st.container():
            if planned:
                exposed, protection = planned
                with top:
                    show_answer(study, budget, exposed, protection)
                with left:
                    show_decay(study, exposed, protection)
                if protection.recommended:
                    take = partial(adopt, study, protection)
                    adoption.button("Adopt the recommendation", type="primary", on_click=take)
                    show_steps(protection)
                    show_recommended(study, protection)
            else:
                with top:
                    headline(
                        f"What should be protected from an attack on {counted(study.k, 'node')}?"
                    )
